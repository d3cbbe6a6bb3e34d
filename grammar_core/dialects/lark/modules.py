"""All that a Lark file defines, with what it imports, overrides and extends."""

import posixpath
from collections.abc import Callable, Iterable
from functools import cache
from importlib.machinery import SourceFileLoader
from importlib.util import find_spec
from typing import NamedTuple

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.file_resolver import SavedEncoding
from grammar_core.base.lazy import lazy
from grammar_core.base.wording import closest, code
from grammar_core.diagnostics.causes import KnownNames, UnknownName
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.dialects.dialect import Home
from grammar_core.dialects.imports import BadImport, Barred, Found, ImportLoader, NotFound
from grammar_core.dialects.lark.blocks import Import, LarkDefinition
from grammar_core.dialects.lark.bodies import TemplateUse, is_literal, is_terminal, template_use
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Alternative, Group, Term, symbols_in
from grammar_core.syntax.diagnostics import error_at
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.tree import Tree

LIBRARY = ("common", "unicode", "python", "lark")
LIBRARY_FOLDER = "<lark>"
_MOST_IMPORTS = 200


class Definition(NamedTuple):
    """One statement that defines, declares or imports a name. Each `%extend` gives the name another definition."""

    block: int
    node: Node
    meaning: LarkDefinition | None
    """None for a name that is only declared."""
    imported: bool = False
    home: Home | None = None
    """Where an imported one is written."""


def renamed(alternatives: tuple[Alternative, ...], new: Callable[[str], str]) -> tuple[Alternative, ...]:
    def name_of(old: str) -> str:
        if isinstance(old, TemplateUse):
            return template_use(new(old.template), tuple(map(name_of, old.arguments)))
        return old if is_literal(old) else new(old)

    def term_of(old: Term) -> Term:
        if isinstance(old, Group):
            return old._replace(alternatives=renamed(old.alternatives, new))
        assert isinstance(old, str)
        return name_of(old)

    return tuple(Alternative(tuple(map(term_of, alternative.terms))) for alternative in alternatives)


def joined_alternatives(definitions: Iterable[Definition]) -> tuple[Alternative, ...]:
    meanings = (definition.meaning for definition in definitions)
    return tuple(alternative for meaning in meanings if meaning for alternative in meaning.alternatives)


def names_in(alternatives: tuple[Alternative, ...]) -> list[str]:
    """The names that the alternatives use, including the templates and their arguments."""
    names = [name for _, name in symbols_in(alternatives)]
    for name in names:
        names += (name.template, *name.arguments) if isinstance(name, TemplateUse) else ()
    return [name for name in names if not isinstance(name, TemplateUse)]


@cache
def library_text(name: str) -> str:
    """Reads the file from the `lark` package, without importing that."""
    spec = find_spec("lark")
    assert spec and spec.submodule_search_locations and isinstance(spec.loader, SourceFileLoader)
    return spec.loader.get_data(f"{spec.submodule_search_locations[0]}/grammars/{name}.lark").decode()


class Module:
    def __init__(
        self, tree: Tree, loader: ImportLoader, importers: tuple[str, ...], loaded: "dict[str, Module]"
    ) -> None:
        self.tree, self.loader, self.importers, self.loaded = tree, loader, importers, loaded
        self.definitions: dict[str, list[Definition]] = {}
        self.problems: list[Diagnostic] = []
        self.files: dict[str, str] = {}
        imports: dict[tuple[str, ...], list[tuple[int, Import]]] = {}
        for index, block in enumerate(tree.blocks):
            if isinstance(block.meaning, Import):
                imports.setdefault(block.meaning.module, []).append((index, block.meaning))
        for statements in imports.values():
            self._import(statements)
        for index, block in enumerate(tree.blocks):
            if block.node.name == "%declare":
                for symbol in block.node.all(Kind.SYMBOL):
                    self._define(symbol.name, Definition(index, symbol, None))
            elif isinstance(block.meaning, LarkDefinition) and block.meaning.verb != "%ignore":
                self._define(block.node.name, Definition(index, block.node, block.meaning))
        unreadable = [index for index, block in enumerate(tree.blocks) if block.node.kind is Kind.ERROR]
        if unreadable:
            self._suppose_defined(unreadable[0])

    def _suppose_defined(self, index: int) -> None:
        """A statement whose name is unreadable may be what defines any name that is missing."""
        definitions = (block.meaning for block in self.tree.blocks if isinstance(block.meaning, LarkDefinition))
        parameters = {name for definition in definitions for name in definition.parameters}
        for name in sorted(self._mentioned - parameters - self.definitions.keys()):
            if not is_literal(name):
                self.definitions[name] = [Definition(index, self.tree.blocks[index].node, None, True)]

    def complain(
        self,
        index: int,
        node: Node,
        cause: Cause,
        kind: str = Code.BAD_DECLARATION,
        severity: Severity = Severity.ERROR,
    ) -> None:
        span = Placed(self.tree.starts[index], node.first(Kind.HEAD) or node).name_span
        self.problems.append(Diagnostic(kind, severity, cause, span, subject=node.name))

    @lazy
    def _mentioned(self) -> set[str]:
        """Lark passes over an import of a name that does not exist, until a definition needs it."""
        meanings = [(block.node.name, block.meaning) for block in self.tree.blocks]
        definitions = [(name, meaning) for name, meaning in meanings if isinstance(meaning, LarkDefinition)]
        changed = {name for name, definition in definitions if definition.verb}
        return changed.union(*(names_in(definition.alternatives) for _, definition in definitions))

    def _define(self, name: str, new: Definition) -> None:
        verb = new.meaning.verb if new.meaning else ""
        if name in self.definitions and self.tree.blocks[new.block].problems:
            return
        if name in self.definitions and not verb:
            self.complain(new.block, new.node, f"{code(name)} is already defined. `%override` or `%extend` it.")
        elif name not in self.definitions and verb:
            self.complain(new.block, new.node, f"There is no {code(name)} yet for `{verb}`.")
        elif verb == "%extend":
            self._check_extension(name, new)
        self.definitions[name] = [*(self.definitions.get(name, ()) if verb != "%override" else ()), new]

    def _check_extension(self, name: str, new: Definition) -> None:
        base = self.definitions[name][0]
        if base.meaning is None and not base.imported:
            self.complain(new.block, new.node, f"{code(name)} is only declared, so it has nothing to extend.")
        elif base.meaning and new.meaning and base.meaning.parameters != new.meaning.parameters:
            self.complain(new.block, new.node, f"`%extend` must repeat the parameters of {code(name)} exactly.")

    def _find(self, statement: Import) -> Found:
        """Lark looks on its `import_paths` first. Then it looks beside the file for `.name`, or else in its library."""
        name, home = "/".join(statement.module), posixpath.dirname(self.importers[-1])
        folders = (*self.loader.context.import_paths, *([home] if statement.is_relative else []))
        is_in_library = name in LIBRARY and not statement.is_relative
        try:
            if found := self.loader.find(self.importers, folders, f"{name}.lark"):
                self.files[statement.module[-1]] = found.path
                return found
        except Barred:
            if not is_in_library:
                raise
        if is_in_library:
            return Found(f"{LIBRARY_FOLDER}/{name}.lark", library_text(name))
        if self.has_lost_its_dot(statement):
            dotted = code("%import ." + ".".join(statement.module))
            message = (
                f"Lark looks for {code(name + '.lark')} beside the grammar only after a dot: {dotted}.\n"
                "If your code gives Lark this folder in `import_paths`, name it in the setting `import-paths`."
            )
            raise BadImport(message, Severity.WARNING, "Until then, names that the file may define are not checked.")
        raise NotFound(f"{name}.lark", "beside this file" if statement.is_relative else "in Lark's library")

    def has_lost_its_dot(self, statement: Import) -> bool:
        """Whether the import has no dot, and would find a file if it had one."""
        path = posixpath.join(posixpath.dirname(self.importers[-1]), *statement.module) + ".lark"
        is_other = not statement.is_relative and path not in self.importers
        return is_other and isinstance(self.loader.context.resolver.text(path), str)

    def _load(self, statement: Import) -> "Module":
        name, found = "/".join(statement.module), self._find(statement)
        if found.path not in self.loaded:
            tree = self.loader.tree_of(found)
            self.loaded[found.path] = Module(tree, self.loader, (*self.importers, found.path), self.loaded)
        module = self.loaded[found.path]
        for problem in module.problems:
            if problem.code == Code.BAD_IMPORT:
                raise BadImport.of(problem)
        if self.loader.has_syntax_error(found):
            raise BadImport(f"{code(name + '.lark')} has a syntax error.")
        is_on_disk = found.path in self.files.values()
        if is_on_disk and self.loader.context.resolver.encoding(found.path) is SavedEncoding.UTF8_WITH_MARK:
            raise BadImport(f"{code(name + '.lark')} is saved with a byte order mark, which Lark refuses.")
        if len(module.definitions) > _MOST_IMPORTS * self.loader.context.limits.nesting:
            refusal = LimitExceeded(f"{code(name + '.lark')} brings in too many definitions", "nesting")
            raise BadImport(f"{refusal}.", Severity.INFORMATION, "Its names are not checked.")
        return module

    def _bad_import(self, index: int, statement: Import, fault: BadImport) -> Diagnostic:
        """A file that is not found may be on the paths that code gives to Lark, unless a library is misspelt."""
        base, node = self.tree.starts[index], self.tree.blocks[index].node
        name, file = ".".join(statement.module), node.first(Kind.FILE)
        guess = "" if statement.is_relative else closest(name, LIBRARY)
        if file and guess and isinstance(fault, NotFound):
            cause = UnknownName(name, guess, f"Lark has no library {code(name)}.")
            return error_at(Placed(base, file), Code.BAD_IMPORT, cause)
        return fault.at(Placed(base, node).span)

    def _import(self, statements: list[tuple[int, Import]]) -> None:
        wanted = {name: (index, node) for index, statement in statements for name, node in statement.names}
        first, statement = statements[0]
        for index, other in statements:
            if other.is_relative != statement.is_relative:
                message = f"Lark refuses imports from {code('.'.join(other.module))} both with and without a dot."
                self.complain(index, self.tree.blocks[index].node, message)
        try:
            module = self._load(statement)
        except BadImport as fault:
            self.problems.append(self._bad_import(first, statement, fault))
            self.definitions |= {node.name: [Definition(index, node, None, True)] for index, node in wanted.values()}
            return

        def here(name: str) -> str:
            return wanted[name][1].name if name in wanted else ".".join((*statement.module, name))

        pending, theirs = list(wanted), module.definitions
        seen, known_names = set(pending), KnownNames(theirs)
        for name in pending:
            index, node = wanted.get(name) or next(iter(wanted.values()))
            if name in wanted and name not in theirs:
                cause = known_names.lack(name, f"{code(statement.module[-1])} does not define {code(name)}.")
                severity = Severity.ERROR if node.name in self._mentioned else Severity.INFORMATION
                self.complain(index, node, cause, Code.UNDEFINED_SYMBOL, severity)
            elif name in wanted and node.name in self.definitions:
                self.complain(index, node, f"{code(node.name)} is already imported from another grammar.")
            elif name in wanted and is_terminal(name) != is_terminal(node.name) and node.name in self._mentioned:
                what, case = ("a terminal", "capitals") if is_terminal(name) else ("a rule", "small letters")
                self.complain(index, node, f"{code(name)} is {what}, so its new name needs {case}.")
            definitions = []
            for definition in theirs.get(name, ()):
                if own := definition.meaning:
                    uses = dict.fromkeys(names_in(own.alternatives))
                    fresh = [used for used in uses if used in theirs and used not in seen]
                    pending += fresh
                    seen.update(fresh)
                    parameters = tuple(map(here, own.parameters))
                    own = own._replace(alternatives=renamed(own.alternatives, here), parameters=parameters)
                home = definition.home or Home(module.importers[-1], module.tree, definition.block)
                definitions.append(Definition(index, node, own, True, home if own else None))
            self.definitions[here(name)] = definitions or [Definition(index, node, None, True)]
