"""What ANTLR refuses in the layout of a file, and in its labels and commands."""

from collections.abc import Iterator

from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.lexer import Lexer
from grammar_core.dialects.antlr.units import Units, kind_of
from grammar_core.model.findings import Code, Severity
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.source import Diagnostic, Placed, redefinitions
from grammar_core.syntax.tree import Tree
from grammar_core.text.wording import Guesses, code

COMMANDS = {
    "skip": "Drops the token.",
    "more": "Keeps the text as the start of the next token.",
    "type": "Gives the token another type.",
    "channel": "Sends the token past the parser.",
    "mode": "Switches to a mode.",
    "pushMode": "Switches to a mode, and remembers this one.",
    "popMode": "Goes back to the mode that `pushMode` left.",
}
_MISPLACED = {("lexer", Kind.RULE): "a parser rule", ("parser", Kind.TOKEN_RULE): "a lexer rule"}


def refusals(tree: Tree, units: Units, lexer: Lexer) -> Iterator[Diagnostic]:
    kind = kind_of(tree)
    rules = [index for index, block in enumerate(tree.blocks) if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE)]
    yield from redefinitions(tree, rules)
    if not kind and rules:
        message = "The file must start with `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`."
        yield _error(tree.starts[rules[0]], tree.blocks[rules[0]].node.children[0], message)
    owners = {_titled(tree.blocks[index].node.name): "" for index in rules if tree.blocks[index].rule}
    guesses = Guesses(lexer.modes)
    for base, block in tree.placed():
        node = block.node
        if what := _MISPLACED.get((kind, node.kind)):
            yield _error(base, node.children[0], f"{code(node.name)} is {what}, which a {kind} grammar cannot have.")
        if node.kind is Kind.SCOPE and kind == "grammar":
            yield _error(base, node, "Only a lexer grammar can have modes.")
        for title in titles_of(node) if "#" in block.text else ():
            if (owner := owners.setdefault(_titled(title.name), node.name)) != node.name:
                other = f"a label in {code(owner)}" if owner else "the name of a rule"
                yield _error(base, title, f"{code(title.name)} is already {other}.", Code.BAD_LABEL)
        for _, argument in block.meaning.commands if isinstance(block.meaning, Body) and units.is_complete else ():
            if (
                argument
                and argument.kind is Kind.CONDITION
                and argument.name not in lexer.modes
                and not argument.name.isdigit()
            ):
                message = f"There is no mode {code(argument.name)}.{guesses.about(argument.name)}"
                yield _error(base, argument, message, Code.UNDEFINED_SYMBOL)


def titles_of(rule: Node) -> list[Node]:
    return [title for alternative in rule.all(Kind.ALTERNATIVE) for title in alternative.all(Kind.TITLE)]


def _titled(name: str) -> str:
    return name[:1].upper() + name[1:]


def _error(base: int, node: Node, message: str, kind: Code = Code.BAD_DECLARATION) -> Diagnostic:
    return Diagnostic(kind, Severity.ERROR, message, Placed(base, node).name_span, subject=node.name)
