"""The panel in real VS Code. Its group is locked, so a file opens beside it even while it has the focus."""

import json
import re

import pytest
from playwright.sync_api import expect

from support.pages import contrasts, is_inside, selected_input
from support.tools import ROOT, run, tool

LISTS = """\
grammar Lists;
file: item* EOF;
item: WORD | group;
group: '(' item* ')';
WORD: ~[ \\r\\n()!]+;
SPACE: [ \\r\\n] -> skip;
"""


@pytest.fixture
def lists(window):
    files = {"Lists.g4": LISTS, "small.txt": "a\r\n(b c)", "large.txt": "(a b (c))\n" * 21_000}
    for name, text in files.items():
        (window.folder / name).write_text(text, "utf-8", newline="")


def run_tab(window):
    window.open("Lists.g4")
    panel = window.panel()
    panel.get_by_role("link", name="Run", exact=True).click()
    return panel


def test_a_typed_input_is_tied_to_its_tree_and_rule_and_is_remembered(lists, window):
    panel, text = run_tab(window), "a\n😀 (b\nc)"
    box, verdict, status = panel.locator("#input"), panel.locator(".verdict"), window(".statusbar")
    box.fill("a\n😀 ) b")
    expect(panel.locator("#marks .error")).to_have_text(")")
    box.fill(text)
    panel.locator("#tree a", has_text="group").click()
    assert selected_input(panel) == "(b\nc)"
    expect(window(".active-line-number")).to_have_text("4")
    expect(window(".selected-text")).to_have_count(1)
    assert panel.locator("#stepper").count() == 0

    panel.get_by_role("button", name="Outline").click()
    expect(panel.locator("#tree .outline")).to_be_visible()
    box.click(position={"x": 10, "y": 48})
    expect(panel.locator("#tree .picked")).to_have_text("WORD c")
    panel.get_by_label("Start").select_option("item")
    expect(verdict).to_contain_text("Accepted only in part")

    window(".view-line").filter(has_text="group;").click()
    window.go_to("3:7")
    expect(status).to_contain_text("Ln 3, Col 7")
    window.keys.type("WORD ")
    expect(panel.locator("#marks .warning").first).to_have_text("(b")

    panel.get_by_role("link", name="Sets").click()
    expect(panel.locator("h1")).to_contain_text("FIRST")
    window.open("statements.l")  # a scanner has no sets
    expect(panel.locator("h1")).to_contain_text("DFA states")
    window.open("expression.grammar")
    expect(panel.locator("main tr[data-rule=E]")).to_contain_text("( id")
    panel.get_by_role("link", name="Run", exact=True).click()
    expect(box).to_have_value("id * id + id")
    window.open("Lists.g4")
    expect(box).to_have_value(text)
    window.saved("Lists.g4", "WORD WORD")
    with window.reloading():
        window.page.reload()
    window(".view-lines").wait_for()
    # The panel comes back unasked, but a browser may restore the tabs and the view of a few seconds earlier.
    panel.locator("header strong").wait_for()
    window.open("Lists.g4")
    expect(panel.locator("header strong")).to_have_text("Lists.g4")
    panel.get_by_role("link", name="Run", exact=True).click()
    expect(panel.locator("#input")).to_have_value(text)
    expect(panel.get_by_label("Start")).to_have_value("item")


def test_the_box_gives_way_to_typing_grows_and_keeps_the_error_in_sight(lists, window):
    panel = run_tab(window)
    box = panel.locator("#input")
    expect(box).not_to_have_value("")  # the suggestion gives way before its run has ended
    text = "a\n" * 5 + "(b c d e f g h i) " * 4 + ")"
    window.keys.insert_text(text)
    expect(box).to_have_value(text)
    expect(panel.locator("#marks .error")).to_have_text(")")
    assert box.evaluate("box => box.rows") == 6
    assert is_inside(panel.locator("#tree .outline"), window("iframe.webview.ready"))

    panel.get_by_text("Tokens (").click()
    expect(panel.locator("[data-name=tokens] tbody tr").nth(5)).to_be_in_viewport()

    panel.locator("body").evaluate("() => scrollTo(0, 0)")
    top = box.bounding_box()["y"]
    window(".view-lines").click()
    window.keys.press("Control+End")
    window.keys.type("broken: (")
    expect(panel.locator("#notice")).to_contain_text("What is grey is out of date")
    assert box.bounding_box()["y"] == top
    expect(panel.locator("#outcome.outdated .verdict")).to_have_text("Not run.")
    expect(panel.locator("#marks .error")).to_have_count(0)

    box.fill("a b")
    expect(panel.locator("#outcome")).to_have_text("Not run.")
    panel.get_by_role("link", name="Sets").click()
    expect(panel.locator("main")).to_have_text("This cannot be shown now.")
    window(".view-lines").click()
    window.keys.press("Control+End")
    window.keys.type("WORD);")
    expect(panel.locator("main:not(.outdated) tr[data-rule=broken]")).to_be_visible()
    expect(panel.locator("#notice")).to_be_hidden()


@pytest.fixture
def split(window):
    files = {
        "TagLexer.g4": "lexer grammar TagLexer;\nOPEN: '<' -> pushMode(TAG);\nmode TAG;\nCLOSE: '>' -> popMode;\n",
        "TagParser.g4": "parser grammar TagParser;\noptions { tokenVocab = TagLexer; }\ntag: OPEN NAME? CLOSE EOF;\n",
        "Other.g4": "lexer grammar Other;\nA: 'a';\n",
    }
    for name, text in files.items():
        (window.folder / name).write_text(text)


def test_a_run_stays_while_its_lexer_is_edited_and_broken_and_the_window_is_reloaded(split, window):
    window.open("TagParser.g4")
    panel = window.panel()
    panel.get_by_role("link", name="Run", exact=True).click()
    expect(panel.locator(".verdict")).to_be_visible()  # of the sample input, which must not arrive during the filling
    panel.locator("#input").fill("<\n>")
    expect(panel.locator("#marks .error")).to_be_visible()
    panel.locator("#input").fill("<a>")
    expect(panel.locator("#outcome")).to_contain_text('No rule matches "a" in the mode TAG')
    window.open("TagLexer.g4")
    window(".view-lines").click()
    window.keys.press("Control+End")
    window.keys.type("NAME: ")
    expect(panel.locator("#outcome")).to_contain_text("syntax error")
    window.keys.type("[a-z]+;")
    expect(panel.locator(".verdict")).to_contain_text("Accepted")
    panel.get_by_text("Tokens (3)").click()
    expect(panel.locator("[data-name=tokens] td:last-child")).to_have_text(["DEFAULT_MODE", "TAG", "TAG"])
    window(".view-lines").click()
    window.saved("TagLexer.g4", "[a-z]+;")

    with window.reloading():
        window.command("Developer: Reload Window")
    expect(panel.locator(".verdict")).to_contain_text("Accepted")
    expect(window(".tab.active").first).to_contain_text("TagLexer.g4")
    window(".tab").filter(has_text="TagParser.g4").click(button="middle")
    expect(panel.locator("header strong")).to_have_text("TagLexer.g4")
    window.open("TagParser.g4")
    expect(panel.locator(".verdict")).to_contain_text("Accepted")
    window.open("Other.g4")
    expect(panel.locator("header strong")).to_have_text("Other.g4")


def test_a_run_blames_a_broken_scanner_and_not_its_input(window):
    window.open("statements.y")
    panel = window.panel()
    panel.get_by_role("link", name="Run", exact=True).click()
    panel.locator("#input").fill("print 12")
    expect(panel.locator(".verdict")).to_contain_text("Accepted")
    window.open("statements.l")
    window(".view-line").filter(has_text='"print"').click()
    window.keys.press("Home")
    window.keys.type("[")
    expect(panel.locator("#outcome")).to_contain_text("statements.l has a syntax error")


def test_help_and_sentences_open_over_the_panel_and_not_in_a_third_group(window):
    window.open("expression.grammar")
    window.panel().get_by_role("link", name="left-recursion").first.click()
    expect(window(".tab.active").last).to_contain_text("left-recursion")
    window(".view-line").filter(has_text="( E )").click()
    window.command("gramlens: Show Shortest Sentences")
    expect(window(".tab.active").last).to_contain_text("Sentences of F")
    expect(window(".view-lines").last).to_contain_text("( id )")
    expect(window(".tab.dirty")).to_have_count(0)
    expect(window(".editor-group-container")).to_have_count(2)
    window(".view-lines").first.click()
    window.keys.press("Control+End")
    window.keys.insert_text("F -> numeral")
    expect(window(".view-lines").last).to_contain_text("numeral")


def test_the_panel_goes_back_and_the_verdict_stays_while_it_has_the_focus(window):
    window.open("statements.y")
    panel = window.panel()
    back = panel.get_by_role("button", name="Previous view")
    expect(back).to_be_disabled()
    panel.get_by_role("link", name="Automaton").click()
    panel.locator("p", has_text="Conflicts in").get_by_role("link").first.click()
    expect(panel.locator("h1")).to_contain_text("State")
    back.click()
    expect(panel.locator("h1")).to_contain_text("automaton")
    back.click()
    expect(back).to_be_disabled()
    expect(window.verdict).to_contain_text(panel.locator("h1").inner_text())
    window.command("gramlens: Pick the Parsing Method")
    window.choose("SLR(1)")
    expect(panel.locator("h1")).to_contain_text("SLR(1)")


def test_an_edit_leaves_a_table_scrolled_and_a_fold_open(window):
    def add_a_token(name):
        window(".view-lines").click()
        window.keys.press("Control+End")
        window.keys.insert_text(f"F -> {name}\n")
        expect(panel.locator("main")).to_contain_text(name)

    window.open("expression.grammar")
    panel = window.panel()
    panel.get_by_text("The grammar as it was read").click()
    add_a_token("numeral_with_a_long_name")
    expect(panel.locator(".reading")).to_have_attribute("open", "")
    panel.get_by_role("link", name="Tables").click()
    table = panel.locator(".scroll").first
    table.evaluate("box => box.scrollTo(10, 0)")
    add_a_token("string")
    assert table.evaluate("box => box.scrollLeft") == 10

    window.keys.insert_text("F -> /* half typed")
    expect(panel.locator("main.outdated table").first).to_be_visible()


def test_a_hover_does_not_cover_the_conflict_that_it_opens(window):
    window.open("statements.y")
    expect(window.squiggles.first).to_be_visible()
    hover = window.explained_hover("6:6")
    hover.get_by_text("Show this conflict in the panel").click()
    expect(window.shown_panel.locator("h2")).to_contain_text("ELSE")
    expect(hover).to_have_count(0)


def test_an_open_file_is_the_input_however_large(lists, window):
    panel = run_tab(window)
    window.open("small.txt")
    panel.locator("[name=file]").select_option(label=f"{window.folder.name}/small.txt")
    panel.locator("#tree a", has_text="group").click()
    expect(window(".selected-text")).to_have_count(1)
    assert selected_input(panel) == "(b c)"
    window(".tab").filter(has_text="small.txt").click()
    expect(window(".statusbar")).to_contain_text("Ln 2, Col 6 (5 selected)")
    window.keys.type("!")
    expect(panel.locator(".verdict")).to_contain_text("Rejected")
    expect(window.squiggles).to_have_count(1)
    window.saved("small.txt", "!")

    window.open("large.txt")
    panel.locator("[name=file]").select_option(label=f"{window.folder.name}/large.txt")
    expect(panel.get_by_text("Tokens (147,000)")).to_be_visible()
    assert panel.locator("main *").count() < 5000
    late = panel.locator("#tree a[href^='#node/150,0,150,9/']", has_text="group")
    assert late.count() == 0
    panel.locator("#tree .more > summary").click()
    expect(late).to_be_visible()
    panel.get_by_role("link", name="Sets").click()
    expect(window(".statusbar").get_by_role("button", name="No Problems")).to_be_visible()


def test_graphs_fit_choices_hold_and_text_can_be_read_in_a_light_theme(window):
    window.open("expression.grammar")
    panel = window.panel()
    expect(panel.locator("body.vscode-light .yes").first).to_be_visible()
    assert min(contrasts(panel, ".yes, .no, .note, a, h1")) >= 4.5
    panel.get_by_role("link", name="Tables").click()
    panel.get_by_role("button", name="SLR(1)").click()
    panel.get_by_label("Number as textbooks do").click()
    expect(panel.locator("tbody tr").first).to_have_text(re.compile(r"0\s*s4s5123"))  # the Dragon Book's figure 4.37
    panel.get_by_role("link", name="Automaton").click()
    expect(panel.locator(".node")).to_have_count(12)
    assert is_inside(panel.locator("svg > .graph"), panel.locator(".viewport"))
    panel.get_by_label("Find in the diagram").fill("id •")
    expect(panel.locator(".found")).to_contain_text("State 5")

    window(".view-lines").click()
    window.keys.press("Control+End")
    window.keys.type("F -> num")
    expect(panel.locator(".node")).to_have_count(13)
    expect(panel.locator("svg")).to_have_attribute("style", re.compile(r"scale\((?!1\))"))  # an edit keeps the zoom


def test_a_layout_leaves_the_extension_host_free_and_a_failed_one_says_why(tmp_path):
    extension = ROOT / "vscode-extension"
    options = ("--bundle", "--platform=node", f"--outfile={tmp_path / 'layout.js'}")
    run(extension / "node_modules/.bin/esbuild", extension / "src/panel-layout.ts", *options)
    script = """(async () => {
      const layouts = new (require("./layout.js").GraphLayouts)();
      const failed = await layouts.of("digraph {");
      await layouts.of("digraph { a }");
      let turns = 0;
      setInterval(() => turns++, 1);
      const edges = Array.from({ length: 80 }, (_, at) => `${at % 19} -> ${(at * at) % 17} [label=x];`);
      const { svg } = await layouts.of(`digraph { ${edges.join("")} }`);
      console.log(JSON.stringify([failed.fault, svg.split('class="edge"').length - 1, turns]));
      process.exit();
    })()"""
    fault, edges, turns = json.loads(run(tool("node"), "-e", script, cwd=tmp_path).stdout)
    assert "syntax error" in fault
    assert edges == 80
    assert turns > 0


def test_an_edit_is_compared_and_its_sentence_is_kept_and_tried(window):
    (window.folder / "sum.y").write_text("%token N\n%left '-'\n%%\ne: e '-' e | N ;\n")
    window.open("sum.y")
    window.go_to("2:6")
    window.keys.press("Control+Backspace")
    window.keys.insert_text("right")
    window.keys.press("Escape")
    window.command("gramlens: Compare with the Saved File")
    panel = window.shown_panel
    expect(panel.locator("h2")).to_have_text("Regrouped: N '-' N '-' N")
    expect(panel.locator(".pair svg")).to_have_count(2)
    old, new = (tree.bounding_box() for tree in panel.locator(".pair > div").all())
    assert old["y"] == new["y"]
    assert panel.locator(".export").first.bounding_box()["height"] < 24
    panel.get_by_role("button", name="Keep as accepts").click()
    expect(panel.get_by_text("Kept as accepts")).to_be_visible()
    expect(window(".view-line").first).to_contain_text("gramlens:")
    panel.get_by_role("link", name="%right").click()
    expect(window(".active-line-number")).to_have_text("3")
    window(".view-line").last.click()
    window.keys.type(" ")
    expect(panel.locator("#stale")).to_be_visible()
    panel.get_by_role("button", name="Compare again").click()
    expect(panel.locator("h1")).to_contain_text("Different")
    window(".view-line").last.click()
    window.saved("sum.y", "%right")
    expect(panel.locator("#stale")).to_contain_text("The saved file has changed")
    panel.get_by_role("link", name="Try in Run").click()
    expect(panel.locator("#input")).to_have_value("N '-' N '-' N")
    expect(panel.locator(".verdict")).to_contain_text("Accepted")
