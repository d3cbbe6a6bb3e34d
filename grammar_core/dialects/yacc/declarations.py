"""What the declarations of a Yacc file say, gathered in the order of the text."""

from collections.abc import Mapping

from grammar_core.base.derived import Owner
from grammar_core.dialects.yacc.directives import ONLY_BISON, PRECEDENCES
from grammar_core.dialects.yacc.rules import integer
from grammar_core.dialects.yacc.symbols import InBlock, SymbolTable
from grammar_core.dialects.yacc.variables import VariableDefinition, definition_in
from grammar_core.model.grammar import Associativity, Precedence
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Block


class Declarations(Owner):
    def __init__(self, blocks: tuple[tuple[int, Block], ...]) -> None:
        self.symbols = SymbolTable()
        self.sites = self.symbols.sites
        self.starts: list[str] = []
        self.definitions: list[VariableDefinition] = []
        """Each `%define`, and each directive that is short for one."""
        self.directives: dict[str, list[InBlock]] = {}
        """The uses of each directive."""
        self.default_precedence = True
        self._level = 0
        for index, block in blocks:
            self._read(index, block.node, block.text)
        self.variables = {definition.name: definition.value for definition in self.definitions}

    @property
    def needs_bison(self) -> bool:
        """Whether the file needs a Bison that is new enough for `%empty`."""
        defined = {definition.name for definition in self.definitions if definition.directive == "%define"}
        return bool(defined - {"api.pure"} or self.uses(*ONLY_BISON))

    @property
    def is_generalised(self) -> bool:
        return "%glr-parser" in self.directives or "%nondeterministic-parser" in self.directives

    def uses(self, *directives: str) -> list[InBlock]:
        return sorted(use for directive in directives for use in self.directives.get(directive, ()))

    def arguments(self, kind: Kind, *directives: str) -> list[InBlock]:
        return [(index, child) for index, node in self.uses(*directives) for child in node.all(kind)]

    def handled(self, directive: str, aliases: Mapping[str, str]) -> list[tuple[str, InBlock]]:
        """Each symbol and `<tag>` that has a `%destructor` or a `%printer`, with the place that says so."""
        return [
            (f"<{node.name}>" if node.kind is Kind.TAG else aliases.get(node.name, node.name), (index, node))
            for index, declaration in self.uses(directive)
            for node in declaration.all(Kind.TAG, Kind.SYMBOL)
        ]

    def number(self, directive: str) -> int | None:
        number = self.directives[directive][-1][1].first(Kind.NUMBER) if directive in self.directives else None
        return integer(number) if number else None

    def string(self, directive: str) -> str | None:
        """The argument of the directive's first use, without the quotes."""
        word = self.directives[directive][0][1].first(Kind.WORD) if directive in self.directives else None
        return word.name.strip('"') if word else None

    def _read(self, index: int, node: Node, text: str) -> None:
        self.directives.setdefault(node.name, []).append((index, node))
        match node.name:
            case "%token" | "%nterm" | "%type":
                self.symbols.read(index, node, None)
            case name if name in PRECEDENCES:
                self._level += 1
                self.symbols.read(index, node, Precedence(self._level, Associativity(name[1:])))
            case "%start":
                for symbol in node.all(Kind.SYMBOL):
                    self.starts.append(symbol.name)
                    self.sites.setdefault(Declared(Declares.START, symbol.name), (index, symbol))
            case "%destructor" | "%printer":
                for symbol in node.all(Kind.SYMBOL):
                    self.symbols.mentioned.setdefault(self.symbols.resolve(symbol.name), (index, symbol))
            case "%expect" | "%expect-rr":
                self.sites[Declared(Declares(node.name[1:]))] = (index, node)
            case "%default-prec" | "%no-default-prec":
                self.default_precedence = node.name == "%default-prec"
            case _:
                if definition := definition_in(index, node, text):
                    self.definitions.append(definition)
