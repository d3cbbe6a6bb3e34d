"""The start conditions of a flex file: their declarations, the lists before rules, and their `<<EOF>>` rules."""

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import KnownNames
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Tree

INITIAL = "INITIAL"


class Conditions:
    """Flex builds a scanner despite any fault that is found here, so each fault is a warning."""

    def __init__(self, tree: Tree, declarations: list[int]) -> None:
        self.tree = tree
        self.places: dict[str, tuple[int, Node]] = {}
        self._warnings: list[Diagnostic] = []
        inclusive = [INITIAL]
        for index in declarations:
            declaration = tree.blocks[index].node
            for node in declaration.all(Kind.CONDITION):
                if node.name == INITIAL or node.name in self.places:
                    self._warn(self.tree.span_of(index, node), f"{code(node.name)} is already a start condition.")
                    continue
                self.places[node.name] = (index, node)
                if declaration.name == "%s":
                    inclusive.append(node.name)
        self.everywhere = (INITIAL, *self.places)
        self._active: dict[tuple[str, ...], tuple[str, ...]] = {(): tuple(inclusive)}
        self._undeclared: dict[str, list[Span]] = {}
        self._ended: set[str] = set()

    def named(self, index: int, node: Node, around: tuple[str, ...]) -> tuple[str, ...]:
        """The conditions of a rule or a scope, with those of the scopes around it."""
        if node.children[0].name != "<":
            return around
        names = dict.fromkeys(around)
        for condition in node.all(Kind.CONDITION):
            name = condition.name
            if name == "*":
                return self.everywhere
            if not self._is_declared(name):
                self._undeclared.setdefault(name, []).append(self.tree.span_of(index, condition))
            elif name in names:
                where = "by the scope around this" if name in around else "in this list"
                self._warn(self.tree.span_of(index, condition), f"{code(name)} is already named {where}.")
            names[name] = None
        return tuple(names)

    def active(self, named: tuple[str, ...]) -> tuple[str, ...]:
        """The conditions in which a rule applies. Rules with the same conditions share one tuple."""
        if named not in self._active:
            self._active[named] = tuple(filter(self._is_declared, named))
        return self._active[named]

    def end(self, span: Span, named: tuple[str, ...]) -> None:
        """Notes an `<<EOF>>` rule. If it names no condition, it serves every condition that has no such rule yet."""
        if twice := [name for name in named if name in self._ended and self._is_declared(name)]:
            self._warn(span, f"{code(twice[0])} already has an `<<EOF>>` rule.")
        elif not named and self._ended.issuperset(self.everywhere):
            message = "This rule can never match: every start condition already has an `<<EOF>>` rule."
            self._warn(span, message, Code.SHADOWED_TOKEN)
        self._ended.update(named or self.everywhere)

    def problems(self) -> list[Diagnostic]:
        found, known_names = list(self._warnings), KnownNames(self.everywhere)
        for name, (first, *others) in self._undeclared.items():
            cause = known_names.lack(name, f"{code(name)} is not declared with `%x` or `%s`.")
            related = tuple((span, "Also used here") for span in others)
            found.append(Diagnostic(Code.UNDEFINED_SYMBOL, Severity.WARNING, cause, first, related, name))
        return found

    def _is_declared(self, name: str) -> bool:
        return name in self.places or name == INITIAL

    def _warn(self, span: Span, message: str, kind: str = Code.BAD_DECLARATION) -> None:
        self._warnings.append(Diagnostic(kind, Severity.WARNING, message, span))
