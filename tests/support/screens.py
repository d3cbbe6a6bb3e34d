"""Tests that read like the user's screen: a line of `^^^ code` under a source line draws a diagnostic."""

import re
from textwrap import dedent

from grammar_core.base.file_resolver import FileResolver
from grammar_core.base.lines import Lines
from grammar_core.fixes.engine.application import apply_fix
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings

_DRAWN = re.compile(r"( *)(\^+) ([a-z0-9-]+)(?:: (.*))?")


def document(text, name="g.grammar", beside=None, **settings):
    """`beside` has the other files of its folder, by name."""
    files = {f"/project/{each}": its for each, its in (beside or {}).items()} | {"/project/": (*(beside or ()),)}
    resolver = FileResolver(f"/project/{name}", files.get)
    return Document(dedent(text).lstrip("\n"), name, Settings().updated(settings, "/project")[0], None, resolver)


def check(screen, name="g.grammar", hints=True, **settings):
    """The text has exactly the diagnostics drawn in it. After a colon may come a part of the message."""
    source, drawn, parts = [], [], []
    for line in dedent(screen).lstrip("\n").splitlines(keepends=True):
        if mark := _DRAWN.fullmatch(line.rstrip("\n")):
            drawn.append((len(source), len(mark[1]) + 1, len(mark[1] + mark[2]) + 1, mark[3]))
            parts.append(mark[4] or "")
        else:
            source.append(line)
    checked = document("".join(source), name, **settings)
    lines, found = Lines(checked.text), []
    for each in checked.diagnostics():
        if hints or each.severity != "hint":
            line, column, end_line, end_column = lines.range_from_one(each.place)
            found.append(
                ((line, column, end_column if end_line == line else len(lines.line(line - 1)) + 1, each.code), each)
            )
    assert sorted(place for place, _ in found) == sorted(drawn), [each.message for _, each in found]
    for place, part in zip(drawn, parts, strict=True):
        assert any(part in f"{each.severity} {each.message}" for at, each in found if at == place), found
    return checked


def fixed(fix, before, name="g.grammar", rule=None, **settings):
    result = apply_fix(document(before, name, **settings), fix, rule)
    assert not [offer.outcome.refusal for offer in result.refused]
    return result.document.text


def check_fix(fix, before, after, name="g.grammar", rule=None, **settings):
    assert fixed(fix, before, name, rule, **settings) == dedent(after).lstrip("\n")


def check_refused(fix, before, reason, name="g.y", rule=None, **settings):
    original = document(before, name, **settings)
    result = apply_fix(original, fix, rule)
    assert result.document.text == original.text
    assert reason in result.refused[0].outcome.refusal
