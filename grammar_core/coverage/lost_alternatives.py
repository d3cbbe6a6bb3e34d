"""The alternatives that the file's parser never takes, whatever its scanner gives it."""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck
from grammar_core.diagnostics.causes import HiddenAlternative
from grammar_core.dialects.catalogue import checks_of
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Alternative, alternative_at, alternatives_in, groups_in, show_alternative
from grammar_core.model.method import Method
from grammar_core.model.sites import InRule
from grammar_core.parsing.methods import own_method
from grammar_core.project.document import Document


def lost_alternatives(document: Document) -> dict[InRule, str]:
    """Each with the reason."""
    return dict([*_never_reduced(document), *_hidden(document), *_repeated(document)])


def _never_reduced(document: Document) -> Iterator[tuple[InRule, str]]:
    """Each start rule has a table of its own."""
    runner = document.runner
    if runner and not set(runner.methods).intersection(document.methods):
        return
    method = own_method(document.analysis, document.parser_code)
    if not any(method == known and known.is_lr for known in Method):
        return
    written, reduced = set[InRule](), set[InRule]()
    for analysis in document.analysis.by_start:
        if not (verdict := analysis.nearest_lr(Method(method))):
            continue
        cfg, alive = verdict.table.cfg, verdict.table.reduced
        stuck = {cfg.heads[production] for production in cfg.productions if production not in alive} & cfg.mid_rules
        for production in cfg.productions:
            if len((site := cfg.site(production)).path) == 1:
                written.add(site)
                if production in alive and stuck.isdisjoint(cfg.bodies[production]):
                    reduced.add(site)
    for site in written - reduced:
        yield site, "The parser never reduces it: conflicts or precedence cut off every way to it."


def _hidden(document: Document) -> Iterator[tuple[InRule, str]]:
    for check in checks_of(document.dialect.name) if document.grammar.conventions.order_is_precedence else ():
        if isinstance(check, GrammarCheck) and check.code == Code.DEAD_ALTERNATIVE:
            for finding in check.run(document.analysis):
                if isinstance(cause := finding.cause, HiddenAlternative):
                    winner = code(show_alternative(alternative_at(document.grammar, cause.winner)), 40)
                    yield cause.site, f"Earlier alternatives, such as {winner}, match all that it does."


def _repeated(document: Document) -> Iterator[tuple[InRule, str]]:
    """Where the tool always takes the first of two equal alternatives."""
    grammar = document.grammar
    if not (grammar.conventions.order_is_precedence or grammar.conventions.merges_duplicate_alternatives):
        return
    for index, rule in enumerate(grammar.rules):
        groups = ((path, group.alternatives) for path, group in groups_in(rule.alternatives))
        for path, alternatives in (((), rule.alternatives), *groups):
            seen = set[tuple[object, ...]]()
            for place, alternative in enumerate(alternatives):
                terms = tuple(grammar.canonical(term) if isinstance(term, str) else term for term in alternative.terms)
                if terms in seen:
                    yield InRule(index, (*path, place)), "It repeats an earlier alternative."
                elif not _has_predicate(alternative):
                    seen.add(terms)


def _has_predicate(alternative: Alternative) -> bool:
    return any(inner.guarded for _, inner in alternatives_in((alternative,)))
