"""The checks and the runner take each import from the file that Lark takes it from."""

import re
from itertools import product

import lark
import pytest

from gramlens.files import look_on_disk
from grammar_core.base.file_resolver import FileResolver
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings
from grammar_core.project.tool_run import run_by_tool
from support.screens import check, document, fixed

CASES = [
    (f"{dot}{name}", name, homes)
    for dot, name, homes in product(("", "."), ("words", "common"), ((), ("own",), ("lib",), ("own", "lib")))
]
WORDS = {"own": "own", "lib": "lib", "library": "7"}


@pytest.mark.parametrize(("module", "name", "homes"), CASES)
def test_against_lark(tmp_path, module, name, homes):
    for home in ("own", "lib"):
        (tmp_path / home).mkdir()
    for home in homes:
        (tmp_path / home / f"{name}.lark").write_text(f'INT: "{home}"\n')
    path, text = tmp_path / "own/g.lark", f"start: INT\n%import {module}.INT\n"
    path.write_text(text)
    settings = Settings(import_paths=((tmp_path / "lib").as_posix(),))
    checked = Document(text, "g.lark", settings, None, FileResolver(path.as_posix(), look_on_disk))
    try:
        parser = lark.Lark.open(str(path), import_paths=[str(tmp_path / "lib")])
    except FileNotFoundError:
        assert [each.code for each in checked.diagnostics()] == ["bad-import"]
        return
    assert checked.diagnostics() == []
    for home, word in WORDS.items():
        is_taken = bool(re.fullmatch(parser.get_terminal("INT").pattern.to_regexp(), word))
        assert run_by_tool(checked.dialect.runner(checked), checked, word, scan=True).is_sentence == is_taken
        assert not is_taken or checked.source.imports.get(name, "/library/").split("/")[-2] == home


def test_a_lost_dot_is_named_and_put_back():
    beside = {"commons.lark": 'A: "a"\nB: "b"\n'}
    text = "start: A B\n%import commons.A\n%import commons.B\n"
    (only,) = document(text, "g.lark", beside).diagnostics()
    assert only.severity == "warning"
    assert "`%import .commons`" in only.message
    assert fixed("mend-notation", text, "g.lark", beside=beside) == text.replace("import ", "import .")


def test_one_file_with_and_without_a_dot():
    with pytest.raises(AssertionError):
        lark.Lark("start: INT WS\n%import common.INT\n%import .common.WS\n")
    screen = """
        start: INT WS
        %import common.INT
        %import .common.WS
        ^^^^^^^^^^^^^^^^^^ bad-declaration: error
        """
    check(screen, "g.lark")


def test_a_long_chain_of_imports_is_no_circle():
    beside = {f"m{number}.lark": f"%import .m{number + 1}.A\n" for number in range(60)} | {"m60.lark": 'A: "a"\n'}
    assert document("start: A\n%import .m0.A\n", "g.lark", beside).diagnostics() == []
    (only,) = document("start: A\n%import .m0.A\n", "g.lark", beside, limits={"nesting": 20}).diagnostics()
    assert "`limits.nesting`" in only.message
