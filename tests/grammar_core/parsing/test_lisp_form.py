"""Trees in LISP form: printed as ANTLR prints them, and compared with saved ones."""

import random
from itertools import permutations, product

import pytest
from lark import Lark

from grammar_core.model.grammar import Grammar
from grammar_core.parsing.lisp_form import WordKind, laid_out, on_one_line, words_of
from grammar_core.parsing.lisp_reading import guessed_words, mismatch_of
from grammar_core.parsing.tree_difference import LONGEST_SHOWN, first_difference
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.document import Document
from grammar_core.project.running import run_text
from grammar_core.project.snapshots import Titles, snapshot_fault, snapshot_text, titled_words
from support.antlr_runs import Trial, interpreted

AWKWARD = r"""grammar G;
s : item* EOF ;
item : '(' item* ')' mark | e ';' | TEXT | BLANKS | LINE ;
mark : '!'? ;
e : e '*' e # Product | e '+' e # Sum | '-' e # Sum | NAME # Name ;
NAME : [a-zé😀\\]+ ;
TEXT : '"' ~'"'* '"' ;
BLANKS : [ \t]+ ;
LINE : [\r\n\f] ' '* ;
"""
LEXER = "lexer grammar L;\nA : 'a' -> pushMode(M) ;\nB : 'b' ;\nmode M;\nC : 'c' ;\nNOTHING : -> popMode ;\n"
PIECES = ['"a) (b"', '"\t\r\n"', '"(e:Sum x)"', " ", "  \t", "\n  ", "\r", "\f", "mark;", "a+b*-é;", "\\n*😀+c;"]


def parsed(document, text):
    return run_text(document, text, scan=bool(document.scanner)).trees[0]


def printed(document, text, **titles):
    return on_one_line(titled_words(document, parsed(document, text), Titles(**titles)))


def random_text(chance, depth=0):
    parts = (
        f"({random_text(chance, depth + 1)}){chance.choice(['', '!'])}"
        if depth < 3 and chance.random() < 0.3
        else chance.choice(PIECES)
        for _ in range(chance.randrange(5))
    )
    return "".join(parts)


def by_antlr(folder, grammars, texts):
    inputs = {f"input{number}": text for number, text in enumerate(texts)}
    for name, text in (grammars | inputs).items():
        (folder / name).write_bytes(text.encode())
    trial = Trial(
        folder / "L.g4" if "L.g4" in grammars else None, folder / "G.g4", "s", [*map(folder.joinpath, inputs)]
    )
    return [answer.tree for answer in interpreted([trial], "lisp")[0]]


def test_trees_are_those_that_antlr_prints(tmp_path):
    chance, grammar = random.Random(1), AWKWARD
    texts, document = [random_text(chance) for _ in range(150)], Document(grammar, "G.g4")
    saved = by_antlr(tmp_path, {"G.g4": grammar}, texts)
    assert [printed(document, text) for text in texts] == saved
    for text, own, other in zip(texts, saved, saved[1:], strict=False):
        tree = parsed(document, text)
        assert snapshot_fault(document, tree, own) is None
        assert (snapshot_fault(document, tree, other) is None) == (own == other)
        for titles in (Titles(), Titles(labels=True), Titles(numbers=True), Titles(True, True)):
            assert snapshot_fault(document, tree, laid_out(titled_words(document, tree, titles), "\r\n")) is None


def test_a_token_without_text_is_nothing_to_antlr(gramlens_files, tmp_path):
    files = {"G.g4": "parser grammar G;\noptions { tokenVocab = L; }\ns : A C* NOTHING B ;\n", "L.g4": LEXER}
    assert by_antlr(tmp_path, files, ["acb"]) == [printed(gramlens_files(files), "acb")] == ["(s a c  b)"]


@pytest.fixture
def gramlens_files():
    from grammar_core.base.file_resolver import FileResolver, Missing

    def first_of(files):
        name = next(iter(files))
        resolver = FileResolver(f"/p/{name}", lambda path: files.get(str(path).removeprefix("/p/"), Missing.ABSENT))
        return Document(files[name], name, None, None, resolver)

    return first_of


def test_labels_are_larks_own_aliases(gramlens_files, tmp_path):
    files = {
        "g.lark": '!start: a pair{a} a\n!pair{x}: "<" x -> opened | x ">"\n%import .m.a\n%extend a: "z" -> zed\n',
        "m.lark": '!a: "x" -> ex | "y"\n',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    lark, document = Lark.open(tmp_path / "g.lark"), gramlens_files(files)
    for text in ("x<yz", "zx>y"):
        names = [str(node.data).removeprefix("m__") for node in lark.parse(text).iter_subtrees_topdown()]
        words = titled_words(document, parsed(document, text), Titles(labels=True))
        titles = [word.text[1:] for word in words if word.kind is WordKind.OPEN]
        assert [title.rpartition(":")[2].removesuffix("{a}") for title in titles] == names


def test_labels_and_numbers_of_imported_and_split_rules(gramlens_files):
    files = {
        "G.g4": "grammar G;\nimport I;\ns : e o EOF ;\no : '!' | ;\n",
        "I.g4": "grammar I;\ne : e 'x' # More | 'x' # One ;\n",
    }
    assert printed(gramlens_files(files), "xx", labels=True) == "(s (e:More (e:One x) x) o <EOF>)"
    assert printed(gramlens_files(files), "x", labels=True, numbers=True) == "(s:1 (e:One x) o:2 <EOF>)"
    assert (
        printed(Document("%token A B\n%%\ns: A | s A ;\ns: s B ;\n", "g.y"), "A B", numbers=True) == "(s:3 (s:1 A) B)"
    )


def all_trees(tokens, depth):
    """Every tree of the rule `r` over these tokens."""
    for cuts in product((False, True), repeat=len(tokens) - 1):
        ends = [*(place + 1 for place, is_cut in enumerate(cuts) if is_cut), len(tokens)]
        stretches = [tokens[start:end] for start, end in zip([0, *ends], ends, strict=False)]
        choices = [
            [
                *(all_trees(stretch, depth - 1) if depth else ()),
                *[ParseTree("T", None, stretch[0])] * (len(stretch) == 1),
            ]
            for stretch in stretches
        ]
        yield from (ParseTree("r", list(children)) for children in product(*choices))


def a_word_to_a_line(words, closes_apart):
    lines, depth = [], 0
    for word in words:
        depth -= word.kind is WordKind.CLOSE
        is_attached = word.kind is WordKind.CLOSE and not closes_apart
        lines.append(")" if is_attached else "\n" + "  " * depth + word.text)
        depth += word.kind is WordKind.OPEN
    return "".join(lines).strip()


@pytest.mark.parametrize("tokens", [["(", "x", ")"], [")", ")", "x"], ["x", ")", "))"], ["a b", "x)", "("]])
def test_in_any_layout_a_text_matches_only_its_own_tree(tokens):
    trees = [words_of(tree, Grammar()) for tree in all_trees(tokens, 2)]
    layouts = (
        on_one_line,
        laid_out,
        lambda words: a_word_to_a_line(words, False),
        lambda words: a_word_to_a_line(words, True),
    )
    for layout in layouts:
        assert all(mismatch_of(layout(words), words) is None for words in trees)
        for saved, actual in permutations(trees[::3], 2):
            mismatch = mismatch_of(layout(saved), actual)
            assert mismatch
            read = guessed_words(layout(saved), actual, mismatch, ["r"])
            assert read and on_one_line(read) == on_one_line(saved)


def test_on_one_line_a_blank_is_a_token():
    trees = [
        words_of(tree, Grammar())
        for tokens in (["x", " ", "y"], ["x", "y"], ["x ", "y"])
        for tree in all_trees(tokens, 1)
    ]
    for saved, actual in product(trees, repeat=2):
        assert (mismatch_of(on_one_line(saved), actual) is None) == (on_one_line(saved) == on_one_line(actual))


SUMS = Document("%token N\n%left '+'\n%left '*'\n%%\ns: | s e ';' ;\ne: e '+' e | e '*' e | N ;\n", "g.y")
SLIPPED = SUMS.with_text(SUMS.text.replace("%left '+'\n%left '*'", "%left '+' '*'"))


@pytest.mark.parametrize("count", [0, 1500])
def test_the_smallest_subtree_is_shown_at_any_depth(count):
    text = "N ; " * count + "N + N * N ; N + N + N ; " * 2 + "N ; " * count
    fault = snapshot_fault(SLIPPED, parsed(SLIPPED, text), printed(SUMS, text))
    assert fault.difference.lines == ("(e (e N) + (e (e N) * (e N)))", "(e (e (e N) + (e N)) * (e N))")
    assert fault.span == (4 * count, 4 * count + 9)
    saved = snapshot_text(SLIPPED, parsed(SLIPPED, text), "(s\n  s)\n", Titles())
    assert len(saved) < 150 * len(text)
    assert snapshot_fault(SLIPPED, parsed(SLIPPED, text), saved) is None


def test_a_large_difference_is_short_and_still_shows():
    text, turned = "N + " * 1200 + "N ;", SUMS.with_text(SUMS.text.replace("%left '+'", "%right '+'"))
    longer = "N + " + text
    for saved, actual in (((SUMS, text), (turned, text)), ((SUMS, text), (SUMS, longer))):
        old, new = first_difference(
            *(titled_words(file, parsed(file, its), Titles()) for file, its in (saved, actual))
        ).lines
        assert old != new
        assert max(len(old), len(new)) <= LONGEST_SHOWN


def test_no_damage_goes_unseen_or_raises():
    chance, document = random.Random(2), Document(AWKWARD, "G.g4")
    for _ in range(400):
        tree = parsed(document, random_text(chance))
        whole = on_one_line(words := titled_words(document, tree, Titles(labels=True)))
        start = chance.randrange(len(whole))
        damage = chance.choice(["", "(", ")", "x", '"', " )", "<<<<<<< HEAD"])
        saved = whole[:start] + damage + whole[start + chance.choice([0, 1, 5, 1000]) :]
        plain = on_one_line(words_of(tree, document.grammar))
        assert (snapshot_fault(document, tree, saved) is None) == (saved.strip(" ") in (whole, plain))
        snapshot_fault(document, tree, laid_out(words)[:start] + damage + "\n" + laid_out(words)[start + 2 :])
