"""An option's value may be code, with any character in it."""

from support import antlr
from support.screens import document

TAGS = [
    '<fail={"a > b"}>',
    '<fail={"must be > 0; can\'t be less"}>',
    '<fail={a < b ? "}" : "{"}>',
    "<fail={f(() -> { if (a) { b(); } })}>",
    "<fail={'>' /* } */}>",
    "<fail='a > b'>",
    "<fail='a' /* > ; */>",
    "<fail='a' // >\n>",
    '<fail={"' + "long " * 200 + '"}>',
    "<fail={" + "long " * 200 + "}, p=1>",
    '<fail="a > b">',
    '<fail={"a"}',
    '<fail={"a">',
    "<fail={a} {b}>",
    "<fail=a > b>",
]
TEXTS = [f"grammar G;\ns : {{ok}}?{tag} 'a' EOF ;\n" for tag in TAGS] + [
    f"grammar G;\noptions {{ superClass = {value}; }}\ns : 'a' EOF ;\n" for value in ('{"}"}', "{{{a}}}", "{a")
]


def test_we_refuse_just_what_antlr_does():
    builds = [verdict.builds for verdict in antlr.judge(TEXTS)]
    assert builds.count(True) > 8
    assert builds.count(False) > 4
    for text, is_built in zip(TEXTS, builds, strict=True):
        assert all(each.severity != "error" for each in document(text, "G.g4").diagnostics()) == is_built, text
