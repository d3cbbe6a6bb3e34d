"""A scan follows a macro that changes the start condition."""

import pytest

from grammar_core.project.running import run_text
from grammar_core.project.scanning import scan_text
from support.screens import document

SCANNER = """\
%option stack
%x STRING
%{{
{definitions}
%}}
%%
\\" {{ {opening}; return QUOTE; }}
[a-z]+ return NAME;
<STRING>\\" {{ {closing}; return QUOTE; }}
<STRING>[a-z]+ return TEXT;
"""


def tokens(definitions, opening, closing):
    scanner = document(SCANNER.format(definitions=definitions, opening=opening, closing=closing), "s.l")
    return " ".join(step.rule for step in scan_text(scanner, '"a"b').steps)


@pytest.mark.parametrize(
    ("definitions", "opening", "closing"),
    [
        ("#define PUSH(s) yy_push_state(s, yyscanner)\n#define POP() yy_pop_state(yyscanner)", "PUSH(STRING)", "POP()"),
        ("# define ENTER( s ) BEGIN(s);\n#define LEAVE BEGIN INITIAL", "ENTER (STRING)", "LEAVE"),
    ],
)
def test_a_macro_switches_as_its_body_does(definitions, opening, closing):
    assert tokens(definitions, opening, closing) == "QUOTE TEXT QUOTE NAME"


def test_a_macro_with_two_definitions_is_not_guessed_at():
    assert "TEXT" not in tokens("#define GO(s) BEGIN(s)\n#define GO(s) note(s)", "GO(STRING)", "GO(INITIAL)")


def test_a_rejection_says_that_a_switch_under_a_test_was_not_followed():
    scanner = SCANNER.format(definitions="", opening="if (deep) BEGIN(STRING)", closing="BEGIN(INITIAL)")
    grammar = document(
        "%token QUOTE TEXT NAME\n%%\ns: QUOTE TEXT QUOTE | NAME ;\n", "s.y", beside={"s.l": scanner, "s.y": ""}
    )
    assert "may change the start condition" in run_text(grammar, '"a"').caveats[0]
    assert not run_text(grammar, "a").caveats
