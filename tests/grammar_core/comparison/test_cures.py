"""The rewrites that cure a conflict, inside a grammar that has precedence and another open conflict."""

import pytest

from support.comparisons import compared, found

HOST = """\
%token IF ELSE NUM ID A B C
%left '+'
%left '*'
%%
stmt: e ';' | IF e ':' stmt | IF e ':' stmt ELSE stmt | '{' part '}' ;
e: NUM | ID | '(' e ')' | e '+' e | e '*' e ;
"""


def cured(old, new):
    return compared(HOST + old, HOST + new, steps=60_000)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("part: %empty | stmt | part stmt ;", "part: %empty | some ; some: stmt | some stmt ;"),
        ("part: x ':' e | A B ':' e ; x: C | A B ;", "part: x ':' e ; x: C | A B ;"),
        ("part: e ',' A | x ',' A ; x: ID ;", "part: e ',' A ;"),
        ("part: %empty | part x ; x: y | B ; y: A e | y A e ;", "part: %empty | part x ; x: A e | B ;"),
        ("part: %empty | part x ; x: z | B ; z: y ; y: A | y A ;", "part: %empty | part x ; x: z | B ; z: A ;"),
        ("part: x | part x ; x: %empty | A e ;", "part: %empty | part x ; x: A e ;"),
        ("part: A | '[' part ']' | '[' A ']' ;", "part: A | '[' part ']' ;"),
        ("part: x | part B x ; x: A | '[' part ']' | '[' A ']' ;", "part: x | part B x ; x: A | '[' part ']' ;"),
        (
            "part: x | A | '[' part ']' | part C part ; x: B | '[' x ']' ;",
            "part: x | y ; y: A | '[' y ']' | part C part ; x: B | '[' x ']' ;",
        ),
        ("part: A e | part part ;", "part: A e | part A e ;"),
        ("part: e | part ',' part ;", "part: e | part ',' e ;"),
        ("part: x y ; x: %empty | A e ; y: %empty | A e ;", "part: x ; x: %empty | A e y ; y: %empty | A e ;"),
        ("part: e | '(' y ')' ; y: e | y ',' e ;", "part: e | '(' e ',' y ')' ; y: e | y ',' e ;"),
        ("part: %empty | A e part | B part | C C part ;", "part: %empty | part A e | part B | part C C ;"),
    ],
)
def test_a_cure_that_changes_no_sentence_is_proved_same(old, new):
    assert cured(old, new).verdict == "same"


@pytest.mark.parametrize(
    ("old", "new", "gained"),
    [
        ("part: x ID ':' e | ID '=' e ; x: %empty | A ;", "part: ID ':' e | A ID ':' e | ID '=' e ;", "ID ':' NUM"),
        ("part: x B e | A B C | C x ; x: A | ID ;", "part: A B e | ID B e | A B C | C x ; x: A | ID ;", "A B NUM"),
        ("part: A { f(); } stmt B | A stmt C ;", "part: x stmt B | x stmt C ; x: A { f(); } ;", "A NUM ';' B"),
        (
            "part: z '.' '.' e ; z: x | B ; x: A | x '.' A ;",
            "part: y '.' e ; y: x '.' | B '.' ; x: A | x '.' A ;",
            "A '.' '.' NUM",
        ),
        (
            "part: x A B ; x: %empty | A e x { f(); } | C ;",
            "part: x A B | x C A B ; x: %empty | x A e { f(); } ;",
            "A B",
        ),
        (
            "part: A x B | A C ID ; x: %empty | x C ;",
            "part: A B | A C x B | A C ID ; x: %empty | x C ;",
            "A C B",
        ),
    ],
)
def test_a_cure_that_gains_sentences_is_proved_to_lose_none(old, new, gained):
    result = cured(old, new)
    assert found(result)[0] == f"gained: '{{' {gained} '}}'"
    assert {each.kind for each in result.differences} == {"gained"}
    assert result.ruled_out == ("lost",)
    assert "lost" not in cured(new, old).ruled_out


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("part: A | part '-' part ;", "part: A | part '-' A ;"),
        ("part: A | part x part ; x: '+' | '*' ;", "part: A | part '+' part | part '*' part ;"),
        ("part: x y ; x: A | A B ; y: C | B C ;", "part: x y | A y ; x: A B B ; y: C | B C ;"),
        ("part: A | part ',' A { f(); } ;", "part: A | A ',' part { f(); } ;"),
        ("part: y ; y: A ;", "part: x | y ; x: A ; y: A ;"),
    ],
)
def test_a_rewrite_that_changes_what_belongs_together_is_still_regrouped(old, new):
    assert "regrouped" in {each.kind for each in cured(old, new).differences}


def test_same_names_the_rules_whose_phrases_differ():
    result = cured("part: %empty | part x ; x: y | B ; y: A | y A ;", "part: %empty | part x ; x: A | B ;")
    assert "The trees may differ in the phrases of `part` and `x`." in result.notes


def test_a_lost_sentence_is_shown_beside_a_shorter_gained_one_with_the_same_cause():
    old = "%token A B C\n%%\ns: x B | y B C C ;\nx: A ;\ny: A ;"
    result = compared(old.replace("x: A ;\ny: A ;", "y: A ;\nx: A ;"), old)
    assert found(result) == ["gained: A B", "lost: A B C C"]
