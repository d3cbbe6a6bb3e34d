"""Every message has a first line that stands alone, and no markup where it is shown as plain text."""

from pathlib import Path

import lark
import pytest

from gramlens.views.manual import page_of_code
from gramlens.views.messages import whole_message
from gramlens.views.plain import without_markup
from grammar_core.base.first_line import with_short_first_line
from grammar_core.dialects.catalogue import all_codes
from support import bison
from support.screens import check, document
from support.slips import slips
from support.tools import EXAMPLES
from test_manual import FILES, fences

REAL = [*EXAMPLES, *bison.EXAMPLES[::3], *sorted(Path(lark.__file__).parent.glob("grammars/*.lark"))]


def assert_readable(checked):
    diagnostics = checked.diagnostics()
    for each in [*diagnostics, *(grouped.shown for grouped in checked.reporter.grouped(diagnostics))]:
        plain = whole_message(each)
        assert len(each.message.split("\n")[0]) < 100, each.message
        assert len(plain.split("\n")[0]) < 100, plain
        assert "`" in checked.text or "`" not in plain, plain
    return len(diagnostics)


@pytest.mark.parametrize("code", all_codes())
def test_the_manuals_examples(code):
    for language, screen in fences(page_of_code(code)):
        others = {each: "off" for each in all_codes() if f"^ {each}" not in screen}
        assert assert_readable(check(screen, FILES[language], severity=others))


@pytest.mark.parametrize("path", REAL, ids=lambda path: path.name)
def test_real_files_with_a_slip(path):
    text = path.read_text("utf-8")
    assert sum(assert_readable(document(each, path.name)) for each in (text, *slips(text, path.name, 12)))


@pytest.mark.parametrize("method", ["ll1", "lalr", "operator"])
def test_long_names(method):
    text = "%token T U\n%%\ns: s T s | s s | s U | a | b | oops ;\na: T | ;\nb: T | b ;\nlost: lost ;\n"
    for name in ("T", "U", "s", "a", "b", "oops", "lost"):
        text = text.replace(f" {name} ", f" {name * 90} ").replace(f"\n{name}:", f"\n{name * 90}:")
    assert assert_readable(document(text, "g.y", method=method)) > 4


def test_a_line_breaks_after_a_sentence_or_a_clause_and_never_in_code():
    name, guess = f"`{'n' * 60}`", "g" * 20
    broken = with_short_first_line(f"{name} has no rule. Did you mean `{guess}`?")
    assert broken == f"{name} has no rule.\nDid you mean `{guess}`?"
    assert with_short_first_line(f"{name} can never match: the rule `a: b. C` comes first.") == (
        f"{name} can never match.\nThe rule `a: b. C` comes first."
    )


def test_a_line_that_cannot_break_is_abridged_and_then_given_whole():
    message = f"`{'n' * 90}` is never used."
    assert with_short_first_line(message) == f"`{'n' * 39}…` is never used.\n{message}"


def test_a_backtick_of_the_grammar_stays():
    assert without_markup("`'`'` and `a '`' b` and `\"if\"`") == "'`' and ‘a '`' b’ and \"if\""
