"""After any edits, the automaton is the one that a fresh build gives, and Bison's."""

from itertools import islice
from random import Random

import pytest

from grammar_core.base.budget import Interrupted, watched
from grammar_core.base.derived import History
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.project.document import Document
from support import bison
from support.grammars import productive_rules
from support.screens import document

KINDS = ("left", "right", "nonassoc", "precedence")
EDITS = ["add", "add", "drop", *["change"] * 3, "move", "lift", "rule", "rule", "no rule", "token", "literals", "level"]
TOKEN_EDITS = ["declare", "declare", "undefined", "undeclare", "reorder", "many tokens", "token", "literals", "change"]


class Edited:
    """A Yacc grammar under random edits."""

    def __init__(self, seed, edits=EDITS):
        self.random, self.edits = Random(seed), edits
        self.tokens, self.levels = list("abcde"), []
        rules = productive_rules(self.random, nonterminals=8, terminals="abcde")
        self.rules = [(name, list(body)) for name, bodies in rules.items() for body in bodies]

    @property
    def text(self):
        levels = [f"%{kind} {token}" for kind, token in self.levels]
        rules = [f"{name}: {' '.join(body) or '%empty'} ;" for name, body in self.rules]
        return "\n".join([f"%token {' '.join(self.tokens)}", *levels, "%start S", "%%", *rules, ""])

    def symbol(self):
        return self.random.choice(self.random.choice([self.tokens, [name for name, _ in self.rules]]))

    def edit(self):
        random = self.random
        place = random.randrange(len(self.rules))
        name, body = self.rules[place]
        at = random.randint(0, len(body))
        match random.choice(self.edits):
            case "add":
                self.rules.insert(random.randint(place, len(self.rules)), (name, [self.symbol() for _ in range(at)]))
            case "drop" if sum(head == name for head, _ in self.rules) > 1:
                del self.rules[place]
            case "change":
                body[at : at + random.randint(0, 1)] = random.choice([[], [self.symbol()], [self.symbol()], ["{ }"]])
            case "move":
                self.rules.append(self.rules.pop(place))
            case "lift":
                self.rules.insert(0, self.rules.pop(place))
            case "no rule" if name != "S":
                others = [(head, body) for head, body in self.rules if head != name]
                self.rules = [(head, [each for each in body if each != name]) for head, body in others]
            case "literals" if any(each[0] == "'" for each in body):
                body[:] = [each for each in body if each[0] != "'"]
            case "literals":
                body[at:at] = [f"'{sign}'" for sign in random.sample("0123456789+-*/", random.choice([1, 1, 12]))]
            case "rule":
                self.rules.insert(place + 1, (f"N{len(self.rules)}", [self.symbol()]))
                body.insert(at, self.rules[place + 1][0])
            case "token" if "f" not in self.tokens:
                self.tokens.insert(random.randrange(len(self.tokens)), "f")
            case "token":
                self.tokens.remove("f")
                self.rules = [(head, [each for each in body if each != "f"]) for head, body in self.rules]
            case "undefined":
                body.insert(at, random.choice("uvw"))
            case "declare":
                for token in random.sample("uvwabc", 3):
                    if token not in self.tokens:
                        self.tokens.insert(random.randint(0, len(self.tokens)), token)
            case "undeclare" if len(self.tokens) > 1:
                self.tokens.remove(random.choice(self.tokens))
            case "reorder":
                self.tokens.insert(random.randrange(len(self.tokens)), self.tokens.pop())
            case "many tokens":
                at = random.randint(0, len(self.tokens))
                self.tokens[at:at] = sorted({f"t{random.randrange(99)}" for _ in range(12)} - set(self.tokens))
            case "level":
                token = random.choice("abcde")
                self.levels = [level for level in self.levels if level[1] != token]
                if random.random() < 0.8:
                    self.levels.insert(random.randint(0, len(self.levels)), (random.choice(KINDS), token))


def spelled(actions, cfg):
    reductions = [(production, cfg.spell_set(tokens)) for production, tokens in actions.reductions.items()]
    settled = [(production, *map(cfg.spell_set, ruling)) for production, ruling in actions.settled]
    return cfg.spell_set(actions.shifts), reductions, cfg.spell_set(actions.errors), settled


def described(checked):
    """All that is known of each state. Symbols go by their names, and sets of them are in their order."""
    found = []
    for verdict in checked.analysis.verdicts:
        table, cfg = verdict.table, verdict.table.cfg
        for state in table.states:
            items = [
                (prefix.productions(cfg), prefix.dot, cfg.spell_set(table.automaton.lookahead(state, prefix)))
                for prefix in state.prefixes
            ]
            moves = sorted(
                (cfg.names[symbol], table.numbers.get(target, -1)) for symbol, target in table.graph.moves(state)
            )
            before = [table.numbers.get(each) for each in table.graph.predecessors(state)]
            found.append((items, moves, before, spelled(table.actions(state), cfg)))
    return found, checked.diagnostics()


@pytest.mark.parametrize("edits", [EDITS, TOKEN_EDITS], ids=["rules", "tokens"])
@pytest.mark.parametrize("method", ["lalr", "ielr", "lr1"])
def test_each_version_is_as_if_built_afresh(method, edits):
    shared = 0
    for seed in range(25 if method == "lalr" and edits is EDITS else 4):
        grammar = Edited(seed, edits)
        last = document(grammar.text, "g.y", method=method)
        before = described(last)
        for _ in range(12):
            grammar.edit()
            edited = last.with_text(grammar.text)
            after = described(edited)
            assert after == described(document(grammar.text, "g.y", method=method)), grammar.text
            assert described(last) == before, "the earlier version must stay as it was"
            if edited.analysis is not last.analysis and edited.analysis.has_sentences and last.analysis.has_sentences:
                shared += len(set(edited.analysis.lr0.states) & set(last.analysis.lr0.states))
            last, before = edited, after
    assert shared > 100


def explained(checked):
    explainer = Explainer(checked.analysis)
    return checked.diagnostics(), [explainer.explain(pair) for pair in islice(explainer.pairs(), 3)]


@pytest.mark.parametrize("method", ["lalr", "ll1"])
def test_messages_and_examples_do_not_show_how_tokens_came_and_went(method):
    settings = {"method": method, "limits": {"search-steps": 2000}}
    examples = renumbered = 0
    for seed in range(4):
        grammar = Edited(seed, TOKEN_EDITS)
        edited = document(grammar.text, "g.y", **settings)
        for _ in range(8):
            edited.counts()
            grammar.edit()
            edited = edited.with_text(grammar.text)
        fresh = document(grammar.text, "g.y", **settings)
        expected = explained(fresh)
        assert explained(edited) == expected, grammar.text
        examples += len(expected[1])
        renumbered += edited.analysis.sets.cfg.tokens != fresh.analysis.sets.cfg.tokens
    assert examples > 4
    assert renumbered > 1


@pytest.mark.parametrize("seed", range(8))
def test_each_version_has_bisons_states_and_conflicts(seed):
    grammar = Edited(seed)
    checked = document(grammar.text, "g.y")
    for _ in range(4):
        for _ in range(3):
            grammar.edit()
            checked = checked.with_text(grammar.text)
            checked.diagnostics()
        theirs = bison.report(grammar.text)
        assert checked.counts().get("lalr") == theirs.counts, grammar.text


@pytest.mark.parametrize(
    ("edits", "most"),
    [
        (["K7 '(' list ')' li", "K7 '(' list ')' list"], 12),
        (["K7 '(' list ')' '!'"], 12),
        (["K7 '(' list ')' more", "K7 '(' list ')' more ; more: K3"], 50),
        (["K7 '(' list ')' a b ; a: K1 ; b: K2", "K7 '(' list ')' b ; b: K2"], 75),
    ],
)
def test_an_edit_makes_only_the_states_that_it_reaches(edits, most):
    statements = [f"s{number}: K{number} '(' list ')' ;" for number in range(30)]
    tokens = " ".join(f"K{number}" for number in range(30))
    starts = " | ".join(f"s{number}" for number in range(30))
    text = "\n".join([f"%token {tokens}", "%%", f"top: {starts} ;", "list: 'x' | list ',' 'x' ;", *statements])
    last = document(text, "g.y")
    for edit in edits:
        states = set(last.analysis.lr0.states)
        last = last.with_text(text.replace("K7 '(' list ')'", edit))
        assert len(states) > 150
        assert len(set(last.analysis.lr0.states) - states) < most


@pytest.mark.parametrize(
    ("versions", "most"),
    [
        ([("K3 K4", ""), ("K3 NEW K4", "")], 1),
        ([("K3 NEW K4", ""), ("K3 K4", "")], 1),
        ([("K3 K4", ""), ("K3 NEW K4", "NEW")], 12),
        ([("K3 K4", "NEW"), ("K3 NEW K4", "NEW")], 12),
        ([("K3 NEW K4", "NEW"), ("K3 K4", "NEW")], 12),
        ([("K3 K4", ""), ("K3 N K4", ""), ("K3 NE K4", ""), ("K3 NEW K4", "")], 1),
    ],
)
def test_declaring_or_removing_a_token_keeps_the_other_states(versions, most):
    """Each version has a part of the declaration, and the end of one rule."""
    statements = [f"s{number}: K{number} '(' list ')' ;" for number in range(30)]
    tokens = " ".join(f"K{number}" for number in range(30))
    starts = " | ".join(f"s{number}" for number in range(30))
    text = "\n".join([f"%token {tokens}", "%%", f"top: {starts} ;", "list: 'x' | list ',' 'x' ;", *statements])
    first, *later = [text.replace("K3 K4", names).replace("')' ;\ns8", f"')' {end} ;\ns8") for names, end in versions]
    last = document(first, "g.y")
    for edited in later:
        states = set(last.analysis.lr0.states)
        last = last.with_text(edited)
        assert len(states) > 150
        assert 0 < len(set(last.analysis.lr0.states) - states) <= most


def test_a_run_that_is_cancelled_anywhere_leaves_nothing_half_updated():
    grammar = Edited(3)
    last = document(grammar.text, "g.y")
    before = described(last)
    for _ in range(3):
        grammar.edit()
    fresh = described(document(grammar.text, "g.y"))
    cancelled = 0
    while True:
        left = iter(range(cancelled))

        def cancel_when_due(left=left):
            if next(left, None) is None:
                raise Interrupted

        edited = last.with_text(grammar.text)
        try:
            with watched(cancel_when_due):
                edited.counts()
            break
        except Interrupted:
            cancelled += 1
        assert described(edited) == fresh
        assert described(edited.with_text(last.text)) == described(last) == before
    assert cancelled > 10


@pytest.mark.parametrize("seed", range(6))
def test_numbers_without_gaps_give_the_same_automaton(seed):
    usual = document(Edited(seed).text, "g.y")
    dense = Document(usual.text, "g.y", history=History(expects_edits=False))
    assert described(dense) == described(usual)
    assert dense.analysis.sets.cfg.accept < usual.analysis.sets.cfg.accept
