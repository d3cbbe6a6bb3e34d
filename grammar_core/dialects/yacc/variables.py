"""Bison's `%define` variables: a line of help and the values for each, their old names, and how one is read."""

from enum import Enum
from typing import NamedTuple

from grammar_core.syntax.nodes import Kind, Node


class Variable(NamedTuple):
    help: str
    values: tuple[str, ...] = ()


VARIABLES = {
    "api.filename.type": Variable("The type of file names in locations (C++)."),
    "api.header.include": Variable("How the parser includes its own header."),
    "api.location.file": Variable("The file for the location class (C++).", ("none",)),
    "api.location.include": Variable("How that file is included (C++)."),
    "api.location.type": Variable("Your own type for locations."),
    "api.namespace": Variable("The namespace of the parser class (C++)."),
    "api.parser.class": Variable("The name of the parser class."),
    "api.prefix": Variable("Replaces `yy` in the parser's names."),
    "api.pure": Variable("Keeps the parser's state out of global variables.", ("full", "true", "false")),
    "api.push-pull": Variable("Whether the parser asks for tokens or is given them.", ("pull", "push", "both")),
    "api.symbol.prefix": Variable("Goes before the names of symbol kinds."),
    "api.token.constructor": Variable("Makes a `make_TOKEN` function for each token (C++)."),
    "api.token.prefix": Variable("Goes before the names of tokens in code."),
    "api.token.raw": Variable("Numbers tokens as the tables do, which rules out character tokens."),
    "api.value.automove": Variable("Moves each `$n` instead of copying it (C++)."),
    "api.value.type": Variable("The type of values.", ("union", "union-directive", "variant")),
    "api.value.union.name": Variable("The tag of the union of values."),
    "lr.default-reduction": Variable(
        "Which states may reduce without a lookahead.", ("most", "consistent", "accepting")
    ),
    "lr.keep-unreachable-state": Variable("Keeps states that precedence has cut off.", ("true", "false")),
    "lr.type": Variable("The kind of LR tables.", ("lalr", "ielr", "canonical-lr")),
    "parse.assert": Variable("Checks at run time that values are used rightly."),
    "parse.error": Variable("How much a syntax error tells.", ("simple", "detailed", "verbose", "custom")),
    "parse.lac": Variable("Finds a syntax error before any reduction on its token.", ("none", "full")),
    "parse.trace": Variable("Compiles tracing into the parser."),
}

RENAMED = {
    "abstract": "api.parser.abstract",
    "annotations": "api.parser.annotations",
    "api.push_pull": "api.push-pull",
    "api.tokens.prefix": "api.token.prefix",
    "extends": "api.parser.extends",
    "filename_type": "api.filename.type",
    "final": "api.parser.final",
    "implements": "api.parser.implements",
    "lex_symbol": "api.token.constructor",
    "location_type": "api.location.type",
    "lr.default-reductions": "lr.default-reduction",
    "lr.keep-unreachable-states": "lr.keep-unreachable-state",
    "lr.keep_unreachable_states": "lr.keep-unreachable-state",
    "namespace": "api.namespace",
    "package": "api.package",
    "parser_class_name": "api.parser.class",
    "public": "api.parser.public",
    "strictfp": "api.parser.strictfp",
    "stype": "api.value.type",
}
_SHORT_FORMS = {
    "%debug": ("parse.trace", ""),
    "%error-verbose": ("parse.error", "verbose"),
    "%locations": ("locations", ""),
    "%pure-parser": ("api.pure", ""),
}


class Quoting(Enum):
    """How a value is written."""

    KEYWORD = "{}"
    CODE = "{{{}}}"
    STRING = '"{}"'


class VariableDefinition(NamedTuple):
    site: tuple[int, Node]
    name: str
    """The variable's present name, even if an old one was written."""
    value: str
    quoting: Quoting = Quoting.KEYWORD
    is_renamed: bool = False

    @property
    def directive(self) -> str:
        return self.site[1].name


def definition_in(index: int, declaration: Node, text: str) -> VariableDefinition | None:
    site, words = (index, declaration), declaration.all(Kind.WORD, Kind.CODE)
    if declaration.name in _SHORT_FORMS:
        return VariableDefinition(site, *_SHORT_FORMS[declaration.name])
    if declaration.name == "%union" and words and words[0].kind is Kind.WORD:
        return VariableDefinition(site, "api.value.union.name", words[0].name)
    if declaration.name != "%define" or not words:
        return None
    name, written = words[0].name.strip('"'), "".join(text[word.start : word.end] for word in words[1:2])
    quoting = {"{": Quoting.CODE, '"': Quoting.STRING}.get(written[:1], Quoting.KEYWORD)
    value = written if quoting is Quoting.KEYWORD else written[1:-1].strip()
    if name == "variant" and value in ("", "true"):
        return VariableDefinition(site, "api.value.type", "variant", is_renamed=True)
    return VariableDefinition(site, RENAMED.get(name, name), value, quoting, name in RENAMED)
