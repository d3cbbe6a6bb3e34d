"""A part that is long, deep or one of many is read as a small one is, or else gramlens says where it stopped."""

import lark
import pytest

from support import bison
from support.flex import flex
from support.screens import document


def codes(text, name, beside=None, **settings):
    return [each.code for each in document(text, name, beside, **settings).diagnostics()]


def loud(text, name, beside=None):
    return [each.code for each in document(text, name, beside).diagnostics() if each.severity in ("error", "warning")]


CROWD = {f"A{number}.g4": f"grammar A{number}; s: 'a';" for number in range(250)}


def test_an_importer_is_found_among_many_grammars():
    beside = CROWD | {"Main.g4": "grammar Main; import /* v1.2 */ Part; s: part EOF; rest: 'r';"}
    assert loud("parser grammar Part; part: rest;", "Part.g4", beside) == []


def test_a_whole_grammar_among_many_says_that_not_all_were_read():
    assert "limit-reached" in codes("grammar Z; s: 'a' EOF;", "Z.g4", CROWD)
    assert codes("grammar Z; s: 'a' EOF;", "Z.g4", dict(list(CROWD.items())[:100])) == []


def test_the_search_for_dead_alternatives_says_where_it_stopped():
    rules = "".join(f"r{number}: x 'b' | 'a' 'b';\n" for number in range(300))
    assert "limit-reached" in codes(f"grammar G;\n{rules}x: 'a';", "G.g4", limits={"search-steps": 20})


def test_a_long_assignment_in_antlr_code():
    assert loud(f"grammar G; s: a='a' {{ $a = {'1 + ' * 600}1; }} EOF;", "G.g4")


@pytest.mark.parametrize("tag", ["a<" * 20 + "b" + ">" * 20, "t" * 2100])
def test_a_deep_or_long_type(tag):
    use = "" if "<" in tag else f"$<{tag}>1;"
    text = f"%token <{tag}> A\n%%\ns: A {{ {use} }} ;\n"
    assert bison.report(text).accepted
    assert loud(text, "g.y") == []


def test_go_after_a_long_licence():
    assert loud("// licence\n" * 600 + "%{\npackage main\n%}\n%%\ns: 'a' { x := `}` } ;\n", "g.y") == []


def test_a_fragment_is_recognised_among_many_files():
    beside = {f"a{number}.y": "" for number in range(60)} | {"main.y": "m4_include(part.y)"}
    assert codes("s: 'a' ;\n", "part.y", beside) == ["other-tool"]


def test_a_long_comment_in_a_flex_pattern(tmp_path):
    text = f"%%\n(?x: a /* {'( ' * 1100}*/ b) ;\n"
    assert flex(text, tmp_path).returncode == 0
    assert loud(text, "s.l") == []


def test_a_token_that_none_of_many_headers_declares():
    beside = {f"h{number}.h": "" for number in range(60)}
    includes = "".join(f'#include "{name}"\n' for name in (*beside, "g.tab.h"))
    beside["g.y"] = "%token A\n%%\ns: A ;\n"
    assert loud(f"%{{\n{includes}%}}\n%%\na return A;\nb return B;\n", "s.l", beside) == ["undeclared-token"]


@pytest.mark.parametrize(("rule", "said"), [("(a|b)*a(a|b){6}/c+", "trailing context"), ("x*/(a|b)*a(a|b){6}", "loop")])
def test_flex_checks_say_that_they_gave_up(rule, said):
    found = document(f"%%\n{rule} ;\n", "s.l", limits={"scanner-states": 100}).diagnostics()
    assert any(each.code == "limit-reached" and said in each.message for each in found)


def test_a_long_verbose_pattern_in_lark():
    text = "start: A\nA: /a\n" + "  # a remark\n" * 300 + "/x\n"
    lark.Lark(text)
    assert loud(text, "g.lark") == []


@pytest.mark.parametrize(
    "text",
    [
        "start: " + " ".join(f'["{letter}"]' for letter in "abcdefghijklm"),
        'start: A\nA: "x" (' + " | ".join(f'"{"w" * 200}{number}"' for number in range(110)) + ")",
    ],
    ids=["alternative", "terminal"],
)
def test_lark_checks_say_that_they_gave_up(text):
    found = document(text + "\n", "g.lark").diagnostics()
    assert any(each.code == "limit-reached" and each.severity == "hint" for each in found)


def test_many_doubts_say_that_not_all_are_shown():
    text = "".join(f"S{number} → a S{number + 1} | a-z\n" for number in range(210))
    assert any("first 200" in each.message for each in document(text).diagnostics())
