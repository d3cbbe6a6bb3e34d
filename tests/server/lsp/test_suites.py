"""Listing and running a grammar's tests, their coverage, and keeping a gap."""

import ast
import asyncio
import json

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcRequestCancelled

from support.client import running, until

GRAMMAR = """\
// gramlens: accepts a=1;
// gramlens: rejects b=2;
grammar G;
top : stmt+ EOF ;
stmt : ID '=' NUM ';'
     | /* 𝒳 */ 'print' ID? ';'
     | ID NL ID
     ;
spare : NUM ;
ID : [a-z]+ ;
NUM : [0-9]+ ;
NL : '\\n' ;
WS : ' ' -> skip ;
"""
FILES = {
    "G.g4": GRAMMAR,
    "gramlens.toml": '[[inputs]]\ngrammar = "G.g4"\naccepts = ["in/*.txt"]\nrejects = ["in/bad*"]\n',
    "in/bad.txt": "=",
    "in/broken.txt": "a=1;b==",
    "in/good.txt": "x=2;",
    "in/good.txt.tree": "(top (stmt x = 3 ;) <EOF>)",
}


@pytest.fixture
def uri(tmp_path):
    (tmp_path / "in").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, "utf-8")
    return (tmp_path / "G.g4").as_uri()


async def ask(editor, command, *arguments):
    call = types.ExecuteCommandParams(f"gramlens.server.{command}", list(arguments))
    return await editor.client.workspace_execute_command_async(call)


def sent(editor, name):
    return [params for its_name, params in editor.testing if its_name == name]


def results(editor):
    return {result.id: result for news in sent(editor, "testResults") for result in news.results}


def gaps(coverage):
    return [part for file in coverage["files"] for part in file["parts"] if part["gap"]]


def apply_edits_to(buffer):
    @buffer.client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        buffer.apply(params.edit)
        return types.ApplyWorkspaceEditResult(True)


async def choose(buffer, title, context):
    command = next(action for action in await buffer.actions(context) if title in action.title).command
    command = ast.literal_eval(command)  # lsprotocol takes any action with a command for a `Command`
    return await ask(buffer.editor, command["command"].removeprefix("gramlens.server."), *command["arguments"])


async def test_the_tests_of_a_closed_grammar_are_listed_and_run(editor, uri, tmp_path):
    (tmp_path / "untested.y").write_text("%%\ns: 'a' ;\n")
    assert await ask(editor, "testedGrammars") == [uri]
    tests = {test["label"]: test for test in (await ask(editor, "tests", uri))["tests"]}
    assert list(tests) == ["accepts a=1;", "rejects b=2;", "in/bad.txt", "in/broken.txt", "in/good.txt"]
    assert tests["rejects b=2;"]["range"]["start"] == {"line": 1, "character": 13}
    assert [label for label, test in tests.items() if test["hasTree"]] == ["in/good.txt"]

    answer = await ask(editor, "runTests", uri, {"run": "first"})
    assert (answer["summary"], answer["coverage"]) == ("2 of 5 tests passed, 3 failed", None)
    by_label = {label: results(editor)[test["id"]] for label, test in tests.items()}
    assert [result.outcome for result in by_label.values()] == ["passed", "failed", "passed", "failed", "failed"]
    place = by_label["in/broken.txt"].location
    assert (place.uri, place.range.start.character) == ((tmp_path / "in/broken.txt").as_uri(), 6)
    assert (by_label["in/good.txt"].expected, by_label["in/good.txt"].actual) == ("(stmt x = 3 ;)", "(stmt x = 2 ;)")
    assert sent(editor, "testing")[-1].percent == 100

    good = tests["in/good.txt"]["id"]
    await ask(editor, "updateTree", uri, good)
    assert (tmp_path / "in/good.txt.tree").read_text().strip() == "(top (stmt x = 2 ;) <EOF>)"
    assert [(news.reason, news.ids) for news in sent(editor, "testsOutdated")] == [
        ("‘good.txt.tree’ has changed.", [good])
    ]
    assert (await ask(editor, "runTests", uri, {"ids": [good]}))["summary"] == "1 of 1 test passed"
    with pytest.raises(JsonRpcException, match="not accepted"):
        await ask(editor, "updateTree", uri, tests["in/broken.txt"]["id"])


async def test_the_coverage_is_that_of_the_command(editor, uri, gramlens):
    coverage = (await ask(editor, "runTests", uri, {"coverage": True, "examples": True}))["coverage"]
    report = json.loads(gramlens("coverage", "G.g4", "--format", "json", status=1).stdout)
    (file,) = coverage["files"]
    used = [
        (part["range"]["start"]["line"] + 1, part["kind"], part["count"]) for part in file["parts"] if part["count"]
    ]
    assert used == [(part["line"], part["kind"], part["count"]) for part in report["used"]]
    examples = [part["gap"]["example"] for part in gaps(coverage) if part["kind"] == "alternative"]
    assert examples == [gap["example"] for gap in report["gaps"]]
    assert [part["rule"] for part in file["unreachable"]] == [part["rule"] for part in report["unreachable"]]
    printing = next(part for part in gaps(coverage) if "print" in part["label"])
    assert printing["range"]["start"] == {"line": 5, "character": len("     | /* .. */ ")}


async def test_changes_are_told(editor, uri, tmp_path):
    async def told(name, change):
        editor.testing.clear()
        change()
        return (await until(lambda: [news for news in sent(editor, name) if news.uri == uri]))[0]

    await ask(editor, "tests", uri)
    await ask(editor, "runTests", uri)
    buffer = editor.open("G.g4", GRAMMAR)
    (tmp_path / ".G.g4.swp").write_text("")
    await told("testsChanged", lambda: (tmp_path / "in/new.txt").write_text("a=1;"))
    assert [news.reason for news in sent(editor, "testsOutdated")] == ["‘new.txt’ is new."]
    news = await told("testsOutdated", lambda: buffer.replace("spare :", "spare ("))
    assert (news.reason, news.ids) == ("‘G.g4’ has changed.", None)
    assert len((await ask(editor, "tests", uri))["tests"]) == 6
    with pytest.raises(JsonRpcException, match="syntax error"):
        await ask(editor, "runTests", uri)


async def test_a_run_is_cancelled_and_does_not_hold_up_typing(editor, uri, tmp_path):
    for number in range(200):
        (tmp_path / f"in/{number}.txt").write_text("a=1;" * 5000)
    run = asyncio.create_task(ask(editor, "runTests", uri, {"coverage": True, "run": "long"}))
    await until(lambda: results(editor))
    await editor.open("other.grammar", "E -> E + E | a\n").diagnostics(where=bool)
    await ask(editor, "cancelTests", uri)
    with pytest.raises(JsonRpcRequestCancelled):
        await run
    (tmp_path / "in/0.txt").write_text("=")
    assert [news.reason for news in await until(lambda: sent(editor, "testsOutdated"))] == ["‘0.txt’ has changed."]


async def test_a_cancel_does_not_overtake_the_commands_around_it(editor, tmp_path):
    (tmp_path / "g.y").write_text("// gramlens: accepts 7\n%token N\n%%\ns: N ;\n")
    (scanner := tmp_path / "g.l").write_text("%%\n7 return N;\n")
    for _ in range(30):
        calls = (ask(editor, command, scanner.as_uri()) for command in ("cancelTests", "runTests"))
        assert (await asyncio.gather(*calls))[1]["summary"] == "1 of 1 test passed"


async def test_a_coverage_that_is_cleared_while_a_gap_is_kept_stays_away(new_editor, uri):
    buffer = new_editor.open("G.g4", GRAMMAR)

    @buffer.client.feature(types.WORKSPACE_APPLY_EDIT)
    async def apply(params):
        await ask(new_editor, "clearCoverage", uri)
        new_editor.testing.clear()
        buffer.apply(params.edit)
        return types.ApplyWorkspaceEditResult(True)

    await ask(new_editor, "runTests", uri, {"coverage": True})
    assert "Kept as" in (await choose(buffer, "'print'", "'print'"))["message"]
    await until(lambda: sent(new_editor, "testsOutdated"))
    await ask(new_editor, "updateTree", uri, (await ask(new_editor, "tests", uri))["tests"][-1]["id"])
    assert not sent(new_editor, "testing")


async def test_a_scanner_alone_has_examples_and_keeps_none(editor):
    buffer = editor.open("alone.l", "%%\n0x7 return 1;\n", saved=True)
    await ask(editor, "runTests", buffer.uri, {"coverage": True})
    hover = await buffer.hover("0x")
    assert "covers it:\n\n```text\n0x7\n```" in hover
    assert "Keep" not in hover + str(await buffer.actions("0x"))


async def test_gaps_are_kept_one_after_another(new_editor, uri, tmp_path):
    buffer = new_editor.open("G.g4", GRAMMAR)
    apply_edits_to(buffer)
    await ask(new_editor, "runTests", uri, {"coverage": True})
    assert "```text\nprint;\n```" in await buffer.hover("'print'")
    assert (await choose(buffer, "'print'", "'print'"))["message"] == "Kept as a comment at G.g4:3."
    assert buffer.text.splitlines()[2] == "// gramlens: accepts print;"
    assert (await choose(buffer, "ID NL ID", "| ID NL"))["message"] == "Kept as in/stmt-1.txt."
    assert (tmp_path / "in/stmt-1.txt").read_text()[1::2] == "\n"
    await until(lambda: any(news.coverage.summary.startswith("4 of 4") for news in sent(new_editor, "coverage")))
    assert "Not covered" not in await buffer.hover("'print'")

    buffer.replace("grammar G;", "grammar G;\n")
    assert "present" in await buffer.hover("ID?")
    buffer.replace("spare : NUM", "spare : ID")
    assert "the rules have changed" in await buffer.hover("ID?")
    assert "rules have changed" in (await choose(buffer, "present", "ID?"))["message"]
    await ask(new_editor, "clearCoverage", uri)
    assert "covered" not in await buffer.hover("ID?")


async def test_an_editor_without_a_view_of_tests_measures_and_keeps_through_its_menu(tmp_path):
    (tmp_path / "g.y").write_text("// gramlens: accepts 7\n%token N\n%%\ns: N | s '+' N ;\n")
    async with running(tmp_path, "emacs") as editor:
        grammar = editor.open("g.y", (tmp_path / "g.y").read_text())
        scanner = editor.open("g.l", "%%\n7 return N;\n0x7 return N;\n\\+ return '+';\n", saved=True)
        apply_edits_to(grammar)
        await choose(grammar, "Run the tests", "s:")
        assert editor.messages == ["1 of 1 test passed; 1 of 2 alternatives covered (50%), by 1 input."]

        def hinted(buffer):
            return [hint.range.start.line for hint in buffer.publications[-1].diagnostics if not hint.code]

        assert (hinted(grammar), hinted(scanner)) == ([3], [2, 3])
        assert "0x7" in await scanner.hover("0x")
        await choose(scanner, "Keep a test", "0x")
        assert "accepts 0x7" in grammar.text
        await until(lambda: hinted(scanner) == [3])
        assert (await ask(editor, "tests", scanner.uri))["uri"] == grammar.uri


@pytest.mark.parametrize("arguments", [[], ["nowhere:x"], ["file:///no/such.y"], [None, 3], [None, {"ids": "a"}]])
async def test_a_bad_call_gets_a_message(editor, uri, arguments):
    with pytest.raises(JsonRpcException, match=r"argument|not found"):
        await ask(editor, "runTests", *(argument or uri for argument in arguments))


@pytest.mark.parametrize(
    ("files", "grammar", "other"),
    [
        (
            {
                "P.g4": "parser grammar P;\noptions { tokenVocab=L; }\ns : A | B ;",
                "L.g4": "lexer grammar L;\r\nA : 'a' ;\r\nB : 'b' ;",
            },
            "P.g4",
            "L.g4",
        ),
        ({"p.lark": "%import .l.x\nstart: x\n", "l.lark": '\nx: "a"\n | "b"\n'}, "p.lark", "l.lark"),
    ],
)
async def test_a_gap_is_placed_and_described_in_a_file_that_the_grammar_reads(editor, tmp_path, files, grammar, other):
    settings = f'[[inputs]]\ngrammar = "{grammar}"\naccepts = "*.in"\n'
    for name, text in (files | {"gramlens.toml": settings, "a.in": "a"}).items():
        (tmp_path / name).write_text(text, newline="")
    asked = (tmp_path / other).as_uri()
    answer = await ask(editor, "runTests", asked, {"coverage": True})
    assert answer["uri"] == (tmp_path / grammar).as_uri()
    buffer = editor.open(other, "// opened later\n" + files[other])
    assert [part["range"]["start"]["line"] for part in gaps({"files": answer["coverage"]["files"][1:]})] == [2]
    assert "```text\nb\n```" in await buffer.hover("'b'" if other.endswith("g4") else '"b"')


async def test_a_text_that_is_no_file_has_tests_too(editor):
    buffer = editor.open("untitled:One", "# gramlens: accepts a\nS -> a | b S\n", "bnf")
    assert await ask(editor, "testedGrammars") == [buffer.uri]
    answer = await ask(editor, "runTests", buffer.uri, {"coverage": True})
    assert (answer["summary"], answer["coverage"]["files"][0]["uri"]) == ("1 of 1 test passed", buffer.uri)
    assert "b a" in await buffer.hover("b S")
    buffer.close()
    await until(lambda: sent(editor, "testsOutdated"))
    assert "covered" not in await editor.open("untitled:One", buffer.text, "bnf").hover("b S")


async def test_a_first_example_changes_the_tested_grammars(editor):
    buffer = editor.open("g.grammar", "S -> a\n", saved=True)
    assert await ask(editor, "testedGrammars") == []
    buffer.replace("S", "# gramlens: accepts a\nS")
    await until(lambda: [news for news in sent(editor, "testsChanged") if news.uri is None])
    assert await ask(editor, "testedGrammars") == [buffer.uri]
