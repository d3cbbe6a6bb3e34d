"""Finds out whether a rewrite changes which parse the parser picks."""

from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.settlements import settlements
from grammar_core.base.bits import Bits, members
from grammar_core.base.lazy import remembered
from grammar_core.base.wording import code
from grammar_core.editing.parts import Refused
from grammar_core.fixes.engine.proposal import Guard
from grammar_core.model.method import Method
from grammar_core.project.document import Document


def check_precedence(before: Document, after: Document, guard: Guard) -> str:
    """A caution, if any is due. Moving alternatives about can silently change which parse is picked."""
    ranked = any(token.precedence for token in before.grammar.tokens)
    if guard is Guard.ANYTHING or not (ranked or before.grammar.has_default_resolution):
        return ""
    old, new = _parser_of(before), _parser_of(after)
    gone, added = old.productions - new.productions, new.productions - old.productions
    if guard is Guard.ONLY_AFTERWARDS:  # the users of an inlined rule keep their precedence by `%prec`
        kept = {head for head, _ in new.productions}
        gone = {production for production in gone if production[0] not in kept}
    if settled := sorted(gone & old.settled) or (sorted(added & new.settled) if guard is Guard.NOTHING else []):
        raise Refused(f"precedence decides how {code(settled[0][0])} is parsed, and could then decide otherwise")
    picks = gone & old.in_conflict and added & new.in_conflict and before.grammar.has_default_resolution
    return "may pick another parse" if picks else "precedence then picks the parse" if new.count > old.count else ""


def check_choices_stand(before: Document, after: Document) -> None:
    """For a change of declarations alone, which leaves each production its number."""
    for old, new in zip(before.analysis.verdicts, after.analysis.verdicts, strict=False):
        cfg, now = old.table.cfg, new.table.cfg
        for production, _, ruling in settlements(old.table):
            for was, stays in zip(ruling, new.table.rulings.of(production), strict=True):
                if any(not stays >> now.numbers[name] & 1 for name in cfg.spell_set(was)):
                    raise Refused(f"it would change how {code(cfg.spell_production(production))} is parsed now")


class _Parser:
    """The productions of a grammar's LR parser, by name."""

    def __init__(self, document: Document) -> None:
        self.productions: set[tuple[str, str]] = set()
        self.settled: set[tuple[str, str]] = set()
        """The productions on either side of a conflict that precedence settles."""
        self.in_conflict: set[tuple[str, str]] = set()
        self.count = 0
        analysis = document.analysis
        verdict = next(iter(analysis.verdicts), None) or analysis.nearest_lr(Method.LALR)
        if verdict is None:
            return
        table, cfg = verdict.table, verdict.table.cfg
        names = {each: (cfg.names[cfg.heads[each]], cfg.spell(cfg.bodies[each])) for each in cfg.productions}
        self.productions = set(names.values())
        self.in_conflict = {names[each] for each in verdict.conflicts.productions}
        shifted: dict[Prefix, Bits] = {}
        for state, actions in table.decisions.items():
            contested = 0
            for production, ruling in actions.settled:
                tokens = ruling.shift | ruling.reduce | ruling.error
                self.count += tokens.bit_count()
                self.settled.add(names[production])
                contested |= tokens
            for prefix in state.prefixes if contested else ():
                shifted[prefix] = shifted.get(prefix, 0) | prefix.symbols & contested
        for prefix, tokens in shifted.items():
            for token in members(tokens):
                self.settled.update(names[each] for each in prefix.next[token].productions(cfg))


_parser_of = remembered(_Parser)
