"""Where ANTLR's imports are found, and which it refuses."""

import pytest

from gramlens.files import look_on_disk
from grammar_core.base.file_resolver import FileResolver
from grammar_core.project.document import Document
from support import antlr
from support.screens import document

WORDS = "lexer grammar Words; W : [a-z]+ ;"
CASES = [
    ("parser grammar G; import Words; s : W ;", WORDS, 111, "error", "tokenVocab = Words"),
    ("lexer grammar G; import Words; A : 'A' ;", "grammar Words; s : 'a' ;", 111, "error", "a combined grammar"),
    ("grammar G; import GLexer; s : W ;", WORDS.replace("Words", "GLexer"), 113, "error", "generates a class"),
    ("grammar G; import Words; s : W ;", f"{WORDS} mode M; X : 'X' ;", 120, "error", "has modes"),
    ("grammar G; import Words; s : W ;", WORDS.replace("+ ;", "+ ( ;"), 50, "error", "syntax error"),
    (
        "grammar G; import Words; s : W ;",
        WORDS.replace("W :", "options { superClass = B; } W :"),
        109,
        "warning",
        "`superClass`",
    ),
]


def test_an_import_that_antlr_objects_to_gets_one_diagnostic():
    projects = [{"G.g4": text, antlr.file_name(other): other} for text, other, *_ in CASES]
    for files, verdict, (text, _, number, severity, said) in zip(projects, antlr.judge(projects), CASES, strict=True):
        found = document(text, "G.g4", files, severity={"unused-token": "off"}).diagnostics()
        assert [(each.code, each.severity, said in each.message) for each in found] == [("bad-import", severity, True)]
        assert number in verdict.codes


def codes_on_disk(path):
    resolver = FileResolver(path.as_posix(), look_on_disk)
    return [each.code for each in Document(path.read_text(), path.name, resolver=resolver).diagnostics()]


@pytest.mark.parametrize(
    ("root", "library"), [("src/main/antlr4", "imports"), ("src/main/antlr", "."), ("src/test/antlr", "imports")]
)
def test_the_folders_of_maven_and_gradle(tmp_path, root, library):
    main, words = tmp_path / root / "org/demo/Demo.g4", tmp_path / root / library / "Words.g4"
    for path, text in ((main, "grammar Demo; import Words; top : W itme EOF ;"), (words, WORDS)):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    assert codes_on_disk(main) == ["undefined-symbol"]


def test_a_file_in_the_folder_of_imports_is_judged_with_its_importer(tmp_path):
    root = tmp_path / "src/main/antlr4"
    main, part = root / "org/demo/Demo.g4", root / "imports/Part.g4"
    for path, text in (
        (main, "grammar Demo; import Part; top : list EOF ; item : W ; W : [a-z]+ ;"),
        (part, "parser grammar Part; list : item+ ;"),
    ):
        path.parent.mkdir(parents=True)
        path.write_text(text)
    assert codes_on_disk(part) == []
