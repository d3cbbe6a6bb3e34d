"""Comments that speak to gramlens: `gramlens: method=slr`, `gramlens: start=a,b`, `gramlens: ignore[code]`."""

import re
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.lines import indentation, line_end, line_start
from grammar_core.base.wording import code, did_you_mean
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.catalogue import all_codes, is_code
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Numbering
from grammar_core.model.method import Method
from grammar_core.project.settings import methods_named, numbering_named
from grammar_core.syntax.tree import Tree

_PRAGMA = r"\bgramlens:[ \t]*+(?:(?P<claim>accepts|rejects)\b:?[ \t]*+)?(?P<rest>[^\r\n]*+)"
_ITEM = (
    r"(?P<verb>ignore(?:-file)?)\[(?P<codes>[^\]\[]*+)\]|(?<![\w-])(?P<key>[\w-]++) *+= *(?P<value>[^\s,]+(?:,\S+)?)"
)
HELP = {
    "method=": "The parsing method that this file is judged by.",
    "start=": "The start rule; after commas, other rules that count as in use.",
    "terminals=": "`words` or `letters`: how a textbook grammar without spaces is read.",
    "notation=": "`bnf` or `ebnf`, `pasted` or `verbatim`: how the signs of a textbook grammar are read.",
    "numbering=": "`book` or `bison`: how states and productions are numbered.",
    "ignore[": "Silences a code on this line or the next.",
    "ignore-file[": "Silences a code in the whole file.",
    "accepts": "An input that the parser must accept.",
    "rejects": "An input that the parser must reject.",
}
_KEYS = ("method", "start", "terminals", "notation", "numbering")
_NEXT_TEXT = re.compile(r"\s*")


class Pragmas(NamedTuple):
    methods: tuple[Method, ...]
    starts: tuple[str, ...]
    ignored: list[tuple[Span, str]]
    """A diagnostic with the code is dropped if it starts within the span."""
    problems: list[Diagnostic]
    examples: list[tuple[bool, Span, Span]]
    """For each example: whether it must be accepted, the span of the whole pragma, and the span of its input."""
    naming: list[Span]
    """The spans in which a pragma names symbols."""
    numbering: Numbering | None = None

    def ignores(self, diagnostic: Diagnostic) -> bool:
        start = diagnostic.place.start
        return any(name == diagnostic.code and span.start <= start <= span.end for span, name in self.ignored)


def pragmas_of(tree: Tree) -> Pragmas:
    pragmas = Pragmas((), (), [], [], [], [])
    if "gramlens:" not in tree.text:
        return pragmas
    comments = (Span(base + node.start, base + node.end) for base, block in tree.placed() for node in block.comments)
    pattern = re.compile(_PRAGMA)
    for span, lines in _lines_meant(tree.text, [span for span in comments if pattern.search(tree.text, *span)]):
        is_closed = tree.text.startswith(("/*", "(*"), span.start) and tree.text.endswith(("*/", "*)"), *span)
        for pragma in pattern.finditer(tree.text, span.start, span.end - 2 if is_closed else span.end):
            rest = Span(pragma.start("rest"), pragma.start("rest") + len(pragma["rest"].rstrip()))
            if pragma["claim"]:
                pragmas.examples.append((pragma["claim"] == "accepts", Span(pragma.start("claim"), rest.end), rest))
                pragmas.naming.append(rest)
                continue
            for item in re.compile(_ITEM).finditer(tree.text, *rest):
                if item["key"] == "start":
                    pragmas.naming.append(Span(*item.span("value")))
                try:
                    pragmas = _with(pragmas, item, tree.text, lines)
                except ValueError as complaint:
                    problem = Diagnostic(Code.BAD_SETTING, Severity.WARNING, str(complaint), Span(*item.span()))
                    pragmas.problems.append(problem)
    return pragmas


def _with(pragmas: Pragmas, item: re.Match[str], text: str, lines: Span) -> Pragmas:
    if item["verb"]:
        scope = Span(0, len(text)) if item["verb"] == "ignore-file" else lines
        for name in re.findall(r"[^\s,]+", item["codes"]):
            if not is_code(name):
                raise ValueError(f"{code(name)} is not a diagnostic's code.{did_you_mean(name, all_codes())}")
            pragmas.ignored.append((scope, name))
        return pragmas
    key, values = item["key"], item["value"].split(",")
    if key not in _KEYS:
        raise ValueError(f"{code(key)} cannot be set in a comment.{did_you_mean(key, _KEYS)}")
    if key == "terminals" and values not in (["words"], ["letters"]):
        raise ValueError("`terminals` is `words` or `letters`.")
    if key == "notation" and not {"bnf", "ebnf", "pasted", "verbatim"}.issuperset(values):
        raise ValueError("`notation` is `bnf`, `ebnf`, `pasted` or `verbatim`.")
    if key == "numbering":
        return pragmas._replace(numbering=numbering_named(item["value"]))
    if key == "method":
        return pragmas._replace(methods=methods_named(values))
    return pragmas._replace(starts=tuple(values)) if key == "start" else pragmas


def _lines_meant(text: str, comments: list[Span]) -> list[tuple[Span, Span]]:
    """The lines that each comment applies to: its own and, if it stands alone, the next line with other text."""
    ends: dict[int, int] = {}
    for start, end in reversed(comments):
        if indentation(text, start) is not None and (gap := _NEXT_TEXT.match(text, end)):
            end = gap.end()
        ends[start] = ends[end] if end in ends else line_end(text, end)
    return [(comment, Span(line_start(text, comment.start), ends[comment.start])) for comment in comments]
