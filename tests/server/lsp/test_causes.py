"""What an editor can match on, in place of a message."""

import pytest


@pytest.mark.parametrize(
    ("text", "code", "data"),
    [
        (
            "%%\ns: item itme ;\nitem: ;\n",
            "undefined-symbol",
            {"cause": "unknown-name", "name": "itme", "guess": "item"},
        ),
        ("%%\ns: other ;\n", "undefined-symbol", {"cause": "unknown-name", "name": "other", "guess": None}),
        ("%%\ns: { f();\n", "syntax-error", {"cause": "unclosed", "opener": "{", "closer": "}"}),
        (
            "%token_type {int}\ns ::= A.\n",
            "other-tool",
            {"cause": "other-tool", "tool": "Lemon", "languages": ["lemon"]},
        ),
    ],
)
async def test_a_diagnostic_has_its_cause_as_data(editor, text, code, data):
    assert [diagnostic.data for diagnostic in await editor.open("g.y", text).diagnostics(code)] == [data]


@pytest.mark.parametrize(
    ("name", "text", "opener", "closer"),
    [
        ("s.l", "%%\n[a-z ;\n", "[", "]"),
        ("s.l", '%%\na puts("a);\n', '"', '"'),
        ("s.l", "%x A\n%%\n<A>{\na ;\n", "{", "}"),
        ("g.lark", "start: /a\n", "/", "/"),
        ("g.ebnf", "s = 'a' ;\n(* a\n", "(*", "*)"),
        ("s.lexspec", "A = [a-z\n", "[", "]"),
    ],
)
async def test_every_dialect_says_what_is_unclosed(editor, name, text, opener, closer):
    [error] = await editor.open(name, text).diagnostics("syntax-error")
    assert error.data == {"cause": "unclosed", "opener": opener, "closer": closer}


@pytest.mark.parametrize(("name", "text", "is_scanner"), [("s.l", "%%\na ;\n", True), ("g.y", "%%\ns: ;\n", False)])
async def test_a_verdict_says_whether_the_file_is_a_scanner(editor, name, text, is_scanner):
    await editor.open(name, text).verdict()
    assert editor.notifications[-1].isScanner is is_scanner
