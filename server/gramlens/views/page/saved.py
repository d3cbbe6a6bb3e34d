"""The page with all its views in it, and its graphs drawn."""

from collections.abc import Iterator
from itertools import islice

from gramlens.views.page.grammar_views import CONFLICTS_AT_ONCE
from gramlens.views.page.graphs import MOST_NODES, address
from gramlens.views.page.graphviz import HOW_TO_GET_GRAPHVIZ, find_graphviz
from gramlens.views.page.rendering import GRAPH_MARK, View, shell, view_of
from gramlens.views.page.subject import NotThere, Subject
from grammar_core.base.budget import checkpoint
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.model.method import Method
from grammar_core.project.document import Document

_MOST_DRAWN = 100
"""Of the views of one kind, only so many get a graph: laying out thousands would take minutes."""
_MOST_STATES, _MOST_CONFLICT_PAGES = 10_000, 8
_NOT_DRAWN = f'<p class="note">This graph is not drawn. {HOW_TO_GET_GRAPHVIZ}</p>'
_TOO_SLOW = '<p class="note">This graph is not drawn: Graphviz could not lay it out in time.</p>'


def saved_page(document: Document, explainer: Explainer) -> str:
    subject, views = Subject(document, explainer), {}
    for group in _addresses(subject):
        for count, where in enumerate(each[1:] for each in group):
            checkpoint()
            views[where] = _drawn(view_of(subject, where, live=False, draws=count < _MOST_DRAWN))
    return shell(document.base_name, views)


def _drawn(view: View) -> str:
    draw = find_graphviz()
    return GRAPH_MARK.sub(
        lambda mark: (draw(view.graphs[int(mark[1])]) or _TOO_SLOW) if draw else _NOT_DRAWN, view.html
    )


def _addresses(subject: Subject) -> Iterator[list[str]]:
    yield [address(name) for name in ("overview", "menu", "source")]
    if subject.scanner:
        rules = subject.scanner.analysis.patterns.spec.rules
        yield [address("scanner"), *(address("pattern", at) for at, rule in enumerate(rules) if not rule.fragment)]
    if not subject.document.grammar.rules:
        return
    yield [address(name) for name in ("classes", "conflicts", "sets", "table", "rules", "automaton", "items", "run")]
    count = min(len(subject.explainer.groups), CONFLICTS_AT_ONCE * _MOST_CONFLICT_PAGES)
    yield [address("conflicts", first) for first in range(CONFLICTS_AT_ONCE, count, CONFLICTS_AT_ONCE)]
    yield [address("run", "", text) for text in subject.examples]
    yield [address("rule", name) for name in subject.uses]
    if len(subject.uses) <= MOST_NODES:
        yield [address("table", method) for method in Method]
        yield [address("items", name) for name in subject.uses]
    try:
        table = subject.verdict.table
    except NotThere:
        return
    yield [
        address("state", table.numbers[state])
        for state in islice(dict.fromkeys([*table.conflicted, *subject.states]), _MOST_STATES)
    ]
