"""A lost `;` or `:` is put back as the file writes it."""

import pytest

from support.screens import fixed

TALL = """\
grammar G;
list
    : item+ EOF // all of it
    ;
item
    : A # One
    | B # Other
    ;
A: 'a';
B: 'b' -> channel(HIDDEN); // not seen
"""


@pytest.mark.parametrize(
    ("whole", "broken"),
    [
        ("all of it\n    ;", "all of it"),
        ("# Other\n    ;", "# Other"),
        ("A: 'a';", "A: 'a'"),
        ("(HIDDEN);", "(HIDDEN)"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_semicolon_stands_where_the_others_do(whole, broken, newline):
    text = TALL.replace(whole, broken).replace("\n", newline)
    assert fixed("mend-punctuation", text, "G.g4") == TALL.replace("\n", newline)


def test_a_colon_follows_the_name():
    assert fixed("mend-punctuation", "grammar G;\ns 'a' EOF ;\n", "G.g4") == "grammar G;\ns : 'a' EOF ;\n"
