"""`gramlens.server.run`, which an editor calls as an input is typed."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

LISTS = """grammar G;
list : '[' item (',' item)* ']' EOF ;
item : NAME | TEXT ;
IF : 'if' ;
NAME : [a-z]+ ;
TEXT : '"' ~'"'* '"' ;
SPACE : [ \\n] -> skip ;
"""


async def run(editor, buffer, *arguments):
    """Gives the text, and each mark as its line, its first and last columns and its severity."""
    call = types.ExecuteCommandParams("gramlens.server.run", [buffer.uri, *arguments])
    answer = await editor.client.workspace_execute_command_async(call)
    marks = [(*each["range"].values(), each["severity"]) for each in answer["diagnostics"]]
    return answer["text"], [(first["line"], first["character"], last["character"], kind) for first, last, kind in marks]


async def test_an_input_gets_its_tree_or_a_mark_where_it_fails(editor):
    buffer = editor.open("G.g4", LISTS)
    assert await run(editor, buffer, "x", "item") == ("Accepted by the ANTLR parser.\n\nitem\n└─ NAME x", [])
    assert await run(editor, buffer, "x", "iten") == ("There is no rule ‘iten’. Did you mean ‘item’?", [])

    text, marks = await run(editor, buffer, '[a,\n"😀", if]')
    assert marks == [(1, 6, 8, 1)]  # in UTF-16
    assert text.splitlines()[1].startswith("2:6: Unexpected ‘if’")
    assert text.splitlines()[-1] == "Last tokens: '[', NAME ‘a’, ',', TEXT \"😀\", ',', IF ‘if’"


async def test_a_chain_of_rules_takes_one_line(editor):
    text, _ = await run(editor, editor.open("g.grammar", "S -> A C\nA -> B\nB -> C\nC -> D\nD -> x\n"), "x x")
    assert text.splitlines()[2:] == [
        "S",
        "├─ A → … → D",
        "│  └─ x",
        "└─ C → D",
        "   └─ x",
    ]


async def test_a_word_that_is_no_token_is_marked(editor):
    text, marks = await run(editor, editor.open("g.grammar", "S -> a S | b\n"), "a z b")
    assert (text, marks) == ("Rejected before parsing.\n1:3: ‘z’ is no token of the grammar.", [(0, 2, 3, 1)])


@pytest.mark.parametrize(
    ("name", "text", "cause"), [("s.l", "%%\na ;\n", "only a scanner"), ("g.y", "%%\n:", "syntax error; see g.y:2:1")]
)
async def test_a_file_that_can_run_nothing_says_why(editor, name, text, cause):
    with pytest.raises(JsonRpcException, match=cause):
        await run(editor, editor.open(name, text), "a", "start")


MODES = """lexer grammar L;
OPEN : '<' -> pushMode(TAG) ;
mode TAG;
NAME : [a-z]+ ;
SPACE : ' ' -> skip ;
"""


async def test_a_scanner_gives_its_tokens_with_their_modes(editor):
    buffer = editor.open("L.g4", MODES)
    text, marks = await run(editor, buffer, "< ab")
    assert not marks
    assert text.splitlines() == [
        "Scanned as 2 tokens.",
        "",
        "At   Token  In   Text",
        '1:1  OPEN        "<"',
        '1:3  NAME   TAG  "ab"',
    ]
    text, marks = await run(editor, buffer, "<a!")
    assert marks == [(0, 2, 3, 1)]
    assert text.splitlines()[:2] == ["Rejected by the scanner.", '1:3: No rule matches "!" in the mode ‘TAG’.']


async def test_white_space_in_a_tree_is_seen_and_breaks_no_line(editor):
    text, _ = await run(editor, editor.open("G.g4", "grammar G;\ns : A A A ;\nA : . ;\n"), "\n x")
    assert text.splitlines()[2:] == ["s", '├─ A "\\n"', '├─ A " "', "└─ A x"]


async def test_a_long_scan_says_where_it_stops(editor):
    text, _ = await run(editor, editor.open("s.l", "%%\na return A;\n"), "a" * 6000)
    assert "stopped after 5,000 matches" in text


async def test_a_name_in_a_result_leads_to_its_definition_in_any_file(editor):
    (editor.folder / "L.g4").write_text(MODES)
    parser = editor.open("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ntag : '<' NAME ;\n", saved=True)

    async def place(*names):
        call = types.ExecuteCommandParams("gramlens.server.definitionOf", [parser.uri, "\n".join(names)])
        found = await editor.client.workspace_execute_command_async(call)
        return found and (found["uri"].rpartition("/")[2], found["range"]["start"]["line"])

    assert await place("├─", "tag", "NAME") == ("P.g4", 2)
    assert await place("OPEN") == ("L.g4", 1)
    assert await place("", "(", "nothing") is None


async def test_a_verdict_claims_no_more_than_the_run_showed(editor):
    text, _ = await run(editor, editor.open("G.g4", LISTS), "x y", "item")
    assert text.startswith("Accepted only in part by the ANTLR parser.")

    (editor.folder / "g.l").write_text("%%\n[x return A;\n")
    parser = editor.open("g.y", "%token A\n%%\ns: A;\n", saved=True)
    assert await run(editor, parser, "x") == ("Not run.\n‘g.l’ has a syntax error, or no rule yet.", [])

    text, _ = await run(editor, editor.open("H.g4", "grammar H;\nimport Absent;\ns: 'x';\n", saved=True), "x")
    assert text.startswith("Rules may be missing here, because an import failed.")

    text, marks = await run(editor, editor.open("L.g4", MODES), "!" * 25)
    assert (len(marks), text.splitlines()[-1]) == (20, "And 5 more errors.")


@pytest.mark.parametrize(
    ("name", "text", "typed", "verdict"),
    [
        ("g.grammar", "S -> a b\n", "a b", "accepted"),
        ("g.grammar", "S -> a b\n", "a a", "rejected"),
        ("g.grammar", "S -> a b\n", "a zebra", "rejected"),
        ("G.g4", "grammar G;\ns : A ;\nA : 'a' ;\n", "aa", "accepted-in-part"),
        ("s.lexspec", "A = a\n", "b", "rejected"),
        ("s.lexspec", "A = a\n", "a", None),
    ],
)
async def test_the_verdict_is_given_as_data(editor, name, text, typed, verdict):
    call = types.ExecuteCommandParams("gramlens.server.run", [editor.open(name, text).uri, typed])
    assert (await editor.client.workspace_execute_command_async(call))["verdict"] == verdict
