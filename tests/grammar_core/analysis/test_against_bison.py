"""States, conflicts and refusals are Bison's."""

import re
from random import Random

import pytest

from grammar_core.dialects.yacc.variables import VARIABLES
from support import bison
from support.grammars import as_yacc, productive_rules, random_rules
from support.screens import document

LR_TYPES = {"lalr": "lalr", "ielr": "ielr", "lr1": "canonical-lr"}

CLOSED = ("api.pure", "api.push-pull", "lr.default-reduction", "lr.type", "parse.error", "parse.lac")


def codes(checked, severity=None):
    return [each.code for each in checked.diagnostics() if severity in (None, each.severity)]


def kernels(table):
    cfg = table.cfg
    return [
        {
            (cfg.names[prefix.head], prefix.dot)
            for prefix in state.kernel
            if prefix.dot and prefix.head not in cfg.mid_rules
        }
        for state in table.states
    ]


def compare(text, method="lalr"):
    ours = document(text, "g.y", method=method)
    theirs = bison.report(text, f"-Flr.type={LR_TYPES[method]}")
    assert theirs.accepted == (not codes(ours, "error")), text
    if not theirs.accepted:
        return
    assert ours.counts()[method] == theirs.counts, text
    assert codes(ours).count("never-reduced") == theirs.never_reduced, text
    useless = {each.subject for each in ours.diagnostics() if each.code in ("unreachable-rule", "unproductive-rule")}
    assert useless == {name for name in theirs.useless_rules if "@" not in name}, text
    if method != "lr1":  # the states have Bison's numbers too, so that ours lead into its report
        expected = [{(head, dot) for head, _, dot in kernel} for kernel in theirs.kernels]
        assert kernels(ours.analysis.verdicts[0].table) == expected, text


@pytest.mark.parametrize("path", bison.EXAMPLES, ids=lambda path: "/".join(path.parts[-3:]))
def test_its_own_examples(path):
    text = path.read_text("utf-8")
    assert not codes(document(text, path.name), "error")
    compare(re.sub(r"(?m)^%expect.*", "", text))


def test_there_are_examples():
    assert len(bison.EXAMPLES) > 10


@pytest.mark.parametrize("method", LR_TYPES)
@pytest.mark.parametrize("seed", range(4))
def test_random_grammars_with_precedence(seed, method):
    random = Random(seed)
    # With a useless rule in the file, Bison 3.8's IELR and LR(1) lose lookaheads of its last rules.
    rules = random_rules if method == "lalr" else productive_rules
    for _ in range(40):
        compare(as_yacc(rules(random, nonterminals=5), random), method)


@pytest.mark.parametrize("seed", range(2))
def test_ielr_where_several_tokens_fare_alike(seed):
    random = Random(seed)
    for _ in range(30):
        rules = productive_rules(random, nonterminals=5, terminals="abKL")
        for name, keywords in (("K", "cdef"), ("L", "efgh")):
            if any(name in body for bodies in rules.values() for body in bodies):
                rules[name] = [(keyword,) for keyword in keywords]
        compare(as_yacc(rules, random, "abcdefgh"), "ielr")


@pytest.mark.parametrize(
    "text",
    [
        "%token A B\n%start a b\n%%\na: A | a b ;\nb: B | A ;",
        "%token END 0 A\n%%\ns: A | A END | s A ;",
        "%token A\n%%\ns: A | A YYEOF | error | YYerror A | YYUNDEF ;",
        '%left "+"\n%token PLUS "+" N\n%%\ne: N | e PLUS e | e "+" N N ;',
        "%left '\\n'\n%%\ne: 'x' | e '\\012' e | e '\\x0a' 'A' '\\101' ;",
        "%token A\n%nterm ghost\n%%\ns: A | ghost A ;",
        "%token A\n%%\ns: A {} {} | A {} A | <t>{} A ;",
        "%glr-parser\n%token A\n%%\ns: %?{ a } A | %?{ b } A %dprec 2 | A %merge <m> ;",
        "%token A\n%%\ns: A t ; | t ;;\n%token B;\nt: B %left C; u: C",
        "%term A\n%binary B\n%pure_parser\n%%\ns: A | s B s ;",
    ],
)
def test_corners(text):
    compare(text)


@pytest.mark.parametrize(
    "declaration",
    [
        *(f"%define {name} {value}" for name, each in VARIABLES.items() for value in each.values if name in CLOSED),
        *(f"%define {name} {value}" for name in CLOSED for value in ("", "wrong", "all", '"full"')),
        *("%define api.pur full", "%define lr.default-reductions most", "%define api.push_pull pull"),
        *("%token X 300 Y 300", "%token X 300 %left X 300", "%left X %right X", "%type <a> s %type <b> s"),
    ],
)
def test_declarations(declaration, tmp_path):
    text = f'%require "3.0"\n{declaration}\n%%\ns: %empty ;\n'
    (tmp_path / "g.y").write_text(text)
    whole_run = bison.bison("g.y", check=False, cwd=tmp_path)  # the skeleton judges most variables
    assert (whole_run.returncode == 0) == (not codes(document(text, "g.y"), "error"))


AMBIGUOUS = "%token N\n%%\ne: N | e '+' e {0} | one | two ;\none: 'x' ;\ntwo: 'y' | {1} ;\n"


@pytest.mark.parametrize("glr", ["", "%glr-parser\n"])
@pytest.mark.parametrize("second", ["'z'", "'x'"])
@pytest.mark.parametrize("own", ["", "%expect 1", "%expect 2"])
@pytest.mark.parametrize("declared", ["", "%expect 0", "%expect 1", "%expect-rr 2", "%expect 1 %expect-rr 2"])
def test_expect(glr, declared, own, second):
    text = f"{glr}{declared}\n{AMBIGUOUS.format(own, second)}"
    assert bison.report(text).accepted == (not codes(document(text, "g.y"), "error"))


@pytest.mark.parametrize(
    "rule",
    [
        "s: A { $2; } ;",
        "s: A { $1; } A { $3; @4; } ;",
        "s: A { $2; } A ;",
        "s: A { $1; $0; $-1; @$; $$; } ;",
        "s: A { \"$9\"; '$'; /* $9 */ // $9\n } ;",
        "s[top]: A[one] A { $top = $one + $A; } ;",
        "s: A A { $A; } ;",
        "s: A[one] { $A; } ;",
        "s: A { $s; } A ;",
        "s: A {}[m] A { $m.field; $[m]; } ;",
        "s: A { $nothing; } ;",
        "s: A %empty ;",
        "s: A %prec A %prec A ;",
        "s: A ; A: s ;",
        "s: A 'ab' ;",
        "s: A '' ;",
        "s: s A ;",
        "s: A %prec UNKNOWN ;",
        "s: A { <% %> } ;",
        "s: A { 1 <<% 2 } ;",
        's: A { "open } ;',
        "s: A /* open",
        "",
    ],
)
def test_what_bison_refuses_is_an_error(rule):
    text = f'%require "3.8"\n%token A\n%%\n{rule}\n'
    assert bison.report(text).accepted == (not codes(document(text, "g.y"), "error"))
