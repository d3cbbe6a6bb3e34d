"""Coverage equals a count from the trees of ANTLR and Lark, and from the actions of a built flex and Bison pair."""

import re
from collections import Counter
from itertools import product
from random import Random

import pytest
from lark import Lark, LarkError, Tree

from grammar_core.coverage.measuring import measure
from grammar_core.coverage.parts import PartKind
from grammar_core.coverage.unreachable import unreachable_parts
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample, Standing
from support.antlr_runs import Trial, interpreted
from support.c_builds import built_pair
from support.grammars import as_yacc, productive_rules
from support.lark_runs import document_of
from support.marked_grammars import MarkedGrammar, our_counts
from support.tools import run

_ANTLR_TOKENS = "".join(f"{name}: '{name.lower()}';\n" for name in "ABCDE")
_LARK_TOKENS = "".join(f'{name}: "{name.lower()}"\n' for name in "ABCDE")


def test_antlr_takes_the_same_ways(tmp_path):
    cases, trials = [], []
    for seed in range(25):
        grammar = MarkedGrammar(Random(seed), ("", "?", "*", "+", "??", "*?", "+?"))
        texts = [text for text in dict.fromkeys(grammar.sentence() for _ in range(8)) if len(text) < 40]
        plain, marked = (
            f"grammar G{seed};\ns: r0 EOF;\n{grammar.written(';', is_marked)}{_ANTLR_TOKENS}" for is_marked in (0, 1)
        )
        files = {f"G{seed}.g4": marked} | {f"{seed}-{number}": text for number, text in enumerate(texts)}
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        path, *inputs = (tmp_path / name for name in files)
        trials.append(Trial(None, path, "s", inputs))
        cases.append((grammar, Document(plain, path.name), texts))
    compared = 0
    for (grammar, document, texts), answers in zip(cases, interpreted(trials), strict=True):
        for text, answer in zip(texts, answers, strict=True):
            if answer.verdict == "accepted":
                markers = re.findall(r"\(([aoc]_\w+)\)", answer.tree)
                assert our_counts(document, text) == grammar.counts(markers), (document.text, text)
                assert measure(document, Sample("", text), True).used.keys().isdisjoint(unreachable_parts(document))
                compared += 1
    assert compared > 100


def _only_parse(lark, text):
    """The markers of the one tree of a text; None if it has several."""
    nodes = [str(node.data) for node in lark.parse(text).iter_subtrees_topdown() if isinstance(node, Tree)]
    return None if "_ambig" in nodes else [name for name in nodes if name[1] == "_"]


@pytest.mark.parametrize("parser", ["lalr", "earley", "textbook"])
def test_lark_has_the_same_tree(parser):
    compared = 0
    for seed in range(20):
        counted = ("~2", "~0..2", "~1..3") if parser != "textbook" and seed % 2 else ()
        grammar = MarkedGrammar(Random(seed), ("", "?", "*", "+", *counted))
        plain = f"start: r0\n{grammar.written()}{_LARK_TOKENS}"
        if len(plain) > 220:  # Lark writes each option out
            continue
        try:
            oracle = Lark(f"start: r0\n{grammar.written('', True)}{_LARK_TOKENS}", ambiguity="explicit", lexer="basic")
            Lark(plain, parser="lalr" if parser == "lalr" else "earley")
        except LarkError:
            continue
        is_textbook = parser == "textbook"
        ebnf = f"(* gramlens: notation=ebnf *)\n{grammar.written(colon=' ::=')}"
        document = Document(ebnf, "g.ebnf") if is_textbook else document_of(plain, parser)
        for text in dict.fromkeys(grammar.sentence() for _ in range(6)):
            if len(text) < 16 and (markers := _only_parse(oracle, text)):
                ours = our_counts(document, " ".join(text.upper()) if is_textbook else text, not is_textbook)
                if ours is not None or parser != "lalr":
                    assert ours == grammar.counts(markers), (document.text, text)
                    compared += 1
    assert compared > 20


_SCANNER = r"""%option noyywrap
%x COMMENT
%{
#include "g.tab.h"
%}
%%
a { puts("S 0"); return a; }
b { puts("S 1"); return b; }
c { puts("S 2"); return c; }
-+ { puts("S 3"); yymore(); }
"{" { puts("S 4"); BEGIN(COMMENT); }
<COMMENT>"}" { puts("S 5"); BEGIN(INITIAL); }
<COMMENT>[^}] { puts("S 6"); }
" " { puts("S 7"); }
<<EOF>> { puts("S 8"); yyterminate(); }
"""
_MAIN = r"""%%
int main(int count, char **texts) {
  for (int at = 1; at < count; at++) { yy_scan_string(texts[at]); printf("= %d\n", yyparse()); }
}
"""
_PROLOGUE = "%{\n#include <stdio.h>\nint yylex(void); void *yy_scan_string(const char *);\n#define act()\n"
_PROLOGUE += "#define yyerror(message) (void) 0\n%}\n"


def _printing(grammar):
    declarations, rules = grammar.split("%%\n")
    lines = []
    for index, line in enumerate(rules.splitlines()):
        ways = enumerate(line.removesuffix(" ;").split(" | "))
        lines.append(" | ".join(f'{way} {{ puts("R {index} {place}"); }}' for place, way in ways) + " ;\n")
    return f"{_PROLOGUE}{declarations}%%\n{''.join(lines)}{_MAIN}"


def _assert_same_as_built(grammar, texts, folder):
    program = built_pair(grammar, _SCANNER, folder, "-w")
    document = Document(grammar, "g.y").with_partner(Document(_SCANNER, "g.l"))
    runs = re.findall(r"(?s)(.*?)= (\d)\n", run(program, *texts).stdout)
    accepted = 0
    for text, (printed, status) in zip(texts, runs, strict=True):
        measurement = measure(document, Sample("", text), scan=True)
        assert (measurement.standing is Standing.COUNTED) == (status == "0"), (grammar, text)
        if status == "0":
            ours = {
                f"S {site.rule}" if kind is PartKind.SCANNER_RULE else f"R {site.rule} {site.path[0]}": times
                for (kind, site), times in measurement.used.items()
            }
            assert ours == Counter(printed.splitlines()), (grammar, text)
            assert measurement.used.keys().isdisjoint(unreachable_parts(document)), (grammar, text)
            accepted += 1
    return accepted


def test_a_built_pair_runs_the_same_actions(tmp_path):
    accepted = 0
    for seed in range(6):
        random = Random(seed)
        rules = productive_rules(random, terminals="abc", longest=3)
        grammar = _printing(as_yacc(rules, random).replace("%token a b c d", "%token a b c d p"))
        if Document(grammar, "g.y").analysis.lr_cycles:
            continue
        words = (word for length in range(5) for word in product("abc", repeat=length))
        texts = ["".join(random.choice(("", "", " ", "--", "{xy}")) + letter for letter in word) for word in words]
        accepted += _assert_same_as_built(grammar, texts, tmp_path / str(seed))
    assert accepted > 8


def test_a_built_glr_parser_runs_only_the_actions_of_the_parse_that_wins(tmp_path):
    rules = "S: %empty | S X c ;\nX: A %dprec 1 | B %dprec 2 ;\nA: a | a b ;\nB: a | b ;\n"
    grammar = _printing(f"%glr-parser\n%token a b c\n%%\n{rules}")
    assert _assert_same_as_built(grammar, ["ac", "abc", "ac bc abc", "aa"], tmp_path) == 3
