"""`scan` and `regex`, and scanners in an editor."""

import json

from support.tools import ROOT

EXAMPLES = ROOT / "examples"


def test_scan_names_flex_rules_by_their_tokens_and_follows_conditions(gramlens):
    tokens = json.loads(gramlens("scan", EXAMPLES / "statements.y", "if 1 /* 2 */\n+", "--format=json").stdout)[
        "tokens"
    ]
    assert [list(each.values()) for each in tokens] == [["IF", "if", 1, 1], ["NUMBER", "1", 1, 4], [".", "+", 2, 1]]


def test_scan_shows_backing_up_and_what_no_rule_matches(gramlens, tmp_path):
    (tmp_path / "s.lexspec").write_text("INT = [0-9]+\nREAL = INT '.' INT\n")
    done = gramlens("scan", "s.lexspec", "1.", "--steps", status=1)
    assert done.stdout.splitlines()[1:3] == ['1:1  "1"   INT', '     "1."              back up 1, take "1" as INT']
    assert done.stderr == 'gramlens: 1:2: error: no rule matches "."\n'


def test_regex_prints_tables_and_dot_and_tests_strings(gramlens):
    assert "A      {1, 2, 3}              B  A" in gramlens("regex", "--plus-is-union", "(a + b)*abb").stdout
    assert '[label="\\\\\\""]' in gramlens("regex", '\\"', "--format=dot", "--show=minimal").stdout
    said = gramlens("regex", "ab|ε", "", "ab", "b", status=1).stdout.splitlines()
    assert said == ['"" matches: A', '"ab" matches: A → B → C', '"b" does not match: A, then stuck']


def test_regex_reads_a_textbooks_signs(gramlens):
    assert gramlens("regex", "(a∪b)∗·(λ∣/)c⁺", "abcc", "/c").stdout.count(" matches") == 2
    assert gramlens("regex", "--plus-is-union", "(a+b)⁺", "ab", "", status=1).stdout.count(" matches") == 1


def test_regex_refuses_with_the_cause(gramlens):
    assert "at column 2: This `(` is not closed" in gramlens("regex", "a(b", status=2).stderr
    assert "`limits.scanner-states`" in gramlens("regex", "(a|b)*a(a|b){30}", status=2).stderr


async def test_hover_on_a_pattern_and_its_fix(editor):
    buffer = editor.open("s.l", "L [a-z]\n%%\n{L}+ return 1;\nif return 2;\n.|\\n ;\n")
    await buffer.diagnostics("shadowed-token")
    hover = await buffer.hover("}‸+")
    assert all(part in hover for part in ("[a-z]+", '`"a"`', '`if` on `"if"`: this rule wins', "2 states"))
    await buffer.pick("Move ‘if’ above ‘{L}+’", "if")
    await buffer.diagnostics()


async def test_a_scanner_follows_unsaved_edits_of_its_grammar(editor):
    grammar = editor.open("statements.y", (EXAMPLES / "statements.y").read_text(), saved=True)
    scanner = editor.open("statements.l", (EXAMPLES / "statements.l").read_text(), saved=True)
    await scanner.diagnostics()
    grammar.edit(0, len(grammar.text), grammar.text.replace("PRINT", "PRINTS"))
    await scanner.diagnostics("undeclared-token", "unreturned-token")
    await scanner.pick("Change ‘PRINT’ to ‘PRINTS’", "PRINT;")
    await scanner.diagnostics()


async def test_a_syntax_error_has_its_fix_in_the_editor(editor):
    buffer = editor.open("s.l", "%%\n<= return 1;\n.|\\n ;\n")
    await buffer.diagnostics("syntax-error")
    await buffer.pick('Write "<="', "<=")
    await buffer.diagnostics()


def test_a_syntax_error_has_its_fix_on_the_command_line(gramlens, tmp_path):
    (tmp_path / "s.l").write_text("%%\n+ return 1;\n")
    assert gramlens("fix", "s.l", "--apply", "quote-text").stdout == '%%\n"+" return 1;\n'
    assert "Unexpected `+`" in gramlens("fix", "s.l", "--apply", "move-token-up", status=2).stderr


def test_a_long_scan_reads_like_a_short_one(gramlens, tmp_path):
    (tmp_path / "s.l").write_text('%%\n[a-z]+ return WORD;\n\\"[^"]*\\" return TEXT;\n[ \\r\\n] ;\n')
    line = 'ab "é"\r\n'
    tokens = json.loads(gramlens("scan", "s.l", line * 3000, "--format=json").stdout)["tokens"]
    assert len(tokens) == 6000
    assert tokens[-1] == {"rule": "TEXT", "text": '"é"', "line": 3000, "column": 4}
    short, long = (gramlens("scan", "s.l", line * count).stdout.splitlines() for count in (2, 3000))
    assert [row.split() for row in long[:5]] == [row.split() for row in short]
