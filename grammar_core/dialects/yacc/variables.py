"""Bison's `%define` variables, each with a line of help and the values that it takes by name."""

from typing import NamedTuple

from grammar_core.base.wording import code, did_you_mean, listed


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
_ONLY_BY_NAME = ("api.pure", "api.push-pull", "lr.default-reduction", "lr.type", "parse.error", "parse.lac")
_RARE = frozenset(
    """api.package api.parser.abstract api.parser.annotations api.parser.extends api.parser.final api.parser.implements
    api.parser.public api.parser.strictfp api.position.type api.tokens.prefix filename-type location-type namespace
    lr.default-reductions lr.keep-unreachable-states parse.lac.es-capacity-initial parse.lac.memory-trace
    parser-class-name position-type""".split()  # noqa: SIM905
)
"""Old names, and those of the Java skeleton, that could be taken for a slip."""


def wrong_value(name: str, value: str) -> str | None:
    if name in _ONLY_BY_NAME and value not in VARIABLES[name].values and (name, value) != ("api.pure", ""):
        return f"{code(name)} cannot be {code(value)}: it is {listed(VARIABLES[name].values, 'or')}."
    return None


def wrong_name(name: str) -> str | None:
    """Only a near miss, since a skeleton can have variables of its own."""
    guess = name not in VARIABLES and name not in _RARE and did_you_mean(name, VARIABLES)
    return f"Bison has no variable {code(name)}.{guess}" if guess else None
