"""What Bison says of a text, in kinds that can be held against gramlens's codes."""

import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from grammar_core.base.lines import Lines
from support.bison import bison
from support.screens import document

_MESSAGE = re.compile(r"^g\.y(?::(\d+)(?:\.\d+)?(?:-(\d+)\.\d+|-\d+)?)?: (?:fatal )?(error|warning): (.*)", re.M)
_CAUSES = ("missing-bar", "shifted-values")
_KINDS = (
    (r"fix-its can|useless in grammar \[|^rule useless in grammar", ()),
    (r"-Wdeprecated", ("deprecated",)),
    (r"has no declared type|explicit type given", ("untyped-value", "undefined-symbol", *_CAUSES)),
    (r"type clash on default|empty rule for typed", ("default-action", "untyped-value", "undefined-symbol", *_CAUSES)),
    (r"un(used|set) value", ("unused-value", *_CAUSES)),
    (r"multiple occurrences", ("moved-value", *_CAUSES)),
    (r"empty rule without", ("unmarked-empty",)),
    (r"is used, but is not defined|%prec is not defined", ("undefined-symbol",)),
    (r"reference: |out of range: '[$@]", ("bad-reference", "syntax-error")),
    (r"%empty on", ("syntax-error",)),
    (r"stray '[$@]'", ("bad-reference", "no-effect")),
    (r"nonterminal useless|does not derive", ("unreachable-rule", "unproductive-rule", "undefined-symbol")),
    (r"conflicts.* found|%expect-rr applies", ("expect-mismatch",)),
    (r"/reduce conflict", ("shift-reduce", "reduce-reduce")),
    (r"useless in parser", ("never-reduced",)),
    (r"-Wother", ("no-effect", "bad-declaration")),
    (
        r"expected|missing .* at end|invalid (char|ident|num)|literal$|only one|positive|no rules",
        ("syntax-error",),
    ),
    (r"", ("bad-declaration", "syntax-error")),
)
_ELSEWHERE = (
    "syntax-error",
    "expect-mismatch",
    "unreachable-rule",
    "unproductive-rule",
    "never-reduced",
)
"""Bison puts these where it gave up, or on each rule that suffers, and gramlens at the cause."""
_NOT_BISONS = ("duplicate-alternative", "cycle")


class Message(NamedTuple):
    text: str
    severity: str
    lines: range
    codes: tuple


def messages_of(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8", newline="")
        said = bison("-fno-caret", "-o", "parser.out", "g.y", check=False, cwd=folder).stderr
    found = []
    for first, last, severity, words in _MESSAGE.findall(said):
        codes = next(codes for pattern, codes in _KINDS if re.search(pattern, words))
        lines = range(int(first), int(last or first) + 1) if first else range(1_000_000)
        if codes:
            found.append(Message(words, "information" if codes == ("deprecated",) else severity, lines, codes))
    return found


def disagreements(text):
    """Each message of Bison's that gramlens lacks in kind, severity or line, and each of gramlens's that Bison lacks.

    Bison stops after a phase with an error, so then gramlens may say more. One cause may stand for several messages.
    """
    theirs, ours = messages_of(text), document("\n" + text, "g.y", generator="bison")
    assert ours.text.count("\n") == text.count("\n"), "the text must not start with an empty line"
    lines, diagnostics = Lines(ours.text), ours.diagnostics()
    is_refused = any(message.severity == "error" for message in theirs)

    def match(message, diagnostic):
        spans = [diagnostic.place, *(span for span, _ in diagnostic.related)]
        is_there = any(lines.position(span.start)[0] + 1 in message.lines for span in spans)
        # Bison puts an undefined name where it is first mentioned, which may be in a `%type`.
        is_there |= message.text.startswith(f"symbol '{diagnostic.subject}' is used")
        is_as_severe = diagnostic.severity in (message.severity, "error" if is_refused else None)
        return diagnostic.code in message.codes and is_as_severe and (is_there or diagnostic.code in _ELSEWHERE)

    # After a syntax error Bison reads on by guesswork, and its warnings in a refused file are often echoes.
    errors = [message for message in theirs if message.severity == "error"]
    due = errors[:1] if any("syntax-error" in each.codes for each in errors) else errors or theirs
    lacking = [message for message in due if not any(match(message, each) for each in diagnostics)]
    loud = [each for each in diagnostics if each.severity in ("error", "warning") or each.code == "deprecated"]
    extra = [
        each
        for each in loud
        if not is_refused and each.code not in _NOT_BISONS and not any(match(message, each) for message in theirs)
    ]
    return [*lacking, *extra]
