"""Trees as snapshots: prints a parse tree with the labels of its alternatives, and compares it with a saved one."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.lines import LINE_END, Lines
from grammar_core.base.wording import code
from grammar_core.model.sites import InRule
from grammar_core.parsing.lisp_form import LispWord, WordKind, laid_out, on_one_line, words_of
from grammar_core.parsing.lisp_reading import Mismatch, guessed_words, mismatch_of, normalised
from grammar_core.parsing.tree_difference import LONGEST_SHOWN, TreeDifference, first_difference
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.document import Document

_LABELLED = re.compile(r"(?<![^\s])(\(?)([^\s:]+):(\w+)(?![^\s)])")
_CONTEXT = 40
_RETURN = "\\r"


class Titles(NamedTuple):
    """What follows the name of a rule, after a colon."""

    labels: bool = False
    """The label of the alternative, if it has one."""
    numbers: bool = False
    """Otherwise, the number of the alternative, from 1."""


class SnapshotFault(NamedTuple):
    span: Span
    """A part of the input."""
    headline: str
    """What is wrong with the saved tree. It continues a sentence that starts with the name of its file."""
    particulars: str = ""
    """They may quote the input, and the saved tree."""
    difference: TreeDifference | None = None
    """None if the text is no tree."""


def title_maker(document: Document, titles: Titles) -> Callable[[ParseTree], str]:
    runner = document.runner
    rules = document.grammar.rules

    @cache
    def suffix(site: InRule) -> str:
        rule = rules[site.rule]
        earlier = (index for index in document.rule_indexes[rule.name] if index < site.rule)
        place = sum(len(rules[index].alternatives) for index in earlier) + site.path[0]
        labels = runner.labels_of(rule) if runner and titles.labels else ()
        if place < len(labels) and labels[place]:
            return f":{labels[place]}"
        return f":{place + 1}" if titles.numbers else ""

    return lambda node: node.symbol + (suffix(node.alternative) if node.alternative and node.alternative.path else "")


def titled_words(document: Document, tree: ParseTree, titles: Titles) -> list[LispWord]:
    return words_of(tree, document.grammar, title_maker(document, titles) if any(titles) else None)


def snapshot_fault(document: Document, tree: ParseTree, saved: str) -> SnapshotFault | None:
    """None if the text is this tree, with or without labels, on one line or on several."""
    text, whole = normalised(saved), Span(tree.start, tree.end)
    if not text:
        return SnapshotFault(whole, "is empty")
    actual = _words_as_in(document, tree, text)
    if on_one_line(actual) == text or not (mismatch := mismatch_of(text, actual)):
        return None
    near = next((word for word in reversed(actual[: mismatch.word + 1]) if word.start < word.end), None)
    place = Span(near.start, near.end) if near else whole
    if not mismatch_of(
        text.replace(_RETURN, ""), [word._replace(text=word.text.replace(_RETURN, "")) for word in actual]
    ):
        advice = "Git may have changed those of the input. An `eol` attribute in `.gitattributes` keeps them."
        return SnapshotFault(place, "expects other line ends in this input", advice)
    expected = guessed_words(text, actual, mismatch, document.rule_indexes)
    if difference := expected and first_difference(expected, actual):
        old, new = (code(line, LONGEST_SHOWN) for line in difference.lines)
        return SnapshotFault(difference.span, "expects another tree", f"Expected: {old}\nActual:   {new}", difference)
    headline = "expects other blanks or brackets" if expected else "does not match, and cannot be read as one tree"
    return SnapshotFault(place, headline, _parting(saved, actual, mismatch))


def _parting(saved: str, actual: list[LispWord], mismatch: Mismatch) -> str:
    """Quotes both texts around the place where they part."""
    text, before = normalised(saved), len(on_one_line(actual[: mismatch.word]))
    expected, found = (
        code(re.sub(r"\n[ \t]*", " ", line[max(at - _CONTEXT, 0) : at + _CONTEXT]))
        for line, at in ((text, mismatch.offset), (on_one_line(actual), before))
    )
    skipped = saved[: len(saved) - len(saved.lstrip(" \t\r\n"))]
    place = Lines(skipped + text).spell(len(skipped) + mismatch.offset)
    return f"The first difference is at {place} of the tree file.\nExpected: {expected}\nActual:   {found}"


def snapshot_text(document: Document, tree: ParseTree, saved: str, titles: Titles) -> str:
    """The new text for a saved tree, with its labels, line ends and kind of layout. `titles` are for an empty one."""
    text = normalised(saved)
    words = _words_as_in(document, tree, text) if text else titled_words(document, tree, titles)
    newline = found[0] if (found := LINE_END.search(saved)) else ""
    body = laid_out(words, newline) if "\n" in text else on_one_line(words)
    return body + (newline if saved.endswith(("\n", "\r")) else "")


def _words_as_in(document: Document, tree: ParseTree, text: str) -> list[LispWord]:
    """With labels or numbers if the text has some. A token that only looks like a labelled rule does not count."""
    plain = titled_words(document, tree, Titles())
    if not (found := Counter(_LABELLED.findall(text))):
        return plain
    found -= Counter(_LABELLED.findall(" ".join([word.text for word in plain if word.kind is WordKind.TOKEN])))
    last_words = {rule.rpartition(" ")[2] for rule in document.rule_indexes}
    suffixes = [suffix for _, rule, suffix in found if rule in last_words]
    titles = Titles(not all(map(str.isdigit, suffixes)), any(map(str.isdigit, suffixes)))
    return titled_words(document, tree, titles) if any(titles) else plain
