"""The saved page, in Chromium."""

from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from support.tools import ROOT, run, tool

HOSTILE = """
%token TAG "<script>alert(1)</script>" END "</template><img src=x onerror=alert(2)>\\N"
%%
s: s s | "<script>alert(1)</script>" END ;
// gramlens: accepts TAG END
"""


@pytest.fixture
def report(chromium, tmp_path):
    """Opens the report on a file. Nothing may be fetched, be refused by the policy, or fail."""
    page, faults = chromium.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or faults.append(request.url))

    def open_(grammar, address=""):
        run(tool("gramlens"), "report", grammar, "-o", tmp_path / "page.html", env={"PATH": ""})
        page.goto(f"{(tmp_path / 'page.html').as_uri()}#{address}")
        return page

    yield open_
    page.close()
    assert faults == []


def test_each_view_of_a_grammar_with_its_scanner(report):
    page = report(ROOT / "examples/statements.y")
    expect(page.locator("tr", has_text="ambiguous")).to_contain_text("yes")
    for link, selector, count in [
        ("Conflicts", "section .pair svg", 4),
        ("Sets", "tbody tr", 2),
        ("Tables", "td.conflict", 5),
        ("Rules", ".railroad svg", 2),
        ("Automaton", ".node.conflict", 3),
        ("NFA of items", ".node", 32),
        ("Scanner", "li a", 10),
        ("{DIGIT}+", "figure svg", 4),
    ]:
        page.get_by_role("link", name=link, exact=True).click()
        expect(page.locator(f"main {selector}")).to_have_count(count)


def test_by_keyboard_from_a_search_to_a_rules_source(report):
    page = report(ROOT / "examples/calculator.y")
    expect(page.locator("#search")).to_be_visible()
    page.keyboard.type("/scale\n")
    expect(page.locator("h1")).to_contain_text("scale")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".source .here")).to_have_text("scale")


def test_the_tree_grows_with_the_steps(report):
    page = report(ROOT / "examples/expression.grammar", "run")
    shown = page.locator("#stepper .node:not(.later)")
    expect(shown).to_have_count(13)
    page.locator("#stepper tbody tr").first.click()
    expect(shown).to_have_count(1)
    page.keyboard.press("ArrowRight")
    expect(shown).to_have_count(2)
    expect(page.locator("#stepper .here")).to_contain_text("reduce F → id")


def test_a_diagram_is_exported_with_its_looks_in_either_theme(report):
    page, fills = report(ROOT / "examples/json.ebnf", "rule/array"), set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        with page.expect_download() as download:
            page.locator(".railroad .export").click()
        texts = list(ElementTree.parse(download.value.path()).iterfind(".//{*}text"))
        assert "value" in [each.text for each in texts]
        fills.add(texts[0].get("fill"))
    assert len(fills) == 2


def test_a_token_that_looks_like_markup_stays_text(report, tmp_path):
    (tmp_path / "g.y").write_text(HOSTILE)
    page = report(tmp_path / "g.y")
    for link in ("Conflicts", "Source", "Rules"):
        page.get_by_role("link", name=link, exact=True).click()
        expect(page.locator("main")).to_contain_text("<script>alert(1)</script>")
    assert page.locator("script").count() == 1
    assert page.locator("img").count() == 0
    assert "default-src 'none'" in page.locator("meta[http-equiv]").get_attribute("content")
