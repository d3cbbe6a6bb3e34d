"""Puts in punctuation that a Yacc file lacks, or takes out what is too much.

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

It knows a lost `:`, `%`, `<`, `>`, `%%`, `%{` and `%}`, a character without its quotes, a `;` or `:` for a `|`, a stray
`}` or comma, and a `}` or `*/` that is missing where the layout shows its place.
"""

import re
from collections.abc import Iterator

from grammar_core.base.derived import derived
from grammar_core.base.edits import Edit
from grammar_core.base.lines import indentation, line_end, line_start, newline_of
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.causes import MissingColon, Unclosed
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.causes import YaccSlip
from grammar_core.dialects.yacc.directives import DECLARATIONS, NO_EFFECT
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Tree

_LOST_LINES: dict[Cause, str] = {
    YaccSlip.RULE_TOO_EARLY: "%%",
    YaccSlip.CODE_TOO_EARLY: "%%",
    YaccSlip.CODE_NOT_OPENED: "%{",
}
_WORD = re.compile(r"[-\w]+")
_NEXT_DIRECTIVE = re.compile(r"[\r\n]\s*?(?=^%[%a-z])", re.M)
_ONE_LINE_ACTION = re.compile(r"\{[^\r\n]*?;(?=[ \t]*[\r\n]\s*[|;])")
_ONE_LINE_COMMENT = re.compile(r"/\*[^\r\n{]*?(?=[ \t]*[\r\n]\s*[|;{%])")
_BEFORE_A_WORD = re.compile(r"\w+\Z")


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    text, (start, end), cause = file.text, diagnostic.place, diagnostic.cause
    tree = file.source.tree
    node = tree.block_at(start).node
    if cause is YaccSlip.COMMA_IN_RULE:
        yield TextChange("Write `','`", (Edit(start, end, "','"),))
    if cause in (YaccSlip.STRAY_COMMA, YaccSlip.COMMA_IN_RULE):
        yield _without_commas(file, start)
    elif diagnostic.code == Code.UNDEFINED_SYMBOL:
        for at in _heads_without_colon(tree).get(diagnostic.subject, ()):
            yield TextChange(f"Add `:` after {code(diagnostic.subject, 40)}", (Edit(at, at, ":"),))
    elif diagnostic.code != Code.SYNTAX_ERROR or cause is YaccSlip.CODE_WITHOUT_BRACE:
        return
    elif line := _LOST_LINES.get(cause):
        yield _insertion(line_start(text, start), line, newline_of(text))
    elif cause is YaccSlip.STRAY_BRACE:
        yield TextChange("Remove the `}`", (Edit(start, end, ""),))
    elif isinstance(cause, MissingColon):
        yield from _bar_for_semicolon(text, start)
        yield _insertion(end, ":")
    elif node.kind is Kind.ERROR and start == tree.starts[tree.index_at(start)] + node.start:
        yield from _bar_for_semicolon(text, start)
    elif cause is YaccSlip.RUNAWAY_COMMENT:
        if comment := _ONE_LINE_COMMENT.match(text, start):
            yield TextChange("Add `*/`", (Edit(comment.end(), comment.end(), " */"),))
    elif isinstance(cause, Unclosed):
        yield from _closers(text, start, end)
    elif node.kind is Kind.DECLARATION:
        yield from _in_a_declaration(text, start, end)
    elif text[start:end] == ":" and indentation(text, start) is not None:
        yield TextChange("Change `:` to `|`", (Edit(start, end, "|"),))
    elif end - start == 1 and text[start] in "!#&()*+-/=>?@[]^~" and text[start - 1].isspace():
        quoted = f"'{text[start]}'"
        yield TextChange(f"Write {code(quoted)}", (Edit(start, end, quoted),))


def _insertion(at: int, punctuation: str, after: str = "") -> TextChange:
    return TextChange(f"Add {code(punctuation)}", (Edit(at, at, punctuation + after),))


def _without_commas(file: CheckedFile, first: int) -> TextChange:
    """Removes all the stray commas of a block, since only the first is reported."""
    tree, text = file.source.tree, file.text
    index = tree.index_at(first)
    base, block = tree.starts[index], tree.blocks[index]
    leaves = [node for node in (*block.node.walk(), *block.comments) if not node.children]
    commas = [
        base + match.start()
        for match in re.finditer(",", block.text)
        if not any(element.start <= match.start() < element.end for element in leaves)
    ]
    edits = (Edit(at, at + 1, "" if text[at + 1 : at + 2].isspace() else " ") for at in commas)
    return TextChange("Remove the commas" if len(commas) > 1 else "Remove the comma", tuple(edits))


def _bar_for_semicolon(text: str, start: int) -> Iterator[TextChange]:
    line = line_start(text, start)
    before = text[line:start].rstrip()
    if before.endswith(";"):
        yield TextChange("Change `;` to `|`", (Edit(line + len(before) - 1, line + len(before), "|"),))


@derived
def _heads_without_colon(tree: Tree) -> dict[str, list[int]]:
    """The ends of the symbols that start a line. Each may be a head without a colon, after a rule without a `;`."""
    ends: dict[str, list[int]] = {}
    for base, block in tree.placed():
        for alternative in block.node.all(Kind.ALTERNATIVE):
            for element in alternative.children[1:]:
                if element.name in block.uses and block.text[element.start - 1] in "\r\n":
                    ends.setdefault(element.name, []).append(base + element.end)
    return ends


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


FIX = QuickFix("mend-punctuation", (Code.SYNTAX_ERROR, NO_EFFECT, Code.UNDEFINED_SYMBOL), propose, rank=5)
