"""The fixes for dead alternatives, ambiguities and unbounded lookahead: their texts, titles and refusals."""

from itertools import product

import pytest
from lark import Lark, UnexpectedInput

from grammar_core.base.edits import apply_edits
from grammar_core.fixes.engine.application import apply_fix, choices_of
from grammar_core.fixes.engine.catalogue import fixes_of
from grammar_core.fixes.engine.offers import listed_targets, offers_for, ranked
from grammar_core.project import ambiguities
from support import antlr
from support.screens import document

HEAD = "grammar G;\ntop : s EOF ;\n"
TAIL = "\ncall : N '(' N* ')' ;\nN : [a-z] ;\nM : [0-9] ;\nLEFT_OVER : [,;!?=+*@()] ;\nGAP : ' ' -> skip ;\n"


def offers(fix, text, name="G.g4"):
    before = document(text, name)
    only = fixes_of(before.dialect.name)[fix]
    return ranked(offer.tried(before) for offer in offers_for(before, listed_targets(before, hints=True), only))


def best(fix, rules):
    """The title of the first offer, and the rules after it."""
    text = HEAD + rules + TAIL
    offer = offers(fix, text)[0]
    assert not offer.outcome.refusal
    return offer.title, apply_edits(text, offer.outcome.edits).removeprefix(HEAD).removesuffix(TAIL)


REWRITES = [
    ("remove-dead-alternative", "s : (v | N)+ ';' ;\nv : N | M ;", "s : v+ ';' ;\nv : N | M ;", "trees stay"),
    (
        "remove-dead-alternative",
        "s : v # Any\n  | N # Name\n  ;\nv : N | M ;",
        "s : v # Any\n  ;\nv : N | M ;",
        "trees stay (`NameContext` goes)",
    ),
    ("remove-dead-alternative", "s : v | w ;\nv : N | M ;\nw : N ;", "s : v ;\nv : N | M ;", "`WContext` and"),
    (
        "move-alternative-up",
        "s : '(' (\n    v {f();} // any\n    | x=N // a name\n) ')' ;\nv : N | M ;",
        "s : '(' (\n    x=N // a name\n    | v {f();} // any\n) ')' ;\nv : N | M ;",
        "the overlap remains (`( a )` gets another tree)",
    ),
    (
        "move-alternative-up",
        "s : s ('+' | '!') s | s '*' s | <assoc=right> s '+' s | N ;",
        "s : <assoc=right> s '+' s | s ('+' | '!') s | s '*' s | N ;",
        "changes precedence",
    ),
    ("remove-overlap", "s : '(' N? ')' | '(' M? ')' ;", "s : '(' N? ')' | '(' M ')' ;", "trees stay"),
    ("remove-overlap", "s : '(' N* ')' | '(' M* ')' ;", "s : '(' N* ')' | '(' M+ ')' ;", "trees stay"),
    ("remove-overlap", "s : '@'* t M ;\nt : '@'* N ;", "s : '@'* t M ;\nt : N ;", "trees stay"),
    (
        "remove-overlap",
        "s : '@'* t ',' t ;\nt : '@'* N ;",
        "s : t ',' t ;\nt : '@'* N ;",
        "gets another tree",
    ),
    (
        "remove-overlap",
        "s : op=('+' | '*' | '!') N     # Left\n  | op=('+' | '*' | '?' | '=') {f($op);} N   # Right\n  ;",
        "s : op=('+' | '*' | '!') N     # Left\n  | op=('?' | '=') {f($op);} N               # Right\n  ;",
        "Remove `'+'` and 1 more from `s`",
    ),
    ("flatten-loop", "s : (xs+=N+)* ;", "s : xs+=N* ;", "trees stay"),
    ("flatten-loop", "s : (N* M?)+ ;", "s : (N | M)* ;", "Flatten"),
    ("flatten-loop", "s : (N+ M?)+ ;", "s : (N M?)+ ;", "Drop the `+` of `N+`"),
    ("flatten-loop", "s : v* ;\nv : N+ ;", "s : v? ;\nv : N+ ;", "trees stay (`SContext.v()` is no list then)"),
    ("factor-prefix", "s : call '=' N | call ;", "s : call ('=' N)? ;", "removes 1 lookahead hint; trees stay"),
    ("factor-prefix", "s : call '!' ';' | M | call ';' ;", "s : call '!'? ';' | M ;", "trees stay"),
    ("factor-prefix", "s : (call ',')* call ';' ;", "s : call (',' call)* ';' ;", "trees stay"),
    ("factor-prefix", "s : '(' N? ')' | '(' M? ')' ;", "s : '(' (N | M)? ')' ;", "removes 1 ambiguity"),
    (
        "factor-prefix",
        "s : c=call '!' {f($c.text);} # A\n  | c=call x=M # A\n  | M # B ;",
        "s : c=call ('!' {f($c.text);} | x=M) # A\n  | M # B ;",
        "trees stay",
    ),
    (
        "factor-prefix",
        "s : call '!' // loud\n  | call '?' // unsure\n  ;",
        "s : call (\n    '!' // loud\n    | '?' // unsure\n)\n  ;",
        "trees stay",
    ),
    (
        "factor-prefix",
        "s : call ({p()}? '!' | M) | call '?' ;",
        "s : call ({p()}? '!' | M | '?') ;",
        "a predicate may then",
    ),
    (
        "factor-prefix",
        "s : s '(' s ')' | s '(' s ',' N ')' | s '+' s | N ;",
        "s : s '(' s (',' N)? ')' | s '+' s | N ;",
        "removes 1 lookahead hint",
    ),
    (
        "inline-operand",
        "s : no # Not\n  | s '+' s # Sum\n  | N # Name ;\nno : '!' x=s {f($x.text);} ;",
        "s : '!' x=s {f($x.text);} # Not\n  | s '+' s # Sum\n  | N # Name ;",
        "gets another tree",
    ),
    ("inline-operand", "s : s ('+' s | '*' s) | N ;", "s : s ('+' | '*') s | N ;", "gets another tree"),
    ("inline-operand", "s : s t | N ;\nt : '+' s | '*' s ;", "s : s ('+' | '*') s | N ;", "Inline `t`"),
    (
        "inline-operand",
        "s : <assoc=right> l=s (o='=' r=s | o='+' r=s) # Set | N # Name ;",
        "s : <assoc=right> l=s (o='=' | o='+') r=s # Set | N # Name ;",
        "same trees",
    ),
    ("inline-operand", "s : '!' (s | M) | s '+' s | N ;", "s : '!' s | '!' M | s '+' s | N ;", "gets another tree"),
]


@pytest.mark.parametrize(("fix", "before", "after", "said"), REWRITES)
def test_a_fix_writes_what_an_author_would(fix, before, after, said):
    title, rules = best(fix, before)
    assert rules == after
    assert said in title


def test_antlr_builds_each_result():
    verdicts = antlr.judge([HEAD + after + TAIL for _, _, after, _ in REWRITES])
    assert [verdict.errors for verdict in verdicts if not verdict.builds] == []


@pytest.mark.parametrize(
    ("fix", "rules", "reason"),
    [
        ("remove-dead-alternative", "s : v | N {f();} ;\nv : N | M ;", "code of its own"),
        ("move-alternative-up", "s : N | v ;\nv : N | M ;", "a new dead alternative"),
        ("remove-overlap", "s : (x=N | M) | (y=N | '!') ;", "would be lost"),
        ("factor-prefix", "s : call '!' # Loud | call # Plain ;", "`Loud` and `Plain`"),
        ("factor-prefix", "s : x=call '!' | y=call ;", "`x=call` is not the same"),
        ("factor-prefix", "s : {f();} call '!' | call ;", "code stands before"),
        ("factor-prefix", "s : a=loud | call ;\nloud : call '!' ;", "label `a`"),
        ("factor-prefix", "s : loud | call ;\nloud : call '!' {f($text);} ;", "would no longer refer"),
        ("factor-prefix", "s : loud | call ;\nloud returns [int n] : call '!' ;", "arguments, results"),
        ("factor-prefix", "s : call '!' s | call '?' s | s '+' s | M ;", "lose its precedence"),
        ("inline-operand", "s : no # A | s '+' s # B | N # C ;\nno : '!' s # D ;", "`A`, which names a node"),
        ("flatten-loop", "s : (N+?)* ;", None),
    ],
)
def test_what_cannot_be_kept_is_refused(fix, rules, reason):
    refusals = [offer.outcome.refusal for offer in offers(fix, HEAD + rules + TAIL)]
    assert all(refusals)
    assert reason is None or reason in refusals[0]


@pytest.mark.parametrize(
    "rules",
    [
        "s : v* w? ';' w v ;\nv : '!' | N ;\nw : '!' | M ;",
        "s : N? N? ;",
        "s : (v | w) ';' v w ;\nv : N | '!' ;\nw : N | '?' ;",
    ],
)
def test_an_overlap_that_the_language_needs_stays(rules):
    text = HEAD + rules + TAIL
    assert document(text, "G.g4").reporter.with_codes("ambiguity")
    assert offers("remove-overlap", text) == []


def test_the_loser_of_an_ambiguity_is_moved_only_on_request():
    text = HEAD + "s : v | w ;\nv : N | '!' ;\nw : N | '?' ;" + TAIL
    assert [offer.change for offer in offers("move-alternative-up", text)] == ["Move `w` above `v`"]
    assert apply_fix(document(text, "G.g4"), "move-alternative-up").applied == []


@pytest.mark.parametrize(
    ("fix", "rules", "said"),
    [
        ("inline-operand", "s : s ('+' s {f();} | '*' s) | N ;", "`s '+' s` then binds tighter than `s '*' s`"),
        ("inline-operand", "s : s ('*' a=s | '+' b=s) | N ;", "`s '*' s` then binds tighter than `s '+' s`"),
        ("inline-operand", "s : s ('+' s | '!' | '*' s) | N ;", "`s ( '+' | '*' ) s` then binds tighter than `s '!'`"),
        ("remove-overlap", "s : t* ;\nt : '!' N? | N ;", "`! a` gets another tree"),
        ("flatten-loop", "s : ((';' | ',')+ | v)* ;\nv : ',' N | N ;", "another"),
    ],
)
def test_an_offer_that_may_surprise_is_applied_only_if_chosen(fix, rules, said):
    before = document(HEAD + rules + TAIL, "G.g4")
    assert said in choices_of(before, fix, hints=True)[0].caution
    assert apply_fix(before, fix).applied == []


@pytest.mark.parametrize(
    ("fix", "rules"),
    [("inline-operand", "s : s ('+' s | '*' s) | N ;"), ("remove-overlap", "s : '(' N? ')' | '(' M? ')' ;")],
)
def test_an_offer_that_does_what_its_name_says_needs_no_choice(fix, rules):
    assert apply_fix(document(HEAD + rules + TAIL, "G.g4"), fix).applied


def test_the_parse_that_loses_is_removed_first_and_a_title_names_no_operator_that_is_not_there():
    text = 'start: v | N\nv: N ["(" M ")"]\nN: "n"\nM: "m"\n'
    assert [(offer.change, offer.changes_tree) for offer in offers("remove-overlap", text, "g.lark")] == [
        ("Remove `N` from `start`", False),
        ('Make `[ "(" M ")" ]` required in `v`', True),
    ]


V = "\nv : N | M ;"


@pytest.mark.parametrize(
    ("fix", "before", "after"),
    [
        (
            "factor-prefix",
            "s\n\t// a\n\t: call '=' N // one\n\t// b\n\t| call '!' // two\n\t;",
            "s\n\t: call (\n\t\t// a\n\t\t'=' N // one\n\t\t// b\n\t\t| '!' // two\n\t)\n\t;",
        ),
        (
            "factor-prefix",
            "s\n  : M\n  | call '=' N // one\n  // b\n  | call\n  ;",
            "s\n  : M\n  // b\n  | call ('=' N)? // one\n  ;",
        ),
        (
            "move-alternative-up",
            "s // rule\n  : v // a\n  // b\n  | N // c\n  // end\n  ;" + V,
            "s // rule\n  // b\n  : N // c\n  | v // a\n  // end\n  ;" + V,
        ),
        ("move-alternative-up", "s : v\n  // b\n  | N\n  ;" + V, "s\n  // b\n  : N\n  | v\n  ;" + V),
        (
            "move-alternative-up",
            "s :\n  v | // a\n  // b\n  N // c\n  ;" + V,
            "s :\n  // b\n  N | // c\n  v // a\n  ;" + V,
        ),
        (
            "move-alternative-up",
            "s : '(' (\n  // a\n  v\n  // b\n  | N // x | y\n) ;" + V,
            "s : '(' (\n  // b\n  N // x | y\n  // a\n  | v\n) ;" + V,
        ),
        (
            "remove-dead-alternative",
            "s\n  : v // a\n  // b\n  | N // c\n  | '!'\n  ;" + V,
            "s\n  : v // a\n  // b\n  // | N // c\n  | '!'\n  ;" + V,
        ),
        (
            "remove-dead-alternative",
            "s : '(' (\n  v\n  | N // c\n) ;" + V,
            "s : '(' (\n  v\n  // | N // c\n) ;" + V,
        ),
        (
            "remove-dead-alternative",
            "s\n  : '!'\n  | '(' (v | /* c */ N)\n  ;" + V,
            "s\n  : '!'\n  /* c */\n  | '(' v\n  ;" + V,
        ),
        (
            "remove-dead-alternative",
            "s : v | w ;\n// about w\nw\n  : N ;" + V,
            "s : v ;\n// about w\n// w\n//   : N ;" + V,
        ),
        (
            "remove-dead-alternative",
            "s : v /* a */ | N /* b */ | '!' ;" + V,
            "s : v /* a */\n  // | N /* b */\n  | '!' ;" + V,
        ),
        (
            "inline-operand",
            "s\n  : no\n  | s '+' s\n  | N ;\nno : // a\n  '!' s\n  // b\n  ;",
            "s\n  // a\n  // b\n  : '!' s\n  | s '+' s\n  | N ;",
        ),
        (
            "remove-dead-alternative",
            "s\n  : v\n  | N /* a\nb */\n  ;" + V,
            "s\n  : v\n  // | N /* a\n  // b */\n  ;" + V,
        ),
        ("flatten-loop", "s : (\n  // a\n  N+ // b\n  | M\n)* ;", "s : (\n  // a\n  N // b\n  | M\n)* ;"),
        (
            "inline-operand",
            "s : s (\n    '+' s // a\n    | '*' s // b\n) | N ;",
            "s : s (\n    '+' // a\n    | '*' // b\n) s | N ;",
        ),
    ],
)
def test_a_comment_stays_with_its_alternative(fix, before, after):
    assert best(fix, before)[1] == after


def test_an_inlined_operator_can_keep_its_grouping():
    text = HEAD + "s : no | s '+' s | N ;\nno : '!' s ;" + TAIL
    _, lowest = offers("inline-operand", text)
    assert "s : s '+' s | '!' s | N ;" in apply_edits(text, lowest.outcome.edits)
    assert "otherwise same trees" in lowest.title


def test_an_alternative_that_becomes_two_has_its_comment_once():
    text = HEAD + "s\n  // a\n  : no\n  | s '+' s\n  | N ;\nno : '!' s? ;" + TAIL
    assert [apply_edits(text, offer.outcome.edits).count("// a") for offer in offers("inline-operand", text)] == [1, 1]


def test_an_alternative_that_only_a_cycle_covers_is_not_dead():
    assert offers("remove-dead-alternative", HEAD + "s : (M* | N+)* M ;" + TAIL) == []


def test_in_a_large_grammar_a_trial_searches_only_the_rules_concerned(monkeypatch):
    names = [f"r{number}" for number in range(60)]
    rules = "".join(f"\n{name} : N '!' | N '?' ;" for name in names)
    before = document(f"{HEAD}s : call '!' | call ';' {' '.join(names)} ;{rules}{TAIL}", "G.g4")
    (offer,) = offers_for(before, listed_targets(before, hints=True), fixes_of("antlr")["factor-prefix"])
    monkeypatch.setattr(ambiguities, "survey_of", None)  # that of the whole file is asked for by this name
    assert "removes 1 lookahead hint" in offer.tried(before).title


def test_a_change_that_is_no_answer_to_one_note_is_still_tried_for_another():
    text = HEAD + "s : ((';' | ',')+ | v)* ;\nv : ',' N | N ;" + TAIL
    (offer,) = choices_of(document(text, "G.g4"), "flatten-loop", hints=True)
    assert "s : (';' | ',' | v)* ;" in apply_edits(text, offer.outcome.edits)


def test_line_ends_stay():
    rules = "s : call '!' // loud\n  | call '?' // unsure\n  ;"
    text = (HEAD + rules + TAIL).replace("\n", "\r\n")
    before = document("", "G.g4").with_text(text)
    after = apply_fix(before, "factor-prefix").document.text
    assert after == (HEAD + best("factor-prefix", rules)[1] + TAIL).replace("\n", "\r\n")


@pytest.mark.parametrize("fix", ["left-factor", "inline-rule", "remove-unused", "remove-left-recursion"])
@pytest.mark.parametrize("rule", [None, "s"])
def test_the_other_fixes_search_no_decisions(fix, rule, monkeypatch):
    surveyed = []
    monkeypatch.setattr(ambiguities, "survey_of", surveyed.append)
    before = document(HEAD + "s : call '!' | call ;" + TAIL, "G.g4")
    apply_fix(before, fix, rule)
    assert not surveyed
    before.diagnostics()
    assert surveyed


@pytest.mark.parametrize(
    ("fix", "before", "after"),
    [
        ("remove-overlap", 'start: [v | N | M] ";"\nv: N | "!"', 'start: [v | M] ";"\nv: N | "!"'),
        ("remove-overlap", 'start: "@"* t "," t\nt: "@"* N', 'start: t "," t\nt: "@"* N'),
        ("flatten-loop", "start: (N* M?)+", "start: (N | M)*"),
        ("flatten-loop", "start: v*\nv: N+", "start: v?\nv: N+"),
        ("move-alternative-up", "start: v\n  // a\n  | N\nv: N | M", "start: N // a\n  | v\nv: N | M"),
        (
            "move-alternative-up",
            "start: v\n  // a\n  // b\n  | N\nv: N | M",
            "// a\n// b\nstart: N\n  | v\nv: N | M",
        ),
        ("move-alternative-up", "start: N -> p\n  | v -> q\nv: N | M", "start: v -> q\n  | N -> p\nv: N | M"),
    ],
)
def test_lark_accepts_the_same_after_a_fix(fix, before, after):
    tokens = '\nN: "n"\nM: "m"\n'
    offer = offers(fix, before + tokens, "g.lark")[0]
    assert apply_edits(before + tokens, offer.outcome.edits) == after + tokens
    assert offer.caution
    texts = ["".join(letters) for length in range(5) for letters in product("nm@,;", repeat=length)]
    old, new = (
        [text for text in texts if accepts(parser, text)] for parser in (Lark(before + tokens), Lark(after + tokens))
    )
    assert old == new != []


def accepts(parser, text):
    try:
        parser.parse(text)
    except UnexpectedInput:
        return False
    return True
