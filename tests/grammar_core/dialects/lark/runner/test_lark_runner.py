"""What the runner adds to Lark: names, messages, imports and limits."""

import psutil
import pytest

from grammar_core.base.budget import Interrupted, LimitExceeded, Limits, watched
from grammar_core.base.file_resolver import FileResolver
from grammar_core.model.inputs import CannotRun, Indenter
from grammar_core.parsing.trees import nested
from grammar_core.project.running import run_text
from grammar_core.project.scanning import scan_text
from support.lark_runs import document_of

both_parsers = pytest.mark.parametrize("parser", ["lalr", "earley"])
PAIRS = 'start: KEY "=" VALUE\nKEY: /[a-z]+/\nVALUE: /[a-z0-9]+/\n%ignore " "\n'
BLOCKS = "start: line+\nline: /\\w+/ _NL [_INDENT line+ _DEDENT]\n_NL: /(\\n *)+/\n%declare _INDENT _DEDENT\n"
ENDLESS = 'start: "=" SLOW | "=" OTHER\nOTHER: "x"\nSLOW: /(a+)+b/\n'


def complaint(document, text):
    (rejection,) = run_text(document, text).rejections
    return rejection.span.start, rejection.message


@both_parsers
def test_the_full_tree_has_the_authors_names(parser):
    grammar = '?start: list{_item, ","}\nlist{x, s}: x (s x)*\n_item: "a".."c" | /d+/ | "if"i\n'
    outcome = run_text(document_of(grammar, parser), "a,dd,IF")
    items = [["_item", '"a".."c"'], '","', ["_item", "/d+/"], '","', ["_item", '"if"i']]
    assert nested(outcome.trees[0]) == ["start", ['list{_item, ","}', *items]]
    assert nested(outcome.shaped()) == ["list", '"a".."c"', "/d+/"]


@both_parsers
def test_rejections(parser):
    document = document_of(PAIRS, parser)
    assert complaint(document, "a = = b") == (4, "Unexpected `=`; expected `VALUE`.")
    assert complaint(document, "a = ") == (3, "Unexpected end of input; expected `VALUE`.")
    assert complaint(document, "a = ?") == (4, "No terminal matches at `?`; expected `VALUE`.")


@both_parsers
def test_token_names(parser):
    document = document_of(PAIRS, parser)
    outcome = run_text(document, "KEY = VALUE")
    assert outcome.accepted
    assert [note.message for note in outcome.notes] == ["The input was taken as token names, not as text."]
    assert complaint(document, "KEY = KEY") == (6, "Unexpected `KEY`; expected `VALUE`.")


def test_scanning_follows_the_parser_and_then_reads_on():
    scan = scan_text(document_of(PAIRS, "lalr"), "ab = cd ? =")
    assert [(step.rule, step.text) for step in scan.steps] == [
        *[("KEY", "ab"), ('"="', "="), ("VALUE", "cd")],
        *[("(no rule)", "?"), ('"="', "=")],
    ]
    assert "basic lexer" in scan.caveats[0]


def test_imports_come_from_the_resolver_and_never_from_the_disk(tmp_path):
    folder = tmp_path.as_posix()
    (tmp_path / "words.lark").write_text('pair: "saved"\n')
    unsaved = {
        f"{folder}/words.lark": "pair: _word _word\r\n_word: DIGIT\r\n%import digits.DIGIT\r\n",
        f"{folder}/vendor/digits.lark": 'DIGIT: "0".."9"\n',
    }
    grammar, paths = "start: pair\n%import .words.pair\n", (f"{folder}/vendor",)
    document = document_of(grammar, resolver=FileResolver(f"{folder}/g.lark", unsaved.get), import_paths=paths)
    word = ["words._word", "words.DIGIT"]
    assert nested(run_text(document, "12").trees[0]) == ["start", ["pair", word, word]]
    with pytest.raises(CannotRun, match=r"words\.lark` is not found"):
        run_text(document_of(grammar, resolver=FileResolver(f"{folder}/g.lark")), "saved")


@both_parsers
def test_the_indenter(parser):
    with pytest.raises(CannotRun, match="turn on the setting `indenter`"):
        run_text(document_of(BLOCKS.replace("[", '| ":" _NL ').replace("]", ""), parser), ":\n  a\n")
    assert "`_DEDENT` and `_INDENT`" in run_text(document_of(BLOCKS, parser), "a\n").caveats[0]
    document = document_of(BLOCKS, parser, indenter=True)
    assert nested(run_text(document, "a\n  b\n").shaped()) == ["start", ["line", "/\\w+/", ["line", "/\\w+/"]]]
    assert complaint(document, "a\n  b\n c\n") == (
        7,
        "This line is indented like none of the blocks that it could end.",
    )
    renamed = document_of(BLOCKS.replace("_NL", "_EOL"), parser, indenter=Indenter("_EOL", "_INDENT", "_DEDENT"))
    assert not run_text(renamed, "a\n  b\n").caveats
    assert run_text(document_of(PAIRS, parser, indenter=True), "a=b").accepted


@both_parsers
def test_endless_backtracking_names_the_terminal(parser):
    document = document_of(ENDLESS, parser, limits=Limits(match_seconds=1))
    with pytest.raises(LimitExceeded, match=r"The pattern of `SLOW` backtracks for over 1 s at 1:2 .*match-seconds"):
        run_text(document, "=" + "a" * 60)
    assert run_text(document, "=aab").accepted


def test_a_run_that_is_no_longer_wanted_ends_its_process():
    def stop():
        raise Interrupted

    document = document_of(ENDLESS)
    run_text(document, "=x")
    before = len(psutil.Process().children())
    with watched(stop), pytest.raises(Interrupted):
        run_text(document, "=" + "a" * 60)
    assert len(psutil.Process().children()) == before - 1
