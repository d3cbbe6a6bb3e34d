"""A file past `limits.rules` is refused by counting, and one within the limit is still read."""

import pytest

from support.screens import document

LIMIT = 2200
SHAPES = {
    "G.g4": ("grammar G;\n", "r{0}\n  : r{0} 'x'\n  ;\n"),
    "OneLine.g4": ("grammar OneLine;", " r{0}: 'x';"),
    "g.y": ("%%\n", "r{0}: 'x'\n"),
    "tokens.y": ("", "%token T{0}\n"),
    "s.l": ("%%\n", "w{0} return 1;\n"),
    "g.lark": ("", '?r{0}: "x"\n'),
    "g.grammar": ("", "r{0} → x\n"),
    "g.ebnf": ("", 'r{0} = "x";\n'),
    "s.lexspec": ("", "R{0} = 'x'\n"),
}


def rules(name, count):
    start, rule = SHAPES[name]
    return start + "".join(map(rule.format, range(count)))


@pytest.mark.parametrize("name", SHAPES)
def test_no_rule_of_a_huge_file_is_read(name):
    refused = document(rules(name, LIMIT + 5), name, limits={"rules": LIMIT})
    assert [block.text for block in refused.source.tree.blocks] == [refused.text]
    assert [each.code for each in refused.diagnostics()] == ["limit-reached"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("G.g4", "grammar G;\ns: 'x';\n/*\n" + "r: 'x';\n" * 3000 + "*/"),
        ("G.g4", "grammar G;\n@members {\n" + "a[1] = 2;\n" * 3000 + "}\ns: 'x';"),
        ("g.y", "%{\n" + "a: f();\n" * 3000 + "%}\n%%\ns: 'x';\n%%\n" + "b: f();\n" * 3000),
        ("s.l", "%%\na {\n" + "  f();\n" * 3000 + "}\n%%\n" + "int f();\n" * 3000),
        ("g.lark", 'start: "x"\n' + '// r: "x"\n' * 3000),
        ("g.grammar", "S → x\n" + "# r → x\n" * 3000),
    ],
    ids=lambda value: value[:12],
)
def test_comments_and_code_are_not_counted(name, text):
    assert document(text, name, limits={"rules": LIMIT}).is_whole
