"""Puts in a sign that a Yacc file lacks, or takes out one that is too many.

```yacc
%token NUM
%%
sum NUM | sum '+' NUM ;
```

```yacc
%token NUM
%%
sum: NUM | sum '+' NUM ;
```

It knows a lost `:`, `%`, `<`, `>`, `%%`, `%{` and `%}`, a sign without its quotes, a `;` or `:` for a `|`, a stray `}`
or comma, and a `}` that is missing where an action's layout shows its end.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import indentation, line_end, line_start, newline_of
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.blocks import CODE_WITHOUT_BRACE, RULE_TOO_EARLY, STRAY_BRACE
from grammar_core.dialects.yacc.directives import DECLARATIONS, NO_EFFECT
from grammar_core.dialects.yacc.echoes import CODE_NOT_OPENED, CODE_TOO_EARLY
from grammar_core.dialects.yacc.rules import NO_COLON
from grammar_core.dialects.yacc.tokens import STRAY_COMMA
from grammar_core.model.findings import Code
from grammar_core.syntax.diagnostics import TextDiagnostic
from grammar_core.syntax.nodes import Kind

_LOST_LINES = {RULE_TOO_EARLY: "%%", CODE_TOO_EARLY: "%%", CODE_NOT_OPENED: "%{"}
_WORD = re.compile(r"[-\w]+")
_NEXT_DIRECTIVE = re.compile(r"[\r\n]\s*?(?=^%[%a-z])", re.M)
_ONE_LINE_ACTION = re.compile(r"\{[^\r\n]*?;(?=[ \t]*[\r\n]\s*[|;])")
_BEFORE_A_WORD = re.compile(r"\w+\Z")


def propose(file: CheckedFile, diagnostic: TextDiagnostic) -> Iterator[TextChange]:
    text, (start, end), message = file.text, diagnostic.span, diagnostic.message
    tree = file.source.tree
    node = tree.blocks[tree.index_at(start)].node
    if message == STRAY_COMMA:
        yield _without_commas(file, start)
    elif diagnostic.code != Code.SYNTAX_ERROR or message == CODE_WITHOUT_BRACE:
        return
    elif line := _LOST_LINES.get(message):
        yield _insertion(line_start(text, start), line, newline_of(text))
    elif message == STRAY_BRACE:
        yield TextChange("Remove the `}`", (Edit(start, end, ""),))
    elif message.startswith(NO_COLON):
        yield from _before_a_rule(text, start, end)
    elif "is not closed" in message:
        yield from _closers(text, start, end)
    elif node.kind is Kind.DECLARATION:
        yield from _in_a_declaration(text, start, end)
    elif text[start:end] == ":" and indentation(text, start) is not None:
        yield TextChange("Change `:` to `|`", (Edit(start, end, "|"),))
    elif end - start == 1 and text[start] in "!#&()*+-/=>?@[]^~" and text[start - 1].isspace():
        quoted = f"'{text[start]}'"
        yield TextChange(f"Write {code(quoted)}", (Edit(start, end, quoted),))


def _insertion(at: int, sign: str, after: str = "") -> TextChange:
    return TextChange(f"Add {code(sign)}", (Edit(at, at, sign + after),))


def _without_commas(file: CheckedFile, first: int) -> TextChange:
    """All of the block's, since only the first is reported."""
    tree, text = file.source.tree, file.text
    index = tree.index_at(first)
    base, block = tree.starts[index], tree.blocks[index]
    parts = [node for node in (*block.node.walk(), *block.comments) if not node.children]
    commas = [
        base + each.start()
        for each in re.finditer(",", block.text)
        if not any(part.start <= each.start() < part.end for part in parts)
    ]
    edits = (Edit(at, at + 1, "" if text[at + 1 : at + 2].isspace() else " ") for at in commas)
    return TextChange("Remove the commas" if len(commas) > 1 else "Remove the comma", tuple(edits))


def _before_a_rule(text: str, start: int, end: int) -> Iterator[TextChange]:
    before = text[line_start(text, start) : start].rstrip()
    colon = _insertion(end, ":")
    if not before.endswith(";"):
        yield colon
        return
    at = line_start(text, start) + len(before) - 1
    yield TextChange("Change `;` to `|`", (Edit(at, at + 1, "|"),))
    yield colon


def _closers(text: str, start: int, end: int) -> Iterator[TextChange]:
    opener = text[start:end]
    if opener == "<" and (word := _WORD.match(text, end)):
        yield _insertion(word.end(), ">")
    elif opener == "%{" and (following := _NEXT_DIRECTIVE.search(text, end)):
        at = line_end(text, following.start())
        yield TextChange("Add `%}`", (Edit(at, at, newline_of(text) + "%}"),))
    elif opener == "{" and (action := _ONE_LINE_ACTION.match(text, start)):
        yield TextChange("Add `}`", (Edit(action.end(), action.end(), " }" if text[end] == " " else "}"),))
    elif literal := re.match(r"'(?:\\.|[^\w\s'])(?!\S)", opener):
        yield _insertion(start + literal.end(), "'")


def _in_a_declaration(text: str, start: int, end: int) -> Iterator[TextChange]:
    line = line_start(text, start)
    word = _WORD.match(text, line)
    if word and f"%{word[0]}" in DECLARATIONS:
        yield _insertion(line, "%")
    elif text[start:end] == ">" and (name := _BEFORE_A_WORD.search(text, line, start)):
        yield _insertion(name.start(), "<")


FIX = QuickFix("mend-punctuation", (Code.SYNTAX_ERROR, NO_EFFECT), propose, rank=5)
