"""Random pairs of small Yacc grammars, with precedence and conflicts, beside the tables that Bison makes of them."""

from collections import Counter
from itertools import chain, product
from random import Random

from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.alignment import aligned
from grammar_core.comparison.proofs.silent_moves import SilentMoves
from grammar_core.comparison.results import CannotCompare
from grammar_core.comparison.versions import GrammarVersion
from grammar_core.project.document import Document
from support.bison import report, xml_of
from support.comparisons import compared, edited
from support.grammars import as_yacc, productive_rules
from support.rewrites import rewritten

ROWS = [row for length in range(5) for row in product("abcd", repeat=length)]


class BisonTable:
    def __init__(self, text):
        root = xml_of(text)
        self.rules = {
            rule.get("number"): (rule.findtext("lhs"), [each.text for each in rule.iterfind("rhs/symbol")])
            for rule in root.iterfind("grammar/rules/rule")
        }
        self.rows = {
            state.get("number"): {
                each.get("symbol"): each for each in state.iterfind("actions/*/*") if each.get("enabled") != "false"
            }
            for state in root.iterfind("automaton/state")
        }

    def tree(self, tokens):
        """Without nodes for mid-rule actions, or for the extracted rule."""
        states, trees, pending = ["0"], [], ["$end", *tokens[::-1]]
        for _ in range(300):
            row = self.rows[states[-1]]
            action = row.get(pending[-1], row.get("$default"))
            if action is None or action.tag == "error":
                return None
            if action.tag == "transition":
                if pending == ["$end"]:
                    return trees[0]
                states.append(action.get("state"))
                trees.append([pending.pop()])
                continue
            head, body = self.rules[action.get("rule")]
            kept = len(trees) - len(body)
            children = tuple(chain(*trees[kept:]))
            trees[kept:] = [children if "@" in head or head == "X" else [(head, *children)]]
            states[kept + 1 :] = [self.rows[states[kept]][head].get("state")]
        return None


def extracted(rules, random):
    name = random.choice(list(rules))
    body, *others = rules[name]
    start, end = sorted(random.choices(range(len(body) + 1), k=2))
    return rules | {name: [(*body[:start], "X", *body[end:]), *others], "X": [body[start:end]]}


def pairs(seed, count):
    """They differ by an edit, by an extracted rule, or in precedence and mid-rule actions."""
    random = Random(seed)
    while count:
        rules, layout = productive_rules(random), random.random()
        old = as_yacc(rules, Random(layout))
        new = as_yacc(rules, random)
        if change := (None, edited, extracted)[count % 3]:
            new = as_yacc(change(rules, random), Random(layout))
        if old != new:
            count -= 1
            yield old, new


def verdict_of(old, new, steps):
    try:
        result = compared(old, new, steps=steps)
    except CannotCompare:
        assert not (report(old).accepted and report(new).accepted), f"{old}\n{new}"
        return "refused"
    before, after = BisonTable(old), BisonTable(new)
    where = f"{old}\n{new}\n{result}"
    for each in result.differences:
        was, now = before.tree(each.tokens), after.tree(each.tokens)
        assert was != now, where
        assert each.kind == ("regrouped" if was and now else "lost" if was else "gained"), where
    parted = [row for row in ROWS if (before.tree(row) is None) != (after.tree(row) is None)]
    if parted:
        assert result.verdict == "different", where
        assert len(result.differences[0].tokens) <= len(parted[0]), where
    for kind in result.ruled_out:
        assert not any((before if kind == "lost" else after).tree(row) is not None for row in parted), where
    if "tables" in result.reason or "parsers make the same moves" in result.reason:
        assert [before.tree(row) for row in ROWS] == [after.tree(row) for row in ROWS], where
    return result.verdict


def test_bison_never_contradicts_a_verdict_and_nearly_all_pairs_get_one():
    verdicts = Counter(verdict_of(old, new, 150_000) for old, new in pairs(1, 60))
    assert verdicts["unknown"] <= 0.05 * (verdicts.total() - verdicts["refused"])
    assert verdicts["same"] and verdicts["different"]


def rewritten_pairs(seed, count):
    """They differ by up to three rewrites. One in three also has an edit, and two in five have precedence."""
    random = Random(seed)
    while count:
        old = productive_rules(random, terminals="ab", longest=3, empty=0.2)
        new = rewritten(old, random) if count % 3 else edited(rewritten(old, random), random, "ab")
        layout = random.random()
        texts = [as_yacc(rules, Random(layout) if layout < 0.4 else None) for rules in (old, new)]
        if old != new and all(Document(text, "g.y").analysis.has_sentences for text in texts):
            count -= 1
            yield texts


def proved_inclusions(texts, by_production, only_if_live):
    """Whether the new parser is proved to have all the sentences of the old, and the other way round."""
    documents, budget = [Document(text, "g.y") for text in texts], StepBudget(40_000)
    cfgs = aligned(*(document.grammar._replace(starts=("S",)) for document in documents))
    parsers = [GrammarVersion(*each, budget, False).table_parser for each in zip(documents, cfgs, strict=True)]
    moves, proved = SilentMoves(*parsers, set(), by_production=by_production), [False, False]
    for side in (0, 1):
        with budget.share(0.5):
            proved[side] = bool(moves.inclusion(side == 0, lambda _: False, only_if_live=only_if_live))
    return proved


def test_no_parser_is_proved_to_have_a_sentence_that_it_rejects():
    """In a comparison the search comes first, and would hide a wrong proof."""
    rows = [row for length in range(8) for row in product("ab", repeat=length)]
    outcomes = Counter()
    for number, texts in enumerate(rewritten_pairs(3, 70)):
        old, new = ({row for row in rows if table.tree(row) is not None} for table in map(BisonTable, texts))
        proved = proved_inclusions(texts, by_production=not number % 2, only_if_live=not number % 5)
        for holds, is_proved in zip((old <= new, new <= old), proved, strict=True):
            assert holds or not is_proved, "\n".join(texts)
            outcomes[holds, is_proved] += 1
    assert outcomes[False, False] >= 20
    assert outcomes[True, True] >= 2 * outcomes[True, False]
