"""What Lark's own syntax forbids although it could be given a meaning. Each function raises `Broken`."""

from itertools import pairwise

from grammar_core.base.wording import code
from grammar_core.dialects.lark.bodies import is_terminal
from grammar_core.syntax.ebnf import Broken
from grammar_core.syntax.nodes import Kind, Node


def check_head(tokens: list[Node]) -> None:
    name, *parameters = (token for token in tokens if token.kind is Kind.SYMBOL)
    marks = [token for token in tokens if token.name in ("?", "!")]
    if marks and is_terminal(name.name):
        raise Broken(marks[0], f"{code(marks[0].name)} shapes the tree of a rule, so a terminal cannot have it.")
    if marks and marks[0].start + len(marks) != name.start:
        raise Broken(marks[0], f"No blank may come between {code(marks[0].name)} and the rule's name.")
    if parameters and is_terminal(name.name):
        raise Broken(name, "Only a rule can be a template, not a terminal.")
    for index, parameter in enumerate(parameters):
        if is_terminal(parameter.name):
            raise Broken(parameter, "A template's parameter is written in small letters.")
        if any(earlier.name == parameter.name for earlier in parameters[:index]):
            raise Broken(parameter, f"{code(name.name)} already has a parameter {code(parameter.name)}.")
    if tokens[-1].name.startswith("~"):
        raise Broken(tokens[-1], "A priority follows a dot, as in `name.2`.")


def check_operators(body: list[Node]) -> None:
    for token in body:
        if token.kind is Kind.NUMBER and token.name[0] == ".":
            raise Broken(token, "A priority belongs after the name that is being defined.")
    for token, following in pairwise(body):
        if _repeats(token) and _repeats(following):
            raise Broken(following, "Lark takes one repetition sign at a time. Put the first in brackets.")
        is_rule_next = following.kind is Kind.SYMBOL and not following.name[0].isupper()
        if token.name == "?" and token.end == following.start and is_rule_next:
            raise Broken(token, f"Lark takes this `?` for a mark on {code(following.name)}. Put a blank after it.")


def check_pattern(head: Node, body: list[Node]) -> None:
    """Checks the body of a terminal, or of `%ignore`."""
    if not body:
        raise Broken(head, f"{code(head.name)} needs a pattern. A terminal without one is made with `%declare`.")
    for token in body:
        if token.name == "->":
            raise Broken(token, "Only a rule can have aliases, not a terminal.")
        if token.name == "{":
            raise Broken(token, "A terminal cannot use a template. A count is written `~3` or `~1..3`.")


def _repeats(token: Node) -> bool:
    return token.kind is Kind.NUMBER or token.name in ("?", "*", "+")
