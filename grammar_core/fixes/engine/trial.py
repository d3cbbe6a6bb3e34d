"""Tries a proposal on a copy: makes the edits, reads the result again, and measures what changed."""

import logging
from collections import Counter
from typing import NamedTuple

from grammar_core.bits import members
from grammar_core.budget import LimitExceeded
from grammar_core.checks.check import Stage
from grammar_core.document import Document
from grammar_core.editing.parts import Refused
from grammar_core.editing.render import edits_of
from grammar_core.fixes.engine.context import Workbench
from grammar_core.fixes.engine.proposal import Guard, Proposal
from grammar_core.fixes.handlers.set_expect import actual
from grammar_core.model.findings import Code, Severity
from grammar_core.model.grammar import Alternative, Grammar, Group, MidRule
from grammar_core.model.method import Method
from grammar_core.text.edits import Edit, apply_edits
from grammar_core.text.wording import code, counted, joined, listed


class Outcome(NamedTuple):
    edits: tuple[Edit, ...] = ()
    refusal: str = ""
    effect: str = ""
    """What it does to the conflicts, as measured."""
    gain: int = 0
    """How many it removes."""
    caution: str = ""
    note: str = ""
    finished: bool = True
    """False if it did only a part of what its title says; the note tells what is left."""


def try_out(document: Document, proposal: Proposal) -> Outcome:
    try:
        return _tried(document, proposal)
    except Refused as refusal:
        return Outcome(refusal=str(refusal))
    except RecursionError:
        return Outcome(refusal="its rules are nested too deeply")
    except LimitExceeded as limit:
        return Outcome(refusal=str(limit))
    except Exception:  # a fault in one fix costs only that fix
        logging.getLogger("gramlens").exception("the fix %r failed", proposal.title)
        return Outcome(refusal="gramlens failed on it, and has logged why")


def _tried(document: Document, proposal: Proposal) -> Outcome:
    bench = Workbench(document)
    note = proposal.build(bench) or ""
    edits = edits_of(bench)
    after = document.with_text(apply_edits(document.text, edits))
    if after.text == document.text:
        raise Refused("it would change nothing")
    _check_reading(bench, after, proposal.respells)
    if proposal.cures:
        old, new = (sum(each.code == proposal.cures for each in one.diagnostics()) for one in (document, after))
        if new >= old:
            raise Refused(f"it would leave as many `{proposal.cures}` findings as there are now")
        return Outcome(tuple(edits), gain=old - new, caution=proposal.caution, note=note)
    caution = proposal.caution or _check_precedence(document, after, proposal.guard)
    if proposal.settles and (others := _turned(document, after) - {proposal.settles}):
        caution += (
            f", and changes that of {listed([body or f'an empty {head}' for head, body in sorted(others)], most=2)}"
        )
    counts = list(zip(_conflicts(document), _conflicts(after), strict=False))
    gain = sum(old - new for (_, old), (_, new) in counts)
    if _found(after, Code.EXPECT_MISMATCH) and not _found(document, Code.EXPECT_MISMATCH):
        edits = _with_expect(bench, after, gain, edits)
    if proposal.caution and _found(after, Code.NEVER_REDUCED) > _found(document, Code.NEVER_REDUCED):
        raise Refused("the parser would then never use one of the alternatives")
    return Outcome(tuple(edits), "", _effect(counts), gain, caution, note, bench.finished)


def _check_reading(bench: Workbench, after: Document, may_respell: bool) -> None:
    """The last line of defence: the new text must read back as just what the rewrite meant."""
    before = bench.document
    errors = Counter(each.code for each in after.diagnostics([Stage.NAMES]) if each.severity is Severity.ERROR)
    errors -= Counter(each.code for each in before.diagnostics([Stage.NAMES]))
    same = _structure(after.grammar) == _structure(bench.grammar()) and after.grammar.starts == before.grammar.starts
    lost = len(after.source.token_sites) < len(before.source.token_sites) and not bench.changed
    if not after.is_whole or lost or not (same or may_respell):
        raise Refused("the result cannot be written in this file's notation without changing its meaning")
    if errors and not bench.edits and set(errors) != {Code.UNDEFINED_SYMBOL}:
        raise Refused(f"the result would have an error ({joined([*errors])})")


def _structure(grammar: Grammar) -> dict[str, list[object]]:
    def shape(alternative: Alternative) -> object:
        return [
            (term.least, term.most, [*map(shape, term.alternatives)])
            if isinstance(term, Group)
            else isinstance(term, MidRule) or term
            for term in alternative.terms
        ]

    structure: dict[str, list[object]] = {}
    for rule in grammar.rules:
        structure.setdefault(rule.name, []).extend(map(shape, rule.alternatives))
    # A wildcard's implied rule lists the tokens as they first appear, and a rewrite may change that.
    for rule in grammar.rules:
        if rule.is_token_set:
            structure[rule.name].sort(key=repr)
    return structure


def _check_precedence(before: Document, after: Document, guard: Guard) -> str:
    """A caution, if any is due. Moving alternatives about can silently change which parse is picked."""
    ranked = any(token.precedence for token in before.grammar.tokens)
    if guard is Guard.ANYTHING or not (ranked or before.grammar.has_default_resolution):
        return ""
    old, new = _Parser(before), _Parser(after)
    gone, added = old.productions - new.productions, new.productions - old.productions
    if guard is Guard.ONLY_AFTERWARDS:  # the users of an inlined rule keep their precedence by `%prec`
        kept = {head for head, _ in new.productions}
        gone = {production for production in gone if production[0] not in kept}
    if settled := sorted(gone & old.settled) or (sorted(added & new.settled) if guard is Guard.NOTHING else []):
        raise Refused(f"precedence decides how {code(settled[0][0])} is parsed, and could then decide otherwise")
    picks = gone & old.contested and added & new.contested and before.grammar.has_default_resolution
    return "may pick another parse" if picks else "precedence then picks the parse" if new.count > old.count else ""


def _turned(before: Document, after: Document) -> set[tuple[str, str]]:
    """The productions that lost a conflict to a shift, as they do by default, and that precedence now lets win."""
    return {production for production, _ in _Parser(after).winning - _Parser(before).winning}


class _Parser:
    """The productions of a grammar's LR parser, by name."""

    def __init__(self, document: Document) -> None:
        self.productions: set[tuple[str, str]] = set()
        self.settled: set[tuple[str, str]] = set()
        """Those on either side of a conflict that precedence settles."""
        self.contested: set[tuple[str, str]] = set()
        self.winning: set[tuple[tuple[str, str], str]] = set()
        """Each with a token that precedence keeps from being shifted after it."""
        self.count = 0
        analysis = document.analysis
        verdict = next(iter(analysis.verdicts), None) or analysis.nearest_lr(Method.LALR)
        if verdict is None:
            return
        table, cfg = verdict.table, verdict.table.cfg
        names = {each: (cfg.names[cfg.heads[each]], cfg.spell(cfg.bodies[each])) for each in cfg.productions}
        self.productions = set(names.values())
        self.contested = {names[each] for each in verdict.conflicts.productions}
        for state, actions in table.decisions.items():
            for production, ruling in actions.settled:
                tokens = ruling.shift | ruling.reduce | ruling.error
                self.count += tokens.bit_count()
                self.settled.add(names[production])
                self.winning.update((names[production], cfg.names[each]) for each in members(tokens & ~ruling.shift))
                for prefix in state.prefixes:
                    for token in members(prefix.symbols & tokens):
                        self.settled.update(names[each] for each in prefix.next[token].productions)


def _conflicts(document: Document) -> list[tuple[Method, int]]:
    counts = document.analysis.counts().items()
    return [(method, sum(count for key, count in each.items() if key != "states")) for method, each in counts]


def _found(document: Document, wanted: str) -> int:
    return sum(finding.code == wanted for finding in document.reporter.findings(Stage.CONFLICTS))


def _with_expect(bench: Workbench, after: Document, gain: int, edits: list[Edit]) -> list[Edit]:
    """`%expect` follows the conflicts down, but never up."""
    if _found_names(bench.document):
        return edits
    counts = actual(after)
    if gain > 0 and counts:
        edits = sorted([*edits, *bench.writer.expect(counts)], key=lambda edit: (edit.start, edit.end))
        if not _found(after.with_text(apply_edits(bench.document.text, edits)), Code.EXPECT_MISMATCH):
            return edits
    change = f"add {counted(-gain, 'conflict')}" if gain < 0 else "change the conflicts"
    raise Refused(f"it would {change}, which `%expect` forbids")


def _found_names(document: Document) -> bool:
    """With an undefined name, there was no count to keep."""
    return bool(document.reporter.findings(Stage.NAMES))


def _effect(counts: list[tuple[tuple[Method, int], tuple[Method, int]]]) -> str:
    phrases = []
    for (_, old), (method, new) in counts:
        noun = f"{method.label} conflict" if len(counts) > 1 else "conflict"
        if new != old:
            phrase = f"removes {counted(old - new, noun)}" if new < old else f"adds {counted(new - old, noun)}"
            phrases.append(phrase + (f", {new:,} left" if 0 < new < old else ""))
        elif new:
            phrases.append(f"{counted(new, noun)} remain{'s' * (new == 1)}")
    return "; ".join(phrases)
