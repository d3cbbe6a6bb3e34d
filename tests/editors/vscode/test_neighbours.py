"""The extension beside others, and beside other tools' files, in real VS Code."""

import pytest
from playwright.sync_api import expect

SCANNER = "/* A licence. */\n%%\n[a-z]+ ;\nif ;\n"
IR = "; ModuleID = 'a'\ndefine i32 @main() {\n  %option = add i32 1, 2\n  ret i32 0\n}\n"
AMBIGUOUS = "%token N\n%%\ne: e '+' e | N ;\n"
FILES = {
    "code.ll": IR,
    "llvm-code.ll": IR,
    "scanner.ll": SCANNER,
    "llvm-scanner.ll": SCANNER,
    "flex-words.l": SCANNER,
    "bison-sum.y": AMBIGUOUS,
    "jison-sum.jison": AMBIGUOUS,
    "jison-bare.jison": "%%\ns: UNDECLARED ;\n",
    "racc.y": "class Sum\nrule\n  e: e '+' e\nend\n",
    "lark.grammar": 'start: WORD\n%import common.WORD\n%ignore " "\n',
    "far.y": "%token N\n%%\n" + "\n" * 99 + "e: e '+' e | N ;\n",
    "unused.y": "%%\ns: 'x' ;\nt: 'y' ;\n",
    "Words.g4": "lexer grammar Words;\nA: '<' -> pushMode(TAG);\nmode TAG;\nB: '>' -> popMode;\n",
}


@pytest.fixture(autouse=True)
def files(window):
    for name, text in FILES.items():
        (window.folder / name).write_text(text)


def language(window):
    return window('[id="status.editor.mode"]')


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("scanner.ll", "Lex"),
        ("llvm-scanner.ll", "Lex"),
        ("flex-words.l", "flex"),
        ("bison-sum.y", "bison"),
        ("jison-sum.jison", "jison"),
    ],
)
def test_a_text_that_we_read_is_served_whichever_language_it_is_given(window, name, shown):
    window.open(name)
    expect(language(window)).to_have_text(shown)
    expect(window.squiggles).to_have_count(1)


def test_jison_gets_none_of_bisons_errors(window):
    window.open("jison-bare.jison")
    expect(window.verdict).to_contain_text("4 states")
    expect(window.squiggles).to_have_count(0)


def test_llvm_keeps_its_files_and_a_user_can_give_it_a_scanner(window):
    window.open("scanner.ll")
    expect(language(window)).to_have_text("Lex")
    language(window).click()
    window.keys.type("llvm")
    window.choose("(llvm)")
    for name, shown in (("code.ll", "Plain Text"), ("llvm-code.ll", "llvm"), ("scanner.ll", "llvm")):
        window.open(name)
        expect(window.squiggles).to_have_count(0)
        expect(language(window)).to_have_text(shown)


@pytest.mark.parametrize(("name", "shown"), [("racc.y", "Ruby"), ("lark.grammar", "Lark")])
def test_a_note_on_another_tools_file_switches_the_language(window, name, shown):
    window.open(name)
    expect(window(".squiggly-info")).to_have_count(1)
    window.quick_fix(f"Switch this file's language to {shown.lower()}")
    expect(language(window)).to_have_text(shown)
    if shown == "Lark":
        expect(window.verdict).to_contain_text("1 rule")
    expect(window(".squiggly-info")).to_have_count(0)


def test_a_mode_is_renamed(window):
    window.open("Words.g4")
    expect(window.verdict).to_be_visible()
    window.go_to("2:21")
    window.rename("INSIDE")
    assert window.saved("Words.g4", "INSIDE") == FILES["Words.g4"].replace("TAG", "INSIDE")


def test_a_fix_that_lands_out_of_sight_says_where(window):
    window.open("far.y")
    window.go_to("102:5")
    expect(window.squiggles).to_have_count(1)
    window.quick_fix("%left")
    line = window.saved("far.y", "%left").splitlines().index("%left '+'") + 1
    expect(window(".statusbar")).to_contain_text(f"Fixed at line {line}")


def test_a_code_links_to_its_rendered_page(window):
    window.open("unused.y")
    expect(window.squiggles).to_have_count(1)
    window.hover("3:1").get_by_role("link", name="(unreachable-rule)").click()
    expect(window.shown_panel.get_by_role("heading", name="unreachable-rule")).to_be_visible()
    expect(window.shown_panel.locator("pre").first).to_contain_text("^")
