"""What the declarations of a Yacc file say, gathered in the order of the text."""

from grammar_core.base.wording import code
from grammar_core.dialects.yacc.directives import BISON, ONLY_BISON, PRECEDENCES
from grammar_core.dialects.yacc.rules import integer
from grammar_core.dialects.yacc.variables import wrong_name, wrong_value
from grammar_core.model.findings import Declared, Declares
from grammar_core.model.grammar import END, Associativity, Precedence, Token
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Block

ERROR = "error"
_UNDEFINED = "YYUNDEF"


class Declarations:
    def __init__(self, blocks: list[tuple[int, Block]]) -> None:
        self.tokens = {name: Token(name) for name in (END, ERROR, _UNDEFINED)}
        self.aliases = {"YYEOF": END, "YYerror": ERROR}
        self.end = END
        self.nonterminals: dict[str, None] = {}
        self.types: dict[str, str] = {}
        self.starts: list[str] = []
        self.variables: dict[str, str] = {}
        self.directives: dict[str, Node] = {}
        """The last use of each directive."""
        self.sites: dict[Declared, tuple[int, Node]] = {}
        self.clashes: list[tuple[int, Node, str]] = []
        """Declarations that Bison refuses and byacc lets pass."""
        self.default_precedence = True
        self._level = 0
        self._numbered: dict[int, str] = {}
        for self._index, block in blocks:
            self._read(block.node, block.text)
        self.types = {self.aliases.get(name, name): tag for name, tag in self.types.items()}

    @property
    def traits(self) -> frozenset[str]:
        bison = any(name in self.directives for name in ONLY_BISON) or set(self.variables) - {"api.pure"}
        return frozenset([BISON] if bison else [])

    def number(self, directive: str) -> int | None:
        number = self.directives[directive].first(Kind.NUMBER) if directive in self.directives else None
        return integer(number) if number else None

    def _read(self, node: Node, text: str) -> None:
        self.directives[node.name] = node
        match node.name:
            case "%token" | "%nterm" | "%type":
                self._symbols(node, None)
            case name if name in PRECEDENCES:
                self._level += 1
                self._symbols(node, Precedence(self._level, Associativity(name[1:])))
            case "%start":
                for symbol in node.all(Kind.SYMBOL):
                    self.starts.append(symbol.name)
                    self._site(Declares.START, symbol.name, symbol)
            case "%expect" | "%expect-rr":
                self.sites[Declared(Declares(node.name[1:]))] = (self._index, node)
            case "%default-prec" | "%no-default-prec":
                self.default_precedence = node.name == "%default-prec"
            case "%define":
                words = [text[word.start : word.end].strip('"{} \t') for word in node.all(Kind.WORD, Kind.CODE)]
                if words:
                    name, value = words[0].replace("_", "-"), "".join(words[1:2])
                    self.variables[name] = value
                    if fault := wrong_value(name, value) or wrong_name(name):
                        self.clashes.append((self._index, node, fault))

    def _symbols(self, node: Node, precedence: Precedence | None) -> None:
        tag: str | None = None
        last: str | None = None  # the name that a number or an alias would belong to
        for child in node.children:
            if child.kind is Kind.TAG:
                tag, last = child.name, None
            elif child.kind is Kind.NUMBER and last and not integer(child) and node.name != "%type":
                self._name_the_end(last)
            elif child.kind is Kind.NUMBER and last and node.name != "%type":
                owner = self._numbered.setdefault(integer(child), last)
                if owner != last:
                    self.clashes.append((self._index, child, f"{code(owner)} already has the number {child.name}."))
            elif child.kind is Kind.SYMBOL and child.name[0] == '"' and last and node.name == "%token":
                self._alias(last, child.name)
                last = None
            elif child.kind is Kind.SYMBOL:
                name = self._declare(node.name, child, precedence)
                last = None if child.name[0] == '"' else name
                if tag is not None:
                    if self.types.get(name, tag) != tag:
                        self.clashes.append((self._index, child, f"{code(child.name)} already has another type."))
                    self.types[name] = tag

    def _declare(self, directive: str, symbol: Node, precedence: Precedence | None) -> str:
        name = self.resolve(symbol.name)
        self._site(Declares.SYMBOL, name, symbol)
        if directive == "%nterm":
            self.nonterminals[name] = None
        elif directive != "%type":
            token = self.tokens.get(name) or Token(name)
            if precedence:
                if token.precedence:
                    self.clashes.append((self._index, symbol, f"{code(symbol.name)} already has a precedence."))
                self.sites[Declared(Declares.PRECEDENCE, name)] = (self._index, symbol)
            self.tokens[name] = Token(name, True, token.alias, precedence or token.precedence)
        return name

    def resolve(self, spelling: str) -> str:
        """The token that a spelling stands for. A literal is a token from its first mention on."""
        if spelling[0] in "'\"" and spelling not in self.aliases and spelling not in self.tokens:
            self.tokens[spelling] = Token(spelling)
        return self.aliases.get(spelling, spelling)

    def _alias(self, name: str, alias: str) -> None:
        token = self.tokens[name]
        if token.alias or alias in self.aliases:
            return  # Bison warns, and keeps the first
        earlier = self.tokens.pop(alias, token)
        self.tokens[name] = token._replace(alias=alias, precedence=token.precedence or earlier.precedence)
        self.aliases[alias] = name
        if site := self.sites.pop(Declared(Declares.PRECEDENCE, alias), None):
            self.sites[Declared(Declares.PRECEDENCE, name)] = site

    def _name_the_end(self, name: str) -> None:
        if self.end == END and name in self.tokens and name != END:
            del self.tokens[END]
            self.tokens = {name: self.tokens[name], **self.tokens}
            self.end = name
            del self.aliases["YYEOF"]  # Bison makes this name only for an end that has no other

    def _site(self, what: Declares, name: str, node: Node) -> None:
        self.sites.setdefault(Declared(what, name), (self._index, node))
