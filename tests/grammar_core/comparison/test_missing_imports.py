"""A version without one of its imports gets no verdict."""

import pytest

from grammar_core.base.budget import Limits
from grammar_core.base.file_resolver import FileResolver
from grammar_core.comparison.compare import compare
from grammar_core.comparison.results import CannotCompare
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings

LEXER = "lexer grammar L;\nSEMI : ';' ;\n"
CASES = {
    "vocabulary": ("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ns : SEMI ';' EOF ;\n", {"L.g4": LEXER}),
    "import": ("P.g4", "grammar P;\nimport Q;\ns : t EOF ;\n", {"Q.g4": "parser grammar Q;\nt : 'x' ;\n"}),
    "import of an import": (
        "P.g4",
        "grammar P;\nimport Q;\ns : t EOF ;\n",
        {"Q.g4": "parser grammar Q;\nimport R;\n", "R.g4": "parser grammar R;\nt : 'x' ;\n"},
    ),
    "silenced": (
        "P.g4",
        "// gramlens: ignore-file[bad-import]\ngrammar P;\nimport L;\ns : SEMI EOF ;\n",
        {"L.g4": LEXER},
    ),
    "lark, import of an import": (
        "p.lark",
        "start: t\n%import .q.t\n",
        {"q.lark": "t: u\n%import .r.u\n", "r.lark": 'u: "x"\n'},
    ),
    "lark": ("p.lark", "start: t\n%import .q.t\n", {"q.lark": 't: "x"\n'}),
}


def version(folder, name, text, others):
    files = {f"/{folder}/{each}": content for each, content in others.items()}
    return Document(text, f"{folder}/{name}", resolver=FileResolver(f"/{folder}/{name}", files.get))


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(
    ("lacking", "who"),
    [(["old"], "The old version lacks"), (["new"], "The new version lacks"), (["old", "new"], "Both versions lack")],
)
def test_the_refusal_names_the_import_and_the_version(case, lacking, who):
    name, text, others = CASES[case]
    *kept, missing = others
    old, new = (
        version(age, name, text, {each: others[each] for each in (kept if age in lacking else others)})
        for age in ("old", "new")
    )
    with pytest.raises(CannotCompare, match=rf"^{lacking[0]}/{name}:\d+:\d+: {who} an import.*`{missing}`") as refusal:
        compare(old, new)
    assert "not checked" not in str(refusal.value)
    assert any("not checked" in each.message for one in (old, new) for each in one.source.problems)


@pytest.mark.parametrize("case", CASES)
def test_an_import_with_a_syntax_error_is_not_said_to_be_lacking(case):
    name, text, others = CASES[case]
    broken = {each: content + "( (\n" for each, content in others.items()}
    with pytest.raises(CannotCompare, match=r"The new version has a broken import.*has a syntax error"):
        compare(version("old", name, text, others), version("new", name, text, broken))


@pytest.mark.parametrize("case", CASES)
def test_with_all_imports_there_is_a_verdict(case):
    assert compare(version("old", *CASES[case]), version("new", *CASES[case])).verdict == "same"


def test_imports_that_go_round_are_all_there():
    files = "P.g4", "grammar P;\nimport Q;\ns : t EOF ;\n", {"Q.g4": "parser grammar Q;\nimport P;\nt : 'x' ;\n"}
    assert compare(version("old", *files), version("new", *files)).verdict == "same"


def test_an_import_that_is_too_large_to_read_is_lacking():
    files = {"lib.lark": "".join(f'T{number}: "t{number}"\n' for number in range(201))}
    settings = Settings(limits=Limits(nesting=1))
    large = Document("start: T1\n%import .lib.T1\n", "g.lark", settings, None, FileResolver("g.lark", files.get))
    with pytest.raises(CannotCompare, match="too many definitions"):
        compare(large, large)
