"""Seeded random scanners, judged and run by flex itself."""

from random import Random

import pytest

from grammar_core.automata.munch import scan
from grammar_core.base.lines import Lines
from support import flex
from support.screens import document
from support.tools import run

MAIN = '%%\nint main(void) { for (int rule; (rule = yylex());) printf("%d %d\\n", rule, (int) yyleng); }\n'


def random_scanner(random, trailing):
    lines = ["%option noyywrap" + random.choice(["", " caseless", " nodefault"]), "%x X", "%s S"]
    lines += [f"D {flex.random_pattern(random, 2)}|c", "%%"]
    for number in range(1, random.randint(3, 9)):
        pattern = random.choice([flex.random_pattern(random, random.randint(0, 3))] * 5 + ["{D}", '"aB"', "(?i:A{D})"])
        pattern = random.choice([""] * 5 + ["^"]) + pattern + random.choice([""] * 6 + trailing)
        prefix = random.choice([""] * 5 + ["<X>", "<S>", "<*>", "<INITIAL,X>"])
        switch = random.choice([""] * 4 + ["BEGIN(X); ", "BEGIN S; ", "BEGIN(INITIAL); "])
        lines.append(f"{prefix}{pattern} {{ {switch}return {number}; }}")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("seed", range(150))
def test_the_same_rules_can_never_match(seed, tmp_path):
    text = random_scanner(Random(seed), ["$", "/b", "/a+"])
    done, found = flex.flex(text, tmp_path), document(text, "s.l").diagnostics()
    lines = [Lines(text).range_from_one(each.place)[0] for each in found if each.code == "shadowed-token"]
    assert lines == flex.unmatchable_lines(done), text
    is_uncovered = any(each.code == "uncovered-input" and each.severity == "warning" for each in found)
    assert is_uncovered == ("default rule can be matched" in done.stderr), text


@pytest.mark.parametrize("seed", range(15))
def test_the_same_tokens_come_out(seed, tmp_path):
    random = Random(seed)
    text = random_scanner(random, []) + "<*>c/ab* return 98;\n<*>.|\\n return 99;\n"
    program, checked = flex.build(text + MAIN, tmp_path), document(text, "s.l")
    effects = checked.source.effects
    for _ in range(10):
        given = "".join(random.choices("aaabbcAB\n", k=30))
        matches = scan(checked.analysis.patterns, effects, given)
        ours = [f"{effects[match.rule].tokens[0]} {len(match.text)}" for match in matches]
        assert ours == run(program, input=given).stdout.splitlines(), (text, given)


@pytest.mark.parametrize(
    "text",
    [
        '%top{\n#include <a.h> /* { } */\n}\n%option 8bit prefix="p" noyy_top_state\n%p 3000\n%%\na ;\n',
        "%Start A B\n%%\n<A>{\n<B>{\n  a |\n  b { x = '}'; /* } */\n  }\n}\n}\n<<EOF>> return 0;\n",
        " int x;\n/* two\nlines */\n%%\n  int y;\n%{\nint z;\n%}\na %{ } %}\n  /* c\n d */\n  b ;\n%%\n{ '",
        '%%\n[[:alpha:]]{-}[aeiou]{+}[0-9] ;\n[]a][^]][a-][-a] ;\n"a\\"b"\\ \\x41\\101 ;\n[[:^digit:]] ;\n',
        "%%\n(?isx: a b /* c */\n | d )(?#why)(?-i:e) ;\n",
        "A ^a\nB b$\nBAD a(\n%%\n{A} ;\n{B} ;\nx$y^ ;\n",
        "%%\r\na\r\nb\t{\r\n}\r\n%%\r\n",
        "%x A\n%%\n<A,\n INITIAL>a ;\n<A>{ /* why */\nb ;\n}\n",
        "%%\n",
        "%%\n<A>a ;\n",
        "%%\na( ;\n",
        "%%\na) ;\n",
        "%%\n[a ;\n",
        "%%\n[z-a] ;\n",
        '%%\n"a ;\n',
        "%%\na| ;\n",
        "%%\n() ;\n",
        "%%\n*a ;\n",
        "%%\na{2,1} ;\n",
        "%%\na{0} ;\n",
        "%%\na/b/c ;\n",
        "%%\n(a/b) ;\n",
        "%%\n{A} ;\n",
        "%%\n[[:nope:]] ;\n",
        "%%\na {\n",
        "%%\na ;\n/* no */\n",
        "%x A\n%%\n<A>{\na ;\n",
        "A a\nA b\n%%\n",
        "A\n%%\n",
        "A a b\n%%\n{A} ;\n",
        "%option nosuch\n%%\n",
        "%token A\n%%\n",
        "// no\n%%\n",
        "A a\n",
    ],
)
def test_an_error_is_just_what_flex_refuses(text, tmp_path):
    errors = [each.message for each in document("/**/\n" + text, "s.l").diagnostics() if each.severity == "error"]
    assert bool(errors) == bool(flex.flex("/**/\n" + text, tmp_path).returncode), errors
    assert len(errors) <= 1
