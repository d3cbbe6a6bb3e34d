"""An ANTLR lexer command is unknown, has the wrong arguments, stands in the wrong place, or undoes another.

```antlr
lexer grammar G;
SPACE : ' ' | '\\t' -> skip ;
                   ^^^^^^^ bad-command
```

Commands end the one alternative of a rule, so `bracket-alternatives` puts several in brackets. A fragment's commands
and actions never run.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.dialects.antlr.blocks import Body, bodies_of
from grammar_core.dialects.antlr.details import Command
from grammar_core.dialects.antlr.lexer import COMMANDS, command_named
from grammar_core.dialects.antlr.reporting import error, warning
from grammar_core.syntax.nodes import Kind, Node

_ARGUMENTS = {"type": "TOKEN", "channel": "HIDDEN", "mode": "NAME", "pushMode": "NAME"}
_RIVALS = {
    "skip": ("more", "type", "channel"),
    "more": ("skip", "type", "channel"),
    "type": ("more", "skip"),
    "channel": ("more", "skip"),
}


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for base, block, body in bodies_of(file.source.tree):
        if body.commands:
            yield from _in_place(base, block.node, body)
        if body.fragment and (body.commands or body.actions):
            elements = (node for node in block.node.walk() if node.kind is Kind.MODIFIER and node.name in ("->", "{…}"))
            if idle := next(elements, None):
                message = "This never runs, since it is in a fragment. Move it to the rule that makes the token."
                yield warning(CHECK.code, base, idle, message)


def _in_place(base: int, rule: Node, body: Body) -> Iterator[Diagnostic]:
    lists = [node for node in rule.walk() if node.kind is Kind.MODIFIER and node.name == "->"]
    alternatives = rule.all(Kind.ALTERNATIVE)
    if len(alternatives) > 1:
        message = "Commands need a rule with one alternative. Write `( … | … ) -> …`, or split the rule."
        yield error(CHECK.code, base, lists[0], message)
    elif lists[0] not in alternatives[0].children:
        yield error(CHECK.code, base, lists[0], "Commands cannot stand in brackets. Move them to the end of the rule.")
    earlier: list[str] = []
    for command in body.commands:
        name, whole = command.name, command.keyword._replace(end=command.end)
        if misuse := _misuse(command):
            yield error(CHECK.code, base, command.keyword, misuse)
        elif len(lists) > 1 or name in ("pushMode", "popMode"):
            continue
        elif name in earlier:
            yield warning(CHECK.code, base, whole, f"This rule already has {code(name)}.")
        elif rival := next((other for other in _RIVALS.get(name, ()) if other in earlier), None):
            yield warning(CHECK.code, base, whole, f"{code(name)} and {code(rival)} do not go together. Remove one.")
        earlier.append(name)


def _misuse(command: Command) -> Cause:
    spelled = command.name
    name = command_named(spelled)
    if name not in COMMANDS:
        advice = f"\nChoose from {listed(list(COMMANDS), 'or', 7)}."
        return unknown_name(spelled, COMMANDS, f"{code(spelled, 30)} is no lexer command.", advice)
    if name in _ARGUMENTS and not command.argument:
        return f"{code(spelled)} needs an argument, as in {code(f'{name}({_ARGUMENTS[name]})')}."
    return f"{code(spelled)} takes no argument." if command.argument and name not in _ARGUMENTS else ""


CHECK = SourceCheck("bad-command", check)
