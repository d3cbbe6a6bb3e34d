"""Bison's `%define` variables, each with a line of help and the values that it takes by name."""

from typing import NamedTuple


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
