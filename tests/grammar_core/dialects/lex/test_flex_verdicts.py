"""An error is what flex refuses, and a warning is what it warns of."""

from itertools import combinations
from random import Random

import pytest

from support import flex
from support.screens import document
from support.slips import slips
from support.tools import ROOT, run

EXAMPLE = (ROOT / "examples/statements.l").read_text("utf-8")
OPTIONS = "c++ reentrant bison-locations lex-compat full fast meta-ecs interactive nobatch reject array".split()  # noqa: SIM905


def agreed(text, folder):
    """The errors and warnings, once they are seen to come to flex's own verdict."""
    done = flex.flex(text, folder)
    found = [each for each in document(text, "s.l").diagnostics() if each.severity in ("error", "warning")]
    ours = min((each.severity for each in found), default=None)
    theirs = "error" if done.returncode else "warning" if done.stderr else None
    assert ours == theirs, (text, done.stderr, [each.message for each in found])
    return found


def test_random_slips_in_the_example(tmp_path):
    counts = [len(agreed(text, tmp_path)) for text in slips(EXAMPLE, 1, 120)]
    assert counts.count(1) > 25
    assert sum(count > 1 for count in counts) < 6


@pytest.mark.parametrize("options", [" ".join(pair) for pair in combinations(OPTIONS, 2)])
def test_each_pair_of_options(options, tmp_path):
    assert len(agreed(f"%option {options}\n%%\na ;\n", tmp_path)) <= 1


@pytest.mark.parametrize(
    "text",
    [
        "%x\n%%\n",
        "%x A, B\n%%\n",
        "%x A /* why */\n%%\n",
        "%x 1A\n%%\n",
        "%x A A\n%%\n",
        "%s INITIAL\n%%\n",
        "%option noyywrap // why\n%%\n",
        "%option prefix=p\n%%\n",
        "%option prefix\n%%\n",
        '%option prefix="a["\n%%\n',
        '%option prefix = "p" no yywrap\n%pointers\n%%\n',
        '%option debug="x"\n%%\n',
        "%option yylmax=3\n%%\n",
        "%options noyywrap\n%%\n",
        '%option yyclass="L"\n%%\n',
        '%option yyclass="L" c++\n%%\n',
        "%top{ int x; }\n%%\n",
        "%top\n{\n}\n%%\n",
        "/* why */ D a\n%%\n",
        "%option 7bit\n%%\n\\xe9 ;\n",
        "%option full\n%%\n[^\\xe9] ;\n",
        "%option full ecs\n%%\n\\xe9 ;\n",
        "%option full\n%%\na REJECT;\nb REJECT;\n",
        "%option fast\n%%\na+/b+ ;\n",
        "%option caseless\n%%\n[A-z] ;\n",
        "%option caseless\n%%\n[@-_] ;\n",
        "%option caseless\nD [A-z]\n%%\n[ -~] ;\n",
        "%%\n(?i:[[:^lower:]a]) ;\n",
        "%option lex-compat\n%%\n(?i:a) ;\n",
        "%option nowarn nodefault\n%%\na ;\na ;\n",
        "%%\na ;\na ;\nb REJECT;\n",
        "D {D}{E}\n%%\na ;\n",
        "%x A B\n%%\n<A, B>a ;\n",
        "%x A\n%%\n<A,A>a ;\n",
        "%x A\n%%\n<*>{\n<A>a ;\n}\n",
        "%x A\n%%\n<A> a ;\n",
        "%x A\n%%\n<A> a ;\nb ;\n",
        "%x A\n%%\n<A> {\na ;\n}\n",
        "%x A\n%%\n<A><<EOF>> ;\n<A><<EOF>> ;\n",
        "%%\n<A>a ;\n<A>b ;\n",
        "%%\n{D} ;\n{D}+ ;\n",
        "%%\na |\nb/c ;\n",
        "%%\na |\nb+/c+ ;\n",
        "%%\n^ ;\n",
        "%%\na{0,} ;\n",
        "%%\n[a]{-}b ;\n",
        "%%\na f(); // it's done\n",
        "%%\na { f(); // it's done\n}\n",
        "%%\na ;",
        "%%\na\n{\nx;\n}\n",
        "%%\na\n{\nf();\ng();\n}\n",
        "%%\na\n  f();\n  g();\n}\n",
        "#include <a.h>\nint n;\n#define N 1\n%}\n%%\n",
        "%{\n#include <a.h>\nint n;\n*p = 1;\n%%\n",
        '"a" return 1;\n"b" return 2;\n%%\nint main()\n{\n  yylex();\n}\n',
        "%%\na ;\n/* why */\nint main()\n{\n  yylex();\n}\n",
    ],
)
def test_one_mistake_is_one_squiggle(text, tmp_path):
    assert len(agreed(text, tmp_path)) <= 1


def test_the_same_trailing_context_is_dangerous(tmp_path):
    random, dangers = Random(1), 0
    for _ in range(100):
        text = f"%%\n{flex.random_pattern(random, 2)}/{flex.random_pattern(random, 2)} ;\n"
        if "{" in text.partition("/")[2]:  # flex's verdict then depends on how it copies states
            continue
        is_dangerous = "dangerous" in flex.flex(text, tmp_path).stderr
        assert any(each.code == "trailing-context" for each in document(text, "s.l").diagnostics()) == is_dangerous, (
            text
        )
        dangers += is_dangerous
    assert dangers > 5


WATCHED = """%option noyywrap
%{
static int steps;
#define YY_USER_ACTION if (++steps > 50) return 1;
%}
%x X
%%
RULES
%%
int main(void) {
  char line[9];
  while (scanf("%8s", line) == 1) {
    for (char *sign = line; *sign; sign++) if (*sign == 'n') *sign = '\\n';
    steps = 0; BEGIN(INITIAL); yy_scan_string(line);
    if (yylex()) return 1;
  }
}
"""


@pytest.mark.parametrize(
    "rules",
    [
        "a*$ ;",
        "a+$ ;",
        "a* ;",
        "\\n ;\na*$ ;",
        "^\\n ;\na*$ ;",
        "^a*$ ECHO;",
        "a?/b ;",
        "b ;\na?/b|c ;",
        "[bc] ;\na?/b|c ;",
        "b*/b+ ;",
        "a*/b+ ;",
        "a*/b BEGIN(X);\n<X>b BEGIN(INITIAL);",
        "a*/b BEGIN(INITIAL);",
        "a*/b input();",
    ],
)
def test_a_loop_is_reported_if_the_real_scanner_has_one(rules, tmp_path):
    text = WATCHED.replace("RULES", rules)
    inputs = " ".join(first + second for first in "abcn" for second in ("", *"abcn"))
    loops = run(flex.build(text, tmp_path), input=inputs, check=False).returncode == 1
    assert any(each.code == "empty-match" for each in document(text, "s.l").diagnostics()) == loops
