"""Gives an alternative the action that sets its value: a copy of a value of the rule's type, or for an empty
alternative what the other empty ones of that type do, or else the type's null value.

```yacc
%union { int number; }
%token <number> NUM
%type <number> atom
%%
atom: NUM | '(' atom ')' ;
```

```yacc
%union { int number; }
%token <number> NUM
%type <number> atom
%%
atom: NUM | '(' atom ')' { $$ = $2; } ;
```
"""

import re
from collections import Counter
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import line_start
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.generators import Generator
from grammar_core.dialects.yacc.members import union_members
from grammar_core.dialects.yacc.rule_values import ValueFlow
from grammar_core.dialects.yacc.value_faults import DEFAULT_ACTION, extent
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_file
from grammar_core.syntax.nodes import Kind

_NULL_RESULT = re.compile(r"\{\s*\$\$\s*=\s*(NULL|NIL|nil|null|nullptr|0|\{\})\s*;?\s*\}")
_NUMBER = re.compile(r"\b(?:u?int\w*|long|short|char|unsigned|float\w*|double|size_t)\s*$")
_EMPTY_COMMENT = re.compile(r"[ \t]*/\*[^\r\n]*?\*/")


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    file = yacc_file(checked)
    base, rule = file.rule_at(diagnostic.place.start)
    flow = next(flow for flow in rule.flows if base + extent(flow.node).start == diagnostic.place.start)
    end = base + flow.node.end
    if not flow.elements and (comment := _EMPTY_COMMENT.match(file.tree.text, end)):
        end = comment.end()
    for value in _values(file, flow):
        action = f"{{ $$ = {value}{'' if file.choice.generator is Generator.GOYACC else ';'} }}"
        yield TextChange(f"Add the action {code(action)}", (Edit(end, end, f" {action}"),))


def _values(file: YaccFile, flow: ValueFlow) -> list[str]:
    tag = file.types.of(flow.head)
    assert tag, "only a typed rule has this diagnostic"
    if flow.elements:
        return [f"${place}" for place, element in enumerate(flow.elements, 1) if file.types.of(element) == tag]
    null = _usual_null(file, tag) or _null_of_type(file, tag)
    return [null] if null else []


def _usual_null(file: YaccFile, tag: str) -> str | None:
    actions = [
        rule.text[flow.elements[0].start : flow.elements[0].end]
        for _, rule in file.rules
        if file.types.tags.get(rule.node.name) == tag
        for flow in rule.flows
        if [element.kind for element in flow.elements] == [Kind.ACTION]
    ]
    nulls = Counter(found[1] for action in actions if (found := _NULL_RESULT.fullmatch(action)))
    return max(nulls, key=nulls.__getitem__, default=None)


def _null_of_type(file: YaccFile, tag: str) -> str | None:
    if file.declared.variables.get("api.value.type") == "variant":
        return "{}"
    text, member = file.tree.text, union_members(file.tree).get(tag)
    declaration = text[line_start(text, member.start) : member.start] if member else tag
    if declaration.rstrip().endswith("*"):
        return "NULL"
    return "0" if _NUMBER.search(declaration) else None


FIX = QuickFix("add-action", (DEFAULT_ACTION,), propose, rank=2)
