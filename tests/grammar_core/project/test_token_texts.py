"""flex, ANTLR and Lark must turn a spelled text into the same tokens, and brute force must find no other text."""

from itertools import product
from random import Random

import pytest
from lark import Lark
from lark.indenter import PythonIndenter

from grammar_core.project.spelling.longest_match import LongestMatchPolicy
from grammar_core.project.token_texts import Obstacle, spelled, text_of, tokens_for_rule, tokens_without_text
from support import flex
from support.antlr_runs import Trial, interpreted
from support.screens import document
from support.tools import run

MAIN = r"""
%%
int main(void) {
  char *text = NULL; size_t room = 0;
  while (getdelim(&text, &room, 0, stdin) > 0) {
    yy_scan_string(text);
    yy_set_bol(1);
    while (yylex()) ;
    puts("");
    yylex_destroy();
  }
}
"""
STRINGS = r"""%x STR COMMENT
%%
if return IF;
^#[a-z]+ return DIRECTIVE;
[a-z]+/"(" return CALL;
end$ return LAST;
[a-z]+ return ID;
[0-9]+"." { yyless(1); return ODD; }
[0-9]+ return NUM;
"..." return DOTS;
é+ return ACCENT;
\" BEGIN(STR);
<STR>[^"\\]+ ;
<STR>\\. ;
<STR>\" { BEGIN(INITIAL); return STRING; }
<INITIAL,COMMENT>"/*" yy_push_state(COMMENT);
<COMMENT>"*/" yy_pop_state();
<COMMENT>.|\n ;
"//".* ;
[ \n] ;
. return yytext[0];
"""
STRING_TOKENS = ["IF", "DIRECTIVE", "CALL", "LAST", "ID", "NUM", "DOTS", "ACCENT", "STRING", "'('", "'.'", "'/'", "'*'"]


def flex_pair(rules, tokens, folder):
    """The grammar of any sequence of the tokens, and flex's tokens and rules for each of some texts."""
    names = [token for token in tokens if token[0] != "'"]
    grammar = f"%token {' '.join(names)}\n%%\ns: %empty | {' | '.join(f's {token}' for token in tokens)} ;\n"
    options = "%option noyywrap stack\n"
    numbers = ", ".join(f"{name} = {300 + number}" for number, name in enumerate([*names, "ODD"]))
    prologue = f'%{{\nenum {{ {numbers} }};\n#define ECHO\n#define YY_USER_ACTION printf("r%d ", yy_act - 1);\n%}}\n'
    program = flex.build(
        options + prologue + rules + MAIN.replace("while (yylex()) ;", 'for (int t; (t = yylex());) printf("%d ", t);'),
        folder,
    )

    def named(number):
        return f"'{chr(number)}'" if 0 < number < 300 else [*names, "?"][number - 300] if number > 0 else "?"

    def scans(texts):
        lines = run(program, input="".join(f"{text}\0" for text in texts)).stdout.split("\n")[:-1]
        words = [line.split() for line in lines]
        return [
            (tuple(named(int(w)) for w in own if w[0] != "r"), {int(w[1:]) for w in own if w[0] == "r"})
            for own in words
        ]

    return document(grammar, "g.y", beside={"g.y": "", "g.l": options + rules}), scans


def sequences(tokens, count, random):
    return [tuple(random.choices(tokens, k=random.randint(1, 6))) for _ in range(count)]


def written(file, sentences, random=None):
    """Those that have a text."""
    found = {sentence: spelled(file, sentence, random) for sentence in sentences}
    return {sentence: text for sentence, text in found.items() if isinstance(text, str)}


@pytest.fixture(scope="module")
def strings(tmp_path_factory):
    return flex_pair(STRINGS, STRING_TOKENS, tmp_path_factory.mktemp("strings"))


@pytest.mark.parametrize("random", [None, Random(1)])
def test_flex_with_conditions_anchors_and_trailing_context(strings, random):
    file, scans = strings
    sentences = [*sequences(STRING_TOKENS, 60, Random(2)), ("CALL", "'('"), ("'.'",) * 3]
    texts = written(file, sentences, random)
    assert [tokens for tokens, _ in scans(texts.values())] == list(texts)
    for sentence in set(sentences) - set(texts):
        assert any(token == "CALL" and sentence[at + 1 : at + 2] != ("'('",) for at, token in enumerate(sentence))


def test_every_rule_of_flex_can_be_forced(strings):
    file, scans = strings
    for rule, effect in enumerate(file.scanner.source.effects):
        if effect.tokens != ("ODD",):
            token = next(iter(tokens_for_rule(file, rule)), "ID")
            sentence = (token, "'('")
            [(tokens, rules)] = scans([spelled(file, sentence, rule=rule)])
            assert tokens == sentence and rule in rules


@pytest.mark.parametrize("seed", range(6))
def test_random_flex_scanners_beside_brute_force(seed, tmp_path):
    random, tokens = Random(seed), ["A", "B", "C", "D"]
    actions = [f"return {token};" for token in tokens] + [";", "{ BEGIN(M); return A; }", "BEGIN(INITIAL);"]
    random.shuffle(actions)
    rules = "".join(
        f"{random.choice(['', '', '<M>'])}{flex.random_pattern(random, 2)} {action}\n" for action in actions
    )
    file, scans = flex_pair(f"%s M\n%%\n{rules}", tokens, tmp_path)
    short = ["".join(text) for length in range(5) for text in product("abc \n", repeat=length)]
    possible = {found for found, _ in scans(short) if len(found) < 4}
    for varied in (None, random):
        texts = written(file, [sentence for length in range(4) for sentence in product(tokens, repeat=length)], varied)
        assert [found for found, _ in scans(texts.values())] == list(texts)
        assert possible <= set(texts)
    assert tokens_without_text(file).isdisjoint(token for sentence in possible for token in sentence)


LEXER = r"""lexer grammar L;
options { caseInsensitive = true; }
COMMENT: '<!--' .*? '-->' -> channel(HIDDEN);
SHORT: '<![' .*? ']>';
LONG: '<![X[' .*? ']]>';
OPEN: '<' -> pushMode(TAG);
PI_OPEN: '<?' -> more, pushMode(CODE);
LINE: '#' ~[\n<]* EOF;
TEXT: ~[<#]+;
SHADOWED: 'x';
mode TAG;
IF: 'if';
NAME: [a-z\p{Greek}]+;
NEST: '(' (NEST | [a-z])* ')';
QUOTED: '"' ~'"'* '"' -> type(NAME);
CLOSE: '>' -> popMode;
SPACE: [ \n] -> skip;
mode CODE;
PI: '?>' -> popMode;
ANY: . -> more;
"""
PARSER = "parser grammar P;\noptions { tokenVocab = L; }\ns: .* EOF;\n"


@pytest.fixture(scope="module")
def markup():
    return document(PARSER, "P.g4", beside={"P.g4": "", "L.g4": LEXER})


def test_antlr_with_modes_lazy_loops_and_commands(markup, tmp_path):
    random = Random(3)
    pieces = [("TEXT",), ("PI",), ("SHORT",), ("LONG",), ("OPEN", "IF", "NAME", "NAME", "NEST", "CLOSE")]
    sentences = [sum(random.choices(pieces, k=4), ()) + ("LINE",) * (count % 2) for count in range(40)]
    cases = [(sentence, spelled(markup, sentence, varied)) for sentence in sentences for varied in (None, random)]
    cases = [(sentence, text) for sentence, text in cases if isinstance(text, str) or "LONG" not in sentence]
    assert len(cases) > 60
    for name, text in {"L.g4": LEXER, "P.g4": PARSER, **{str(at): case[1] for at, case in enumerate(cases)}}.items():
        (tmp_path / name).write_text(text, "utf-8")
    inputs = [tmp_path / str(at) for at in range(len(cases))]
    [answers] = interpreted([Trial(tmp_path / "L.g4", tmp_path / "P.g4", "s", inputs)])
    assert {answer.verdict for answer in answers} == {"accepted"}
    for (sentence, _), answer in zip(cases, answers, strict=True):
        assert tuple(token.partition(":")[0] for token in answer.tokens.split()) == sentence


def test_an_obstacle_names_the_token_or_the_pair(markup):
    assert "SHADOWED" in tokens_without_text(markup) and "LONG" not in tokens_without_text(markup)
    assert spelled(markup, ["OPEN", "CLOSE", "SHADOWED"])[:2] == (2, ("SHADOWED",))
    in_mode = spelled(markup, ["OPEN", "TEXT"])
    assert in_mode[:2] == (1, ("TEXT",)) and "`TAG`" in in_mode.reason and not in_mode.is_everywhere
    joined = spelled(document("grammar g;\ns: W W;\nW: [a-z]+;\n", "g.g4"), ["W", "W"])
    assert joined == Obstacle(1, ("W", "W"), joined.reason, True)


def test_a_word_is_avoided_if_it_begins_a_comment_that_ends_far_on():
    file = document("grammar g;\ns: .*;\nC: 'a' ~';'* ';' -> skip;\nW: [a-z];\nE: ';';\nS: ' ' -> skip;\n", "g.g4")
    assert "a" not in text_of(file, ["W"] * 7 + ["E"])


def test_brackets_that_a_nesting_rule_would_take_have_no_text():
    file = document("grammar g;\ns: .*;\nN: '(' N? ')';\nL: '(';\nR: ')';\nW: 'w';\n", "g.g4")
    assert spelled(file, ["L"] * 5 + ["W"] + ["R"] * 5) == "(((((w)))))"
    assert isinstance(spelled(file, ["L"] * 5 + ["R"] * 5), Obstacle)


def test_the_work_grows_with_the_tokens(monkeypatch):
    """The quote stays open as the start of a string, and the stack of modes grows."""
    text = "lexer grammar g;\nS: '\"' .*? '!';\nQ: '\"';\nW: [a-z]+ -> pushMode(DEFAULT_MODE);\nB: ' ' -> skip;\n"
    status, read = LongestMatchPolicy.status, []
    monkeypatch.setattr(LongestMatchPolicy, "status", lambda *it: read.append(len(it[1].text)) or status(*it))
    costs = []
    for count in (300, 3000):
        read.clear()
        assert isinstance(spelled(document(text, "g.g4"), ["Q", *["W"] * count], Random(1)), str)
        costs.append(sum(read))
    assert costs[1] < 12 * costs[0]


def test_the_same_seed_gives_the_same_text_whatever_came_before(strings):
    sentence, fresh = (
        ("ID", "STRING", "NUM", "ID"),
        document(strings[0].text, "g.y", {"g.y": "", "g.l": strings[0].partner_text}),
    )
    assert spelled(fresh, sentence, Random(5)) == spelled(strings[0], sentence, Random(5)) != spelled(fresh, sentence)


TERMINALS = r"""
IF: "if"
NAME: /(?!do\b)[a-z]+/
DO: /do\b/
EQ: /=(?!=)/
SAME: "=="
CALL.2: /[A-Z]+(?=\()/
OPEN: "("
NUMBER: INT | FLOAT
HERE.3: /<<(?P<end>[a-z]+)\n(.|\n)*?\n(?P=end)\n/
STRING: ESCAPED_STRING
%import common (INT, FLOAT, ESCAPED_STRING, WS, C_COMMENT)
%ignore WS
%ignore C_COMMENT
"""
LARK_TOKENS = ["IF", "NAME", "DO", "EQ", "SAME", "OPEN", "NUMBER", "HERE", "STRING"]


@pytest.mark.parametrize(("parser", "lexer"), [("lalr", "contextual"), ("earley", "basic")])
def test_lark_with_priorities_and_look_around(parser, lexer):
    grammar, random = f"!start: ({' | '.join(LARK_TOKENS)} | CALL OPEN)*\n{TERMINALS}", Random(4)
    file = document(grammar, "g.lark", **({"method": "lalr"} if parser == "lalr" else {"lexer": "basic"}))
    lark = Lark(grammar, parser=parser, lexer=lexer)
    for sentence, varied in product([("CALL", "OPEN"), *sequences(LARK_TOKENS, 60, random)], (None, random)):
        assert tuple(token.type for token in lark.parse(spelled(file, sentence, varied)).children) == sentence


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_no_space_is_put_where_lark_would_take_it_for_a_token(parser):
    grammar = '!start: NAME Q CHARS? Q NAME\nQ: "\'"\nCHARS.1: /[^\']+/\nNAME: /[a-z]+/\n%ignore " "\n'
    file = document(grammar, "g.lark", **({"method": "lalr"} if parser == "lalr" else {}))
    for sentence in (("NAME", "Q", "Q", "NAME"), ("NAME", "Q", "CHARS", "Q", "NAME")):
        tree = Lark(grammar, parser=parser).parse(spelled(file, sentence))
        assert tuple(token.type for token in tree.children) == sentence


def test_indentation_is_written_for_larks_indenter():
    grammar = r"""
!start: line+
!line: NAME _NEWLINE | NAME ":" _NEWLINE _INDENT line+ _DEDENT | "(" NAME _NEWLINE? ")" _NEWLINE
NAME: /[a-z]+/
_NEWLINE: /(\r?\n[\t ]*)+/
%declare _INDENT _DEDENT
%ignore /[\t ]+/
"""
    file, opening = document(grammar, "g.lark", method="lalr", indenter=True), ["NAME", '":"', "_NEWLINE", "_INDENT"]
    sentence = [*opening, *opening, "NAME", "_NEWLINE", "_DEDENT", "NAME", "_NEWLINE", "_DEDENT"]
    assert spelled(file, sentence) == "a :\n    b :\n        c\n    d\n"
    lark = Lark(grammar, parser="lalr", postlex=PythonIndenter())
    for seed in range(20):
        tokens = [token.type for token in lark.lex(spelled(file, sentence, Random(seed)))]
        assert tokens == [token.replace('":"', "COLON") for token in sentence]
    assert "between brackets" in spelled(file, ['"("', "NAME", "_NEWLINE", '")"', "_NEWLINE"]).reason
    assert tokens_without_text(file) == set()
    assert tokens_without_text(document(grammar, "g.lark")) == {"_INDENT", "_DEDENT"}


def test_a_pattern_that_backtracks_for_ever_ends_with_the_budget():
    file = document('start: A B\nA: /(a*)*c/\nB: /a{40}/\n%ignore " "\n', "g.lark", lexer="basic")
    assert isinstance(spelled(file, ["A", "B"]), str | Obstacle)


def test_a_keyword_that_code_looks_up_has_no_text():
    scanner = "%%\n[a-z]+ return look_up(yytext);\n\";\" return ';';\n"
    file = document("%token SELECT\n%%\ns: SELECT ';' ;\n", "g.y", beside={"g.y": "", "g.l": scanner})
    assert "SELECT" in tokens_without_text(file) and text_of(file, ["SELECT", "';'"]) is None


def test_counts_that_multiply_end_with_the_budget():
    file = document(f"start: A\nA: /x|{'(?:' * 9}a{'){9}' * 9}/\n", "g.lark")
    assert {spelled(file, ["A"], Random(seed)) for seed in range(9)} == {"x"}


def test_a_terminal_for_the_start_of_the_text():
    grammar = "start: FIRST? W\nFIRST: /^#./\nW: /w/\n"
    file = document(grammar, "g.lark")
    assert len(Lark(grammar).parse(spelled(file, ["FIRST", "W"])).children) == 2
    assert isinstance(spelled(file, ["W", "FIRST"]), Obstacle)
