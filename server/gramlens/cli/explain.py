"""`gramlens explain`: each cause of conflicts, with an example and its two parses; then the grammar's classes."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import islice

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, FOUND, columns, complain, print_json, say
from gramlens.views import explanations
from gramlens.views.check_formats import place_json
from gramlens.views.costs import cost_json, shown_cost
from grammar_core.checks.grammar import limit_reached
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.counterexamples.explanation import Explanation
from grammar_core.model.sites import ConflictId
from grammar_core.project.document import Document


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    loading.add_options(parser)
    parser.add_argument("--most", type=int, metavar="N", help="explain only the first N causes, or pairs")
    parser.add_argument("--pairs", action="store_true", help="explain each pair of competing items, as JSON does")
    parser.add_argument(
        "--all-classes", action="store_true", help="judge it by every class, even those that its tool has no use for"
    )


def run(arguments: Namespace) -> int:
    document = loading.load_whole(arguments)
    explainer, path = Explainer(document.analysis), document.file_name
    most = None if arguments.most is None else max(arguments.most, 0)
    entries, notes = [], [finding.message for finding in limit_reached.check(document.analysis)]
    if arguments.format == "json" or arguments.pairs:
        pairs = explainer.pairs()
        for pair, explanation in _explained(explainer, islice(pairs, most)):
            site, origin = explainer.site(pair), {"method": pair.method, "group": explainer.group_name(pair)}
            place = place_json(document.lines, document.source.locate(site))
            cost = cost_json(shown_cost(document, pair))
            fix = _offered(document, explanation, origin["group"]) if arguments.format == "json" else None
            own = {"text_examples": explanations.example_texts(document, explanation), "fix": fix}
            entries.append(explanations.explanation_json(explanation) | own | cost | origin | place)
            if arguments.format == "text":
                say(explanations.conflict_text(document, path, site, pair, explanation, columns()))
        has_conflicts = bool(entries) or next(pairs, None) is not None
        if any(verdict.conflicts.lacks_pairs for verdict in document.analysis.verdicts):
            notes.append("A state has so many reductions in conflict that not every pair of them is listed.")
    else:
        groups = {group.example: group for group in explainer.groups[:most]}
        has_conflicts = len(groups) < len(explainer.groups)
        for pair, explanation in _explained(explainer, groups):
            say(explanations.group_text(document, path, groups[pair], explanation, columns()))
            has_conflicts = True
    for note in notes:
        complain(note)
    is_clean = not has_conflicts and not document.analysis.unchecked
    if arguments.format == "json":
        classes = explanations.classification_json(explanations.classes_of(document, explainer, all_classes=True))
        ambiguities = _ambiguities(document, most)
        print_json({"conflicts": entries, "ambiguities": ambiguities, "classification": classes, "notes": notes})
    else:
        for text in islice(explanations.decision_texts(document, path, columns()), most):
            say(text)
        classification = explanations.classes_of(document, explainer, arguments.all_classes)
        heading = f"{path}: no conflicts\n\n" if is_clean and not document.reporter.has_decisions else ""
        say(heading + explanations.classification_text(classification))
    return FINE if is_clean else FOUND


def _ambiguities(document: Document, most: int | None) -> list[dict[str, object]]:
    if not document.reporter.has_decisions:
        return []
    from gramlens.views.ambiguities import ambiguities_json  # other files start sooner

    return list(ambiguities_json(document, most))


def _offered(document: Document, explanation: Explanation, group: str) -> str | None:
    if explanation.likely_fix is None:
        return None
    from grammar_core.fixes.engine.advice import is_on_offer  # the fixes are slow to import

    return explanation.likely_fix if is_on_offer(document, explanation.likely_fix, group) else None


def _explained(explainer: Explainer, pairs: Iterable[ConflictId]) -> Iterator[tuple[ConflictId, Explanation]]:
    return ((pair, explanation) for pair in pairs if (explanation := explainer.explain(pair)))
