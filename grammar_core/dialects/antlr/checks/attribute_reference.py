"""In ANTLR, a `$name` in code must be a label, a token or a rule of its alternative, or something that the rule
declares. That holds in the code's strings and comments too; `\\$` is a plain dollar sign. A lexer's code has none.

```antlr
grammar G;
s : word=ID { use($wrod.text); } ;
                   ^^^^ bad-reference
ID : [a-z]+ ;
```
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.details import AttributeRole
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.scopes import (
    RULE_PROPERTIES,
    TOKEN_PROPERTIES,
    Scope,
    attribute_names,
    parser_rules,
    scopes_of,
)
from grammar_core.dialects.antlr.tokens import is_token_name
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Block

_NAME = r"[A-Za-z_][A-Za-z0-9_]*+"
_REFERENCE = re.compile(
    rf"""\\. | \$(?P<name>{_NAME})
    (?: ::(?P<outer>{_NAME}) | \.(?P<member>{_NAME})(?!\() | (?P<assigned>(?=\s*+=[^=])) )?
    (?: /\*.*?\*/ | //[^\r\n]*+\r?\n )*""",  # ANTLR sees a comment only right behind a reference
    re.S | re.X,
)
_PLAIN = "\nFor a plain dollar sign, write `\\$`."


class _Fault(NamedTuple):
    group: str
    """The part of the reference to underline."""
    cause: Cause


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree, lexer = file.source.tree, lexer_of(file.source)
    rules = parser_rules(lexer.units) if "$" in tree.text else {}
    last_rule = None
    for base, block in tree.placed():
        if block.node.kind is Kind.RULE:
            last_rule = block
        if "$" not in block.text or any(problem.code == Code.SYNTAX_ERROR for problem in block.problems):
            continue
        for action, resolver in _actions(block, last_rule, rules, lexer.is_sure):
            for found in _REFERENCE.finditer(block.text, action.start, action.end):
                if found["name"] and (fault := resolver.fault_in(found)):
                    part = Node(Kind.WORD, *found.span(fault.group), found[fault.group])
                    yield error(CHECK.code, base, part, fault.cause)


class _NoAttributes(NamedTuple):
    place: str

    def fault_in(self, found: re.Match[str]) -> _Fault | None:
        return _Fault("name", f"{self.place} cannot use {code('$' + found['name'], 30)}.{_PLAIN}")


class _Attributes:
    def __init__(self, rule: str, body: Body, scope: Scope, rules: Mapping[str, Body], is_sure: bool) -> None:
        self.rule, self.symbols, self.rules, self.is_sure = rule, scope.symbols, rules, is_sure
        self.own = [*attribute_names(body, *AttributeRole), *RULE_PROPERTIES]
        self.labels = {label.name.name: label for label in reversed(scope.labels)}

    def fault_in(self, found: re.Match[str]) -> _Fault | None:
        name = found["name"]
        if found["outer"]:
            return self._in_caller(name, found["outer"])
        if name in self.own:
            return None
        shown, label = code(f"${name}", 30), self.labels.get(name)
        if not label and name not in self.symbols:
            if name == self.rule:
                return _Fault("name", f"{shown} is the rule itself. Write `$ctx`, or `$text` and the like alone.")
            statement = f"{shown} is no label, token, rule or attribute here."
            return _Fault("name", unknown_name(name, [*self.own, *self.labels, *self.symbols], statement, _PLAIN))
        if found["assigned"] is not None and found.string.find(";", found.end("assigned"), found.endpos) >= 0:
            return _Fault("name", f"Code cannot assign to {shown}, only to a parameter, a result or a local.")
        if label and label.is_list and name not in self.symbols:
            return _Fault("member", f"{shown} is a list, which has no attributes.") if found["member"] else None
        rule = label.rule if label else "" if is_token_name(name) else name
        if found["member"] and rule:
            return self._in_rule(rule, found["member"])
        if found["member"]:
            lack = f"{shown} is a token, which has no attribute"
            return _unless_among(TOKEN_PROPERTIES, found["member"], "member", lack)
        if rule:
            return _Fault("name", f"{shown} is a rule, so it needs an attribute, such as {code(f'${name}.ctx', 30)}.")
        return None

    def _in_rule(self, rule: str, member: str) -> _Fault | None:
        body = self.rules.get(rule)
        if not body or not body.alternatives:
            return None
        known = [*attribute_names(body, AttributeRole.RESULT), *RULE_PROPERTIES]
        if member in attribute_names(body, AttributeRole.PARAMETER, AttributeRole.LOCAL) and member not in known:
            return _Fault("member", f"Only {code(rule, 30)} itself sees {code(member, 30)}. Declare it in `returns`.")
        return _unless_among(known, member, "member", f"{code(rule, 30)} has no result")

    def _in_caller(self, rule: str, member: str) -> _Fault | None:
        body = self.rules.get(rule)
        if not body:
            return _unless_among(list(self.rules), rule, "name", "There is no rule") if self.is_sure else None
        known, lack = [*attribute_names(body, *AttributeRole), *RULE_PROPERTIES], f"{code(rule, 30)} has no attribute"
        return _unless_among(known, member, "outer", lack) if body.alternatives else None


def _unless_among(known: Sequence[str], name: str, group: str, start: str) -> _Fault | None:
    if name in known:
        return None
    advice = f"\nChoose from {listed(known, 'or', 8)}."
    return _Fault(group, unknown_name(name, known, f"{start} {code(name, 30)}.", advice))


def _actions(
    block: Block, last_rule: Block | None, rules: Mapping[str, Body], is_sure: bool
) -> Iterator[tuple[Node, _Attributes | _NoAttributes]]:
    node, body = block.node, block.meaning
    if node.name == "@" and node.kind is Kind.DECLARATION:
        words = node.all(Kind.WORD)
        if len(words) == 1 or words[0].name in ("lexer", "parser"):
            yield node.children[-1], _NoAttributes("Code outside a rule")
    elif node.kind is Kind.TOKEN_RULE and isinstance(body, Body):
        yield from ((action, _NoAttributes("A lexer rule's code")) for action in body.actions)
    elif last_rule and isinstance(body := last_rule.meaning, Body) and body.alternatives:
        if block is last_rule:
            scopes = [Scope(body.labels, frozenset(), body.head_actions), *scopes_of(node, body)]
        else:
            handlers = node.children[-1:] if node.name in ("catch", "finally") else ()
            scopes = [Scope(body.labels, frozenset(), handlers)]
        for scope in scopes:
            attributes = _Attributes(last_rule.node.name, body, scope, rules, is_sure)
            yield from ((action, attributes) for action in scope.actions)


CHECK = SourceCheck(Code.BAD_REFERENCE, check)
