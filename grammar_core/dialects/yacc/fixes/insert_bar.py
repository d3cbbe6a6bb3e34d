"""Puts back a lost `|`, in line with the rule's other bars.

```yacc
%union { int number; }
%token <number> DAYS
%token NEVER
%type <number> delay
%%
delay: NEVER { $$ = 0; }
       DAYS  { $$ = $1; }
     ;
```

```yacc
%union { int number; }
%token <number> DAYS
%token NEVER
%type <number> delay
%%
delay: NEVER { $$ = 0; }
     | DAYS  { $$ = $1; }
     ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import indentation, line_start
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.causes import LostBar
from grammar_core.dialects.yacc.value_faults import MISSING_BAR
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_file
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    if isinstance(diagnostic.cause, LostBar):
        yield TextChange("Put back the `|`", (_bar(yacc_file(checked), diagnostic.place.start),))


def _bar(file: YaccFile, start: int) -> Edit:
    text = file.tree.text
    base, rule = file.rule_at(start)
    # A comment that stands for an empty alternative goes after the bar too.
    for comment in file.tree.block_at(start).comments:
        if base + comment.end <= start and not text[base + comment.end : start].strip(" \t"):
            start = base + comment.start
    if (own := indentation(text, start)) is None:
        return Edit(start, start, "| ")
    for bar in rule.node.all(Kind.BAR, Kind.ARROW)[::-1]:
        if (margin := indentation(text, base + bar.start)) is not None:
            after = text[base + bar.end : base + bar.end + 40]
            gap = after[: len(after) - len(after.lstrip(" \t"))]
            return Edit(line_start(text, start), start, f"{margin}|{gap or ' '}")
    return Edit(start - 2 if own.endswith("  ") else start, start, "| ")


FIX = QuickFix("insert-bar", (MISSING_BAR, Code.SYNTAX_ERROR), propose)
