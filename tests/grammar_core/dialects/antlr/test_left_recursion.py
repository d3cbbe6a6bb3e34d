"""Left recursion in ANTLR grammars, against the ANTLR tool."""

from random import Random

import pytest

from grammar_core.fixes.engine.application import apply_fix, apply_offer, choices_of
from grammar_core.model.grammar import Grammar, Rule
from grammar_core.syntax.nodes import Kind
from support import antlr
from support.grammars import rules_of, sentences
from support.screens import check, check_fix, check_refused, document, fixed

FIX = "remove-left-recursion"
ON_LEFT_RECURSION = {119, 147, 148, 169}
EMPTY_LOOP = 153
BODIES = [
    "p : (p B) C | A ;",
    "p : p+ B | A ;",
    "p : p? B | A ;",
    "p : p* B | A ;",
    "p : (p) B | A ;",
    "p : () p B | A ;",
    "p : x+=p B | y=p C | A ;",
    "p : <assoc=right> p B p | A ;",
    "p : {f();} p B | A ;",
    "p : {on()}? p B | p C | A ;",
    "p : p {on()}? B | A ;",
    "p : p B ;",
    "p : p | A ;",
    "p : p | p B | A ;",
    "p : p B? # Loop | A # Base ;",
    "p : p p | A | ;",
    "p : p B | ;",
    "p : p B? p C | ;",
    "p : p<x=y> B | A ;",
    "p : p B p<x=y> | A ;",
    "p[int n] : p[1] B | A ;",
    "p[int n] : l=p[1] B r=p[2] # Loop | A # Base ;",
    "p[int n] : B p[1] | A ;",
    "p : p?? B | A ;",
    "p : A\n  | q ;\n/** Moves. */\nq : p B ;",
    "p : A ; X : (X 'x' {f();} | 'y') -> skip ;",
    "p throws E : p B | A ;",
    "p returns [int v] locals [int i] options { a = b; } @init { f(); } : p B | A ;",
    "p : p ( options { greedy = false; } : B | C C ) | A ;",
    "p : A ; X : X 'x' | 'y' ;",
    "p : A ; X : (X 'x' | 'y') -> skip ;",
    "p : A ; X : F? X 'x' | 'y' ; fragment F : 'f' ;",
    "p : A ; X : F X 'x' | 'y' ; fragment F : 'f'* ;",
    "p : A ; X : F 'x' ; fragment F : X ~[ab] | 'f' .*? 'g' ;",
    "p : A ; X : 'x' X | 'y' ;",
    "p : A ; fragment F : F 'x' | 'y' ;",
]


def grammar(body):
    return f"grammar G;\n{body}\nA : 'a' ;\nB : 'b' ;\nC : 'c' ;\n"


def errors(text):
    return [each for each in document(text, "G.g4").diagnostics() if each.severity == "error"]


def random_grammar(random, is_lexer):
    names = ["P", "Q", "R"] if is_lexer else ["p", "q", "r"]
    names = names[: random.randint(1, 3)]

    def term(depth):
        if depth and random.random() < 0.15:
            atom = f"({' | '.join(row(depth - 1) for _ in range(random.randint(1, 2)))})"
        else:
            atom = random.choice(names if random.random() < 0.4 else ["'a'", "'b'"])
        return atom + random.choice([*[""] * 12, "?", "?", "*", "+"])

    def row(depth):
        terms = [term(depth) for _ in range(random.choice([0, *[1, 2, 2, 3] * 4]))]
        if not is_lexer and terms and terms[0] in names and random.random() < 0.2:
            label = f"{terms[0]}{random.choice('xy')}"
            terms = [f"{label}={terms[0]}", *terms[1:], *random.choice([[], [f"{{g(${label}.text);}}"]])]
        if not is_lexer and random.random() < 0.08:
            terms.insert(random.randint(0, len(terms)), random.choice(["{f();}", "{on()}?"]))
        return " ".join(terms)

    lines = ["lexer grammar G;"] if is_lexer else ["grammar G;", "top : p EOF ;"]
    for name in names:
        rows = [row(1) for _ in range(random.randint(1, 2))] + ["'c'"] * (random.random() < 0.9)
        if not is_lexer and random.random() < 0.2:
            rows = [f"{each} # {name.upper()}{place}x" for place, each in enumerate(rows)]
        lines.append(f"{name} : {' | '.join(rows)} ;")
    return "\n".join(lines) + "\n"


def samples(count=120, seed=1):
    random = Random(seed)
    return [*map(grammar, BODIES), *(random_grammar(random, is_lexer=not number % 4) for number in range(count))]


def disagreements(texts, verdicts):
    for text, verdict in zip(texts, verdicts, strict=True):
        codes = {each.code for each in errors(text)}
        # ANTLR stops at its first kind of error, and calls any empty loop in a left-recursive rule 148.
        is_missed = verdict.codes & {119, 169} and "left-recursion" not in codes and "unproductive-rule" not in codes
        if bool(codes) == verdict.builds or (is_missed and "cycle" not in codes):
            yield text, codes, verdict.codes


@pytest.fixture(scope="module")
def judged():
    texts = samples()
    return texts, antlr.judge(texts)


def test_the_errors_are_those_of_antlr(judged):
    texts, verdicts = judged
    assert list(disagreements(texts, verdicts)) == []
    assert sum(each.builds for each in verdicts) > 25
    assert {code for each in verdicts for code in each.codes} >= ON_LEFT_RECURSION


def mended(text):
    """The text after the fix, and after its way out wherever that is refused; and whether that was needed."""
    result = apply_fix(document(text, "G.g4", limits={"rewrite-size": 200}), FIX)
    after = result.document
    while choices := choices_of(after, FIX):
        after = apply_offer(after, choices[0]).document
    return after, bool(result.refused)


def language(checked):
    """The short sentences of `p`, or of a lexer's `P`."""
    if checked.grammar.rules:
        return sentences(rules_of(checked.grammar), 4).get("p")
    blocks = [block for block in checked.source.tree.blocks if block.node.kind is Kind.TOKEN_RULE]
    rules = tuple(Rule(block.node.name, block.meaning.alternatives) for block in blocks)
    return sentences(rules_of(Grammar(rules)), 4)["P"]


def repairs(texts):
    """Of the grammars whose only fault is left recursion."""
    for text in texts:
        before = document(text, "G.g4")
        codes = {each.code for each in before.diagnostics() if each.severity == "error" or "unproductive" in each.code}
        if codes == {"left-recursion"}:
            after, was_forced = mended(text)
            assert language(after) in (language(before), None), after.text
            if not any("no way out" in each.outcome.refusal for each in apply_fix(after, FIX).refused):
                yield text, after.text, was_forced


def test_antlr_accepts_each_after_the_fix(judged):
    texts = [text for text, verdict in zip(*judged, strict=True) if EMPTY_LOOP not in verdict.codes]
    done = list(repairs(texts))
    verdicts = antlr.judge([after for _, after, _ in done])
    assert [each for each, verdict in zip(done, verdicts, strict=True) if not verdict.builds] == []
    assert sum(not was_forced for *_, was_forced in done) > 40


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("p : (p B) C # Loop | A # Base ;", "p : p B C # Loop | A # Base ;"),
        ("p : p+ B | A ;", "p : p p* B | A ;"),
        ("p : p? B {f($B);} | A ;", "p : p B {f($B);} | B {f($B);} | A ;"),
        ("p : l=p op=B? # Loop | A # Base ;", "p : l=p op=B # Loop | A # Base ;"),
        ("p : {on()}? p B | A ;", "p : p {on()}? B | A ;"),
        ("p : q {f();} | A ; q : l=p B {g($l.text);} ;", "p : l=p B {g($l.text);} {f();} | A ;"),
        ("p[int n] : p[1] B | A ;", "p[int n] : A B* ;"),
        ("p : X ; X : (X ~[xz] | 'y') -> more ;", "p : X ; X : 'y' ~[xz]* -> more ;"),
    ],
)
def test_labels_actions_and_commands_stay(before, after):
    check_fix(FIX, grammar(before), grammar(after), "G.g4")


def test_code_that_would_lose_its_meaning_goes_into_a_comment_only_on_request():
    before = "grammar G;\ntop : p EOF ;\np : q {f($q.text);} | 'a' ;\nq : p 'b' {g($p.text);} | q 'c' {g($q.text);} ;\n"
    check_refused(FIX, before, "would no longer refer", "G.g4")
    assert mended(before)[0].text.splitlines()[2:] == [
        "p : q {f($q.text);} | 'a' ;",
        "// TODO: port by hand what the rewritten rules lack. This was:",
        "// q : p 'b' {g($p.text);} | q 'c' {g($q.text);} ;",
        "q : q 'b' | 'a' 'b' | q 'c' ;",
    ]


def test_one_error_for_each_cause():
    check(
        """
        grammar G;
        top : a e f[0] g EOF ;
        a : b '.' | 'x' ;
            ^^^^^ left-recursion: error `a` is left-recursive (`a ⇒ b ⇒ a`)
        b : c '+' | a '-' ;
        c : a '*' ;
        e : e '!'? | 'x' ;
            ^^^^^^ left-recursion: without reading a token
        f[int n] : f[1] '+' | f[2] '-' | 'x' ;
         ^^^^^^^ left-recursion: cannot have arguments
        g : (g '+') '-' | 'x' ;
            ^^^^^^^^^^^ left-recursion: inside brackets
        X : Y 'y' | 'z' ;
            ^ left-recursion: `X ⇒ Y ⇒ X`
        fragment Y : X 'w' ;
        """,
        "G.g4",
        hints=False,
    )


def test_left_factoring_keeps_the_operators_and_so_their_precedence():
    operators = "grammar G;\ns : e EOF ;\ne : e '*' e | e '+' e | "
    assert fixed("left-factor", operators + "'n' ;\n", "G.g4") == operators + "'n' ;\n"
    assert fixed("left-factor", operators + "'n' 'a' | 'n' 'b' ;\n", "G.g4") == operators + "'n' ('a' | 'b') ;\n"
