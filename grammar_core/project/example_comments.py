"""Keeps a sentence in its grammar, as a comment `gramlens: accepts …` or `gramlens: rejects …`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_core.base.edits import Edit, apply_edits
from grammar_core.base.lines import LINE_END
from grammar_core.base.wording import code
from grammar_core.checks.check import Stage
from grammar_core.editing.terms import Refused
from grammar_core.model.codes import Code, Severity
from grammar_core.project.document import Document
from grammar_core.project.inputs import NoSuchToken, is_scanned, lexemes_named
from grammar_core.syntax.nodes import Placed

_BLANK_LINE = re.compile(r"\n[ \t]*\r?\n")


class ExampleComment(NamedTuple):
    edit: Edit
    failure: str
    """The message of the check of examples, or empty if the example passes."""


def fits_comment(text: str) -> bool:
    """A comment holds one line, and the space around that is no part of its input."""
    return bool(text) and text == text.strip() and text.isprintable()


def example_comment(
    document: Document, claim: str, sentence: str, passes: bool | None = None, is_text: bool = False
) -> ExampleComment:
    """Makes the comment and tries it on a copy of the document. Raises `Refused`.

    If `passes` is given, the example must pass or fail on that copy as `passes` says.
    The sentence is one of token names, unless `is_text` is set.
    """
    if not (document.is_whole and document.grammar.rules):
        raise Refused("the file has a syntax error, or no rule")
    edit, failure = example_comments(document, claim, [sentence])
    reason = "" if is_text else _misreading(document, sentence)
    if reason and not (failure and claim == "accepts"):
        raise Refused(reason)
    if passes is bool(failure) and len(document.grammar.starts) > 1:
        raise Refused("a comment names no start rule, and another one accepts the sentence")
    if passes is True and failure:
        raise Refused(f"the comment would fail, though it is true of the grammar. {failure.rstrip('.')}")
    if passes is False and not failure:
        raise Refused("the comment would pass, since the parser that runs it is not the one that was compared")
    return ExampleComment(edit, failure)


def example_comments(document: Document, claim: str, sentences: Sequence[str]) -> ExampleComment:
    """One edit with a comment for each sentence, and the first failure among them. Raises `Refused`."""
    old, new = _examples(document), [(claim == "accepts", sentence) for sentence in sentences]
    if not set(old).isdisjoint(new):
        raise Refused("the file already has this comment")
    for edit in _insertions(document, [f"gramlens: {claim} {sentence}" for sentence in sentences]):
        trial = document.with_text(apply_edits(document.text, [edit]))
        is_harmless = trial.is_whole and trial.grammar == document.grammar
        if is_harmless and sorted(_examples(trial)) == sorted(old + new):
            return ExampleComment(edit, _failure(trial, edit))
    raise Refused("no comment of this notation can hold the sentence")


def _examples(document: Document) -> list[tuple[bool, str]]:
    return [(accepts, document.text[slice(*words)]) for accepts, _, words in document.pragmas.examples]


def _insertions(document: Document, pragmas: list[str]) -> Iterator[Edit]:
    """A sentence may hold the characters that close one kind of comment, so the other kind is tried too."""
    writer = document.dialect.writer(document.source)
    kinds = (writer.comment, writer.commented_out)
    for comments in dict.fromkeys("".join(comment(words) + writer.newline for words in pragmas) for comment in kinds):
        for offset in _places(document):
            yield Edit(offset, offset, comments)


def _places(document: Document) -> Iterator[int]:
    """Where a comment may go: below the other examples, else below the file's opening comments, else at its top."""
    text, tree = document.text, document.source.tree
    comments = [Placed(base, comment).span for base, block in tree.placed() for comment in block.comments]
    if examples := document.pragmas.examples:
        last = examples[-1][1].start
        if ending := LINE_END.search(text, next(end for start, end in comments if start <= last < end)):
            yield ending.end()
    top = read = len(text) - len(text.removeprefix("\ufeff"))
    for start, end in comments:
        # An `ignore` is about the next line that has text, so nothing may come between them.
        if text[read:start].strip() or "ignore[" in text[start:end]:
            break
        read = end
        if (blank := _BLANK_LINE.search(text, end)) and not text[end : blank.start()].strip():
            yield blank.end()
            break
    yield top


def _failure(trial: Document, edit: Edit) -> str:
    for diagnostic in trial.diagnostics((Stage.CONFLICTS,)):
        is_of_it = edit.start <= diagnostic.place.start < edit.start + len(edit.text)
        if is_of_it and diagnostic.code in (Code.FAILED_EXAMPLE, Code.LIMIT_REACHED):
            if diagnostic.severity is Severity.INFORMATION:
                raise Refused(diagnostic.message[0].lower() + diagnostic.message[1:].rstrip("."))
            return diagnostic.message
    return ""


def _misreading(document: Document, sentence: str) -> str:
    """Says why the sentence would not be read as token names, and so might pass or fail for the wrong reason."""
    try:
        lexemes_named(sentence, document.analysis)
    except NoSuchToken as fault:
        return f"{code(fault.word)} is no token of the grammar"
    return "a word of it is no token of the grammar" if is_scanned(sentence, document.grammar) else ""
