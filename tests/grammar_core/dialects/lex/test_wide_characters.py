"""Characters of several bytes in flex's patterns, against compiled scanners and Python's `re`."""

import re
from random import Random

import pytest

from grammar_core.automata.munch import scan
from support import flex
from support.screens import check, document, fixed
from support.tools import run

PATTERNS = ["é+", "aé?", "aé*b", "é{2}", "€{1,2}", "😀+", "\\é+", "(?i:é)+", "(?x:é +)", '"é"+', "(é)+", "{E}+"]
PATTERNS += ["[éa]+", "[^é]", "[à-ü]+"]
MAIN = """%%
int main(int count, char **words) {
  for (int word = 2; word < count; word++) {
    yy_scan_string(words[word]);
    BEGIN(atoi(words[1]));
    for (int token; (token = yylex()); ) printf("%d ", token);
    puts("");
  }
}
"""


def scanner(rules):
    return "%option noyywrap\nE é\n" + rules + "<*>.|\\n return 2;\n"


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    """Each pattern has a start condition of its own, so that one compilation serves all."""
    conditions = "".join(f"%x C{number}\n" for number in range(len(PATTERNS)))
    rules = "".join(f"<C{number}>{pattern} return 1;\n" for number, pattern in enumerate(PATTERNS))
    return flex.build(scanner(f"{conditions}%%\n{rules}") + MAIN, tmp_path_factory.mktemp("wide"))


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_scan_gives_the_tokens_of_the_compiled_scanner(program, pattern):
    random, checked = Random(pattern), document(scanner(f"%%\n{pattern} return 1;\n"), "s.l")
    inputs = ["".join(random.choices(["a", "b", "é", "éé", "è", "©", "€", "€€", "😀"], k=12)) for _ in range(10)]
    effects = checked.source.effects
    ours = [
        [effects[each.rule].tokens[0] for each in scan(checked.analysis.patterns, effects, text)] for text in inputs
    ]
    assert ours == [line.split() for line in run(program, PATTERNS.index(pattern) + 1, *inputs).stdout.splitlines()]


def test_the_notes_and_no_false_shadow():
    screen = """
        D é?
          ^ split-character: information In UTF-8, `é` is 2 bytes, and `?` applies only to the last
        %%
        é+ return 1;
        ^ split-character
        éé return 2;
        x{D}"ü"+(ö)*ä return 3;
        y[^€] return 4;
         ^^^^ split-character: 3 bytes, and this class leaves out
        """
    check(screen, "s.l", hints=False)
    check("%option posix-compat\n%%\né{2} ;\n", "s.l", hints=False)


@pytest.mark.parametrize(
    "members", ["é", "é^a-c", "]é-", "à-ü", "α-ω€", "¡-😀", "一-龥", "\u07ff-\u0801", "é\xa0", "\\]ü\\n"]
)
def test_a_mended_class_matches_just_its_characters(members):
    mended = document(fixed("keep-character-whole", f"%%\n[{members}] return 1;\n", "s.l"), "s.l")
    assert [each.code for each in mended.diagnostics() if each.severity != "hint"] == []
    near = {ord(each) + step for each in members + "\u0800\U00010000" for step in range(-65, 66)}
    for character in (chr(point) for point in near if point > 0):
        first, *rest = scan(mended.analysis.patterns, mended.source.effects, character)
        assert (first.rule == 0 and not rest) == bool(re.fullmatch(f"[{members}]", character)), ascii(character)


@pytest.mark.parametrize("pattern", ["[^é]", "[a-é]", "[a-zé]{-}[b]"])
def test_no_fix_where_alternatives_would_not_do(pattern):
    assert fixed("keep-character-whole", f"%%\n{pattern} ;\n", "s.l") == f"%%\n{pattern} ;\n"
