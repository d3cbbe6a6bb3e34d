"""Finds out whether a rewrite changes which parse the parser picks."""

from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.settlements import settlements
from grammar_core.base.bits import Bits, members
from grammar_core.base.derived import derived
from grammar_core.base.reachability import reached_from
from grammar_core.base.wording import code, listed
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.proposal import Guard, Proposal
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Group, Term
from grammar_core.model.method import Method
from grammar_core.project.document import Document

PICKS_ANOTHER, ACCEPTS_MORE = "may pick another parse", "may accept more or regroup"
REGROUPS = "may regroup its operators"


def check_precedence(before: Document, after: Document, proposal: Proposal, written_out: frozenset[str]) -> str:
    """Returns a caution, if one is due. Moving alternatives about can silently change which parse is picked."""
    if proposal.guard is Guard.ANYTHING or before.grammar == after.grammar:
        return ""
    if has_deciding_table(before):
        return _of_table(_parser_of(before), _parser_of(after), proposal.guard, written_out)
    if not before.dialect.runner or _is_refused_for_recursion(before):
        return ""  # the rules define only a language
    if proposal.keeps_order and before.grammar.conventions.order_is_precedence:
        return REGROUPS if _operators(before) != _operators(after) else ""
    old, new = _parser_of(before), _parser_of(after)
    return PICKS_ANOTHER if old.may_be_ambiguous(new) and new.may_be_ambiguous(old) else ""


def check_priorities(before: Document, after: Document, written_out: frozenset[str]) -> str:
    """A priority belongs to a whole rule, so it stays behind when terms move out, and covers those that move in."""
    cfg, rules = before.analysis.sets.useful.cfg, after.grammar.rules
    live = [rule for rule in before.grammar.rules if rule.priority and cfg.alternatives[cfg.numbers[rule.name]]]
    kept = {rule.name for rule in rules if rule.priority} - written_out
    if dropped := [rule.name for rule in live if rule.name not in kept]:
        return f"drops the priority of {listed(dropped, most=3)}"
    changed = [rule.name for rule in live if rule not in rules]
    return f"the priority of {listed(changed, most=3)} may decide otherwise" if changed else ""


def has_deciding_table(document: Document) -> bool:
    """Whether the file stands for an LR parser, which settles each conflict in one way."""
    grammar = document.grammar
    is_for_table = any(method.is_lr for method in (*grammar.methods, *document.methods))
    has_precedence = any(token.precedence for token in grammar.tokens)
    return has_precedence or (is_for_table and grammar.conventions.resolves_conflicts)


def _is_refused_for_recursion(document: Document) -> bool:
    return any(found.severity is Severity.ERROR for found in document.reporter.with_codes(Code.LEFT_RECURSION))


def _operators(document: Document) -> dict[str, list[tuple[bool, bool, bool]]]:
    """Which ends of each alternative are recursive, by left-recursive rule. A top-down tool ranks operators so."""
    found = {}
    for name, alternatives, *_ in document.grammar.rules:
        ends = [(terms[:1] == (name,), terms[-1:] == (name,), _may_end_with(terms, name)) for terms, *_ in alternatives]
        if any(is_left for is_left, *_ in ends):
            found[name] = list(filter(any, ends))
    return found


def _may_end_with(terms: tuple[Term, ...], name: str) -> bool:
    for term in reversed(terms):
        if not isinstance(term, Group):
            return term == name
        if any(_may_end_with(inner.terms, name) for inner in term.alternatives):
            return True
        if term.least:
            break
    return False


def _of_table(old: "_Parser", new: "_Parser", guard: Guard, written_out: frozenset[str]) -> str:
    """A conflict costs the parser the parses on its losing side, so one that comes, goes or moves changes them."""
    gone, added = old.productions - new.productions, new.productions - old.productions
    had = bool(gone & old.in_conflict or old.contests - new.contests) or old.left > new.left
    had = had or any(head in written_out for head, _ in old.in_conflict)
    has = bool(added & new.in_conflict or new.contests - old.contests) or new.left > old.left
    if guard is Guard.ONLY_AFTERWARDS:  # the users of an inlined rule keep their precedence by `%prec`
        kept = {head for head, _ in new.productions}
        gone = {production for production in gone if production[0] not in kept}
    if settled := sorted(gone & old.settled) or (sorted(added & new.settled) if guard is Guard.NOTHING else []):
        raise Refused(f"precedence decides how {code(settled[0][0])} is parsed, and could then decide otherwise")
    if had and has:
        return PICKS_ANOTHER
    if new.count > old.count:
        return "precedence then picks the parse"
    return ACCEPTS_MORE if had else "may accept less or regroup" if has else ""


def check_choices_stand(before: Document, after: Document) -> None:
    """Refuses if a conflict that precedence settles is now settled otherwise. Productions must keep their numbers."""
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
        """The productions on either side of a conflict that precedence leaves open."""
        self.contests: set[tuple[tuple[str, str], str]] = set()
        """The pairs of a reduced production and a lookahead token that are in an open conflict."""
        self.count = self.left = 0
        """How many conflicts precedence settles, and how many it leaves."""
        self._rules = set(document.grammar.rules)
        self._uses: dict[str, set[str]] = {}
        analysis = document.analysis
        verdict = next(iter(analysis.verdicts), None) or analysis.nearest_lr(Method.LALR)
        self.is_known = verdict is not None
        if verdict is None:
            return
        table, cfg = verdict.table, verdict.table.cfg
        names = {at: (cfg.names[cfg.heads[at]], cfg.spell(cfg.bodies[at])) for at in cfg.productions}
        self.productions = set(names.values())
        for production, (head, _) in names.items():
            self._uses.setdefault(head, set()).update(cfg.names[symbol] for symbol in cfg.bodies[production])
        self.left = table.shift_reduce + table.reduce_reduce
        conflicts, rivals = verdict.conflicts, set[Prefix]()
        for production in conflicts.productions:
            tokens = conflicts.tokens(production, shifts=True) | conflicts.tokens(production, shifts=False)
            self.contests.update((names[production], token) for token in cfg.spell_set(tokens))
            self.in_conflict.add(names[production])
            shifts = conflicts.shifting(production)
            rivals.update(prefix.next[token] for prefix, on, _ in shifts for token in members(on))
        self.in_conflict.update(names[rival] for prefix in rivals for rival in prefix.productions(cfg))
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
                self.settled.update(names[rival] for rival in prefix.next[token].productions(cfg))

    def may_be_ambiguous(self, other: "_Parser") -> bool:
        """Whether there is a conflict in or below the rules that differ. If not, their phrases have one parse each."""
        changed = (rule.name for rule in self._rules ^ other._rules)
        reached = reached_from(changed, lambda head: self._uses.get(head, ()))
        is_ranked = any(rule.priority and rule.name in reached for rule in self._rules)  # that hides its conflicts
        return not self.is_known or is_ranked or any(head in reached for head, _ in self.in_conflict)


_parser_of = derived(_Parser)
