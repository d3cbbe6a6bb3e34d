"""Each test passes a bound that no setting names. The answer must stay true, or say what it lacks."""

import json
import re

import pytest

from gramlens.cli.main import run
from gramlens.views.brackets import example_lines
from gramlens.views.page.rendering import view_of
from gramlens.views.page.subject import Subject
from gramlens.views.pattern_hover import on_pattern
from gramlens.views.texts import text_of
from gramlens.views.trees import bracketed
from gramlens.views.tried_input import tried
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.model.chars import spanned
from grammar_core.navigation.names import name_at
from grammar_core.navigation.rename import rename
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.running import run_text
from support.screens import document, fixed


@pytest.fixture
def command(tmp_path, capsys):
    """Runs a command on a text, and gives what it printed: the output, and then the complaints."""

    def call(name, file, text, *words):
        (tmp_path / file).write_text(text, "utf-8")
        run([name, str(tmp_path / file), *words])
        return capsys.readouterr()

    return call


def lines(template, count):
    return "".join(template.format(n=n, next=n + 1) + "\n" for n in range(count))


def messages(checked, code):
    return [each.message for each in checked.diagnostics() if each.code == code]


def buffer_of(checked, view, argument=""):
    return text_of(checked, Explainer(checked.analysis), view, argument)


def notes_of(grammar, text):
    return [note.message for note in run_text(document(grammar, "G.g4"), text, scan=True).notes]


DOUBLING = "%%\n" + lines("d{n}: d{next} d{next};", 14) + "d14: 'a';\n"
CYCLE = "R → R R | ( R ) | ε\n"


def test_infinitely_many_parses_are_told_everywhere(command):
    words, checked = ("( ) ( )", "--method", "earley"), document(CYCLE)
    assert "infinitely many" in command("parse", "g.grammar", CYCLE, *words).out
    answer = json.loads(command("parse", "g.grammar", CYCLE, *words, "--format", "json").out)
    assert "infinitely many" in answer["notes"][0]
    assert "infinitely many" in tried(checked, "( ) ( )", "")[0]
    assert "infinitely many" in buffer_of(checked, "parse", "( ) ( )")
    page = view_of(Subject(checked, Explainer(checked.analysis), None), "run//%28%20%29", live=True)
    assert "infinitely many" in page.html


def test_a_long_sentence_is_not_no_sentence(command):
    assert "too long to show: over 10,000 tokens" in command("sentences", "g.y", DOUBLING).out
    answer = json.loads(command("sentences", "g.y", DOUBLING, "--format", "json").out)
    assert "limits.expansion" in answer["notes"][0]
    assert "too long" in buffer_of(document(DOUBLING, "g.y"), "sentences")


@pytest.mark.parametrize(
    ("rules", "most", "output", "complaint"),
    [
        ("s: 'b' | d0;", "2", "'b'", "Every other sentence"),
        ("s: 'b' | d0;", "1", "'b'", ""),
        ("s: 'b' | d0 lost; lost: lost 'c';", "2", "'b'", ""),
        ("s: d0 s;", "2", "The rule has no sentence.", ""),
        ("s: d0 error;", "2", "Every sentence of the rule needs the token `error`.", ""),
    ],
)
def test_longer_sentences_are_told_only_if_they_exist(command, rules, most, output, complaint):
    out, err = command("sentences", "g.y", DOUBLING + rules, "s", "--most", most)
    assert out.strip() == output
    assert complaint in err
    assert bool(err) == bool(complaint)


def test_an_lr_parser_looks_ahead_through_any_depth_of_stack():
    checked = document("S → L b\nL → a L | a")
    outcome = run_text(checked, "a " * 5100, "lalr", needs_steps=False)
    assert [(set(each.fault.expected), each.fault.suggestion) for each in outcome.rejections] == [
        ({"a", "b"}, "Insert `b`")
    ]


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        ("%start s\n%%\nx: x | 'a';\ns: 'b' x;", "b", ("'a'",)),
        ("%%\ns: 'b' t;\ne: ;\nt: e t 'a' | f;\nf: ;", "b b", ("$",)),
    ],
    ids=["round a cycle", "with a growing stack"],
)
def test_the_search_for_a_repair_ends_where_an_lr_parser_would_loop(grammar, text, expected):
    assert run_text(document(grammar, "g.y"), text, "lr1").rejections[0].fault.expected == expected


def test_an_antlr_lexer_may_pass_through_many_modes_without_reading(command):
    modes = lines("mode M{n}; E{n}: -> more, mode(M{next});", 120)
    lexer = f"lexer grammar L;\nE: -> more, mode(M0);\n{modes}mode M120; A: 'a';"
    answer = json.loads(command("scan", "L.g4", lexer, "a", "--format", "json").out)
    assert ([each["rule"] for each in answer["tokens"]], answer["errors"]) == (["A"], [])


def test_an_antlr_lexer_that_pushes_and_pops_without_reading_loops(command):
    lexer = "lexer grammar L;\nIN: -> skip, pushMode(M);\nmode M; OUT: -> skip, popMode;"
    assert "loops for ever" in command("scan", "L.g4", lexer, "a").err


def test_errors_of_a_scanner_that_are_not_listed_are_counted(command):
    grammar = "grammar G; s: A* EOF; A: 'a';"
    assert "The lexer has 5 more errors than are listed." in notes_of(grammar, "?" * 25)
    assert "and 5 more errors" in command("scan", "G.g4", grammar, "?" * 25).err


def test_every_decision_of_antlr_with_another_parse_is_told():
    grammar = f"grammar G; s: {lines('r{n}', 12)} EOF;\n" + lines("r{n}: A | a;", 12) + "a: A; A: 'a';"
    assert len([note for note in notes_of(grammar, "a" * 12) if "Another parse exists" in note]) == 12


def test_antlr_says_where_it_stopped_looking_for_another_parse():
    grammar = "grammar G; s: (t ';')* EOF; t: x | y | z; x: w | v; y: w; z: v; w: 'a' 'b'* '.'; v: 'a' 'b'* '!';"
    assert [note[:20] for note in notes_of(grammar, "ab.;")] == ["Another parse exists"]
    assert "Another parse may exist" in notes_of(grammar, "a" + "b" * 1100 + ".;")[0]


def test_a_lexer_rule_that_nests_is_a_caveat_of_the_other_parsers():
    checked = document("grammar G; s: C EOF; C: '(' C? ')';", "G.g4")
    assert "`C` only 3 levels deep" in run_text(checked, "(())", "earley", scan=True).caveats[0]
    assert "Rejected" not in tried(checked, "((((()))))", "")[0]
    number = [rule.name for rule in checked.grammar.lexer.rules].index("C")
    assert "only 3 levels deep" in on_pattern(checked.analysis, number)


def test_a_loop_through_many_rules_is_not_told_as_one_step():
    checked = document("# gramlens: method=ll1\n" + lines("R{n} → R{next}", 250) + "R250 → R0 | a\n")
    assert "`R0 ⇒ R1 ⇒ … ⇒ R0`" in messages(checked, "cycle")[0]
    assert "`R0 ⇒ R1 ⇒ … ⇒ R0`" in messages(checked, "left-recursion")[0]
    lexer = document("lexer grammar L;\n" + lines("R{n}: R{next} 'a';", 250) + "R250: R0 | 'b';", "L.g4")
    assert "… ⇒ R0`" in messages(lexer, "left-recursion")[0]


def test_an_example_that_is_cut_ends_in_an_ellipsis(command):
    grammar = DOUBLING.replace("%%\n", "%%\ne: e '+' e | d6;\n")
    (conflict,) = json.loads(command("explain", "g.y", grammar, "--format", "json").out)["conflicts"]
    assert "… •" in conflict["token_examples"][0]


def test_each_token_in_an_ll1_conflict_is_marked_however_many_rivals_there_are():
    tokens = [f"t{n}" for n in range(25)]
    checked = document(f"S → {' | '.join(tokens)} | A\nA → {' x | '.join(tokens)} x", method="ll1")
    assert [message.split()[0] for message in messages(checked, "ll1-conflict")] == [f"`{each}`" for each in tokens]
    assert len(Explainer(checked.analysis).groups) == 25


def test_ll1_conflicts_that_are_not_marked_are_told():
    names = [f"A{n}" for n in range(120)]
    checked = document(f"S → {' | '.join(names)}\n" + lines("A{n} → a", 120), method="ll1")
    assert "Only the first 2,000 LL(1) conflicts" in messages(checked, "limit-reached")[0]


def test_a_conflict_that_comes_of_options_that_were_not_written_out_says_so():
    def checked(count):
        options = ", ".join(f'[ "o{n}" ]' for n in range(count))
        return document(f's = "x", {options}, "e" | "x", "e", "f" ;', "g.ebnf", method="lalr")

    assert checked(7).diagnostics() == []
    assert messages(checked(8), "shift-reduce")
    assert "too many forms to write out" in messages(checked(8), "limit-reached")[0]


def test_explain_says_if_it_leaves_pairs_out(command):
    for count, is_told in ((51, False), (52, True)):
        grammar = f"%%\ns: {' | '.join(f'r{n}' for n in range(count))};\n" + lines("r{n}: 'a';", count)
        answer = json.loads(command("explain", "g.y", grammar, "--format", "json", "--most", "1").out)
        assert bool(answer["notes"]) == is_told


def test_an_editors_explanation_counts_the_causes_that_it_leaves_out():
    grammar = f"S → {' | '.join(f'k{n} A{n}' for n in range(203))}\n" + lines("A{n} → a b | a c", 203)
    assert "And 3 more causes" in buffer_of(document(grammar, method="ll1"), "explain")


def test_lists_in_a_step_end_in_an_ellipsis(command):
    grammar = f"S → {' | '.join(f'A{n} x{n}' for n in range(13))}\n" + lines("A{n} → a", 13)

    def first_step(method):
        answer = command("parse", "g.grammar", grammar, "a x0", "--method", method, "--format", "json").out
        return json.loads(answer)["steps"][0]

    assert first_step("lalr")["items"][-1] == "…"
    assert first_step("earley")["action"].endswith(" …")


def test_the_tables_of_a_long_pattern_say_what_they_leave_out(capsys):
    for kind in ("direct", "minimal"):
        run(["regex", "ab" * 110, "--show", kind])
    text = capsys.readouterr().out
    assert "The nodes of the pattern: the last 200 of" in text
    assert "rounds before the last" in text
    run(["regex", "ab" * 60, "--format", "json"])
    assert json.loads(capsys.readouterr().out)["minimal"]["rounds"][-2:] == [49, 118]


def test_a_patterns_hover_marks_a_cut_match_and_overlaps_that_it_does_not_know():
    assert "`…" in on_pattern(document("%%\na{70} ;\n", "s.l").analysis, 0)
    counters = "".join(f"(a{{{count}}})+ ;\n" for count in (5, 7, 11, 13))
    checked = document(f"%%\n{counters}", "s.l", limits={"scanner-states": 1000})
    assert "**Overlaps** are not known" in on_pattern(checked.analysis, 0)


def test_a_deep_derivation_is_not_drawn_as_a_flat_one():
    tree = ParseTree("x")
    for _ in range(70):
        tree = ParseTree("e", [ParseTree("-"), tree])
    assert "e → …" in "\n".join(bracketed(tree))


def test_a_long_chain_of_rules_does_not_hide_how_a_parse_groups():
    explainer, leaf = Explainer(document("E → E E | x", method="lalr").analysis), ParseTree("x")
    explanation = explainer.explain(explainer.groups[0].example)
    tree = ParseTree("E", [leaf, ParseTree("E", [leaf, leaf])])
    for _ in range(45):
        tree = ParseTree("E", [tree])
    one, other = explanation.readings
    assert "`x [x x]`" in example_lines(explanation._replace(readings=(one._replace(derivation=tree), other)))


def test_a_long_name_of_a_dialects_own_can_be_renamed():
    label = "n" * 300
    checked = document(f"grammar G; s: {label}=A {{ ${label}.text; }} ; A: 'a';", "G.g4")
    name, _ = name_at(checked, checked.text.index(label))
    assert [edit.end - edit.start for edit in rename(checked, name, "short")[checked]] == [300, 300]


def test_a_moved_rule_takes_all_the_comments_above_it():
    comments = lines("  /* {n} */", 12)
    before, after = f'%%\n[a-z]+ a();\n{comments}"if" b();\n', f'%%\n{comments}"if" b();\n[a-z]+ a();\n'
    assert fixed("move-token-up", before, "s.l") == after


def test_a_wide_range_gets_its_other_cases_too():
    chars = spanned("\u0100\u1100").caseless()
    for letter in "ÿⴀⱥaé":
        assert chars.has(ord(letter)) == bool(re.fullmatch("(?i)[\u0100-\u1100]", letter)), letter
