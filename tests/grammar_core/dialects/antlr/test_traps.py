"""What ANTLR builds without a word, and its users find at run time."""

from random import Random

import pytest

from support import antlr
from support.grammars import sentences
from support.screens import check, document

QUIET = dict.fromkeys(("unused-token", "unreachable-rule", "empty-optional"), "off")
TOKENS = "A : 'a' ; B : 'b' ; C : 'c' ;"


def drawn(screen):
    check(f"{screen}{TOKENS}\n", "G.g4", severity=QUIET)


def test_a_dead_alternative_comes_with_an_input_and_its_winner():
    drawn(
        """
        grammar G;
        s : t* C | A B+ C ;
                   ^^^^^^ dead-alternative: The input `'a' 'b' 'c'` goes to `t* C`
        t : A | B ;
        u : ( A B | A C | A ( B | C ) )+ ;
                          ^^^^^^^^^^^ dead-alternative
        v : A? | ;
               ^ dead-alternative: The empty input
        """
    )


def test_dead_alternatives_in_and_behind_left_recursion():
    drawn(
        """
        grammar G;
        s : e ';' | A '+' A '-' A ';' ;
                    ^^^^^^^^^^^^^^^^^ dead-alternative
        e : '-' e
          | e ( '+' | '-' ) e
          | e '-' e
            ^^^^^^^ dead-alternative
          | '-' A
            ^^^^^ dead-alternative
          | A ;
        """
    )


@pytest.mark.parametrize(
    "rules",
    [
        "s : A | A B ;",
        "s : A B | A B? ;",
        "s : {p()}? t | A ; t : A | B ;",
        "s : t | A ; t : ( {p()}? A | B )+ ;",
        "s : 'if' s ( 'else' s )? | A ;",
        "s : s '+' s | s '+' s '!' | '(' s ')' | '(' A B ')' | A ;",
        "s : ( A ( B | EOF ) )+ ;",
        "s : ( A end )* EOF ; end : B | EOF ;",
        "s : t | u ; t : A EOF ; u : B EOF ;",
        "s : t EOF ; t : A EOF ;",
        "s : ~SPACE ; SPACE : ' ' -> skip ;",
        "s : SPACE ; SPACE : ' ' -> skip ; TAB : '\\t' -> type(SPACE) ;",
        "s : LINE ; LINE : '\\n' { if (open) setChannel(0); } -> channel(HIDDEN) ;",
    ],
)
def test_sound_idioms_are_left_alone(rules):
    unsearched = dict.fromkeys(("ambiguity", "unbounded-lookahead"), "off")  # some are ambiguous, but none is dead
    check(f"grammar G; {rules} {TOKENS}\n", "G.g4", severity=QUIET | unsearched)


def random_row(random, names, depth=1):
    terms = [
        f"( {random_row(random, names, 0)} | {random.choice('AB')} )"
        if depth and random.random() < 0.15
        else random.choice(names)
        for _ in range(random.randint(1, 2))
    ]
    return " ".join(term + random.choice(["", "", "", "", "+", "*", "?"]) for term in terms)


def test_an_alternative_that_is_called_dead_has_no_sentence_of_its_own():
    dead, missed = [], []
    for seed in range(150):
        random = Random(seed)
        rows = [random_row(random, "ABBt") for _ in range(3)]
        inner = f"t : {random.choice(['t B', 'A t', 'A t B', 'B'])} | {random_row(random, 'AB', 0)} ;"
        text = f"grammar G;\ns : {rows[0]}\n | {rows[1]}\n | {rows[2]} ;\n{inner} {TOKENS}"
        found = document(text, "G.g4").diagnostics()
        last = (text.rindex("\n | ") + 4, text.index(" ;\n"))
        is_dead = any(
            each.code in ("dead-alternative", "duplicate-alternative") and each.place == last for each in found
        )
        parts = document(f"grammar G; old : {rows[0]} | {rows[1]} ; new : {rows[2]} ; {inner} {TOKENS}", "G.g4")
        words = sentences(plain_rules(parts), 6)
        assert not is_dead or words["new"] <= words["old"], text
        if words["new"] <= words["old"]:
            (dead if is_dead else missed).append(text)
    assert len(dead) > 25
    assert len(missed) < len(dead) / 5, missed


def plain_rules(checked):
    cfg = checked.analysis.sets.cfg
    names = [name if number < cfg.first_generated else f"#{number}" for number, name in enumerate(cfg.names)]
    return {
        names[head]: [tuple(names[symbol] for symbol in cfg.bodies[each]) for each in cfg.alternatives[head]]
        for head in range(cfg.accept + 1, len(names))
    }


def test_eof_where_more_must_come():
    drawn(
        """
        grammar G;
        top : item* EOF ;
        item : A | '{' top '}' ;
                       ^^^ misplaced-eof: `top` takes `EOF`
        lines : line+ ;
                ^^^^^ misplaced-eof: can never repeat
        line : B EOF ;
        call : '(' sum ')' ;
        sum : C | C '+' C EOF ;
                  ^^^^^^^^^^^ misplaced-eof: wherever `sum` is used
        """
    )


def test_a_parser_for_another_channel_is_left_alone():
    lexer = "lexer grammar L; " + " ".join(f"{name} : '{name}' -> channel(2) ;" for name in "ABCD")
    header = "parser grammar P; options { tokenVocab = L; }"
    check(f"{header} s : A B C D EOF ;", "P.g4", beside={"L.g4": lexer})
    assert [each.code for each in document(f"{header} s : A EOF ;", "P.g4", {"L.g4": lexer}).diagnostics()] == [
        "skipped-token"
    ]


def test_a_skipped_token_is_told_once_however_it_is_spelled():
    drawn(
        """
        grammar G;
        s : A '#' NOTE ;
              ^^^ skipped-token: information The parser never sees `NOTE`: its lexer rule sends it to another channel
        NOTE : '#' -> channel(HIDDEN) ;
        """
    )


def test_a_hidden_token_is_a_warning_only_where_antlr_warns():
    texts = [f"lexer grammar L;\nA : {first} ;\nB : 'if' ;\n" for first in ("[a-z]+", "'if'")]
    ours = [[each.severity for each in document(text, "L.g4").diagnostics()] for text in texts]
    assert ours == [["information"], ["warning"]]
    assert [bool(each.warnings) for each in antlr.judge(texts)] == [False, True]
