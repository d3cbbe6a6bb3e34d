"""`gramlens explain`: each conflict with its example, its two parses and its cause; then the grammar's classes."""

from argparse import ArgumentParser, Namespace
from itertools import islice

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, FOUND, complain, print_json, say
from gramlens.views.check_formats import place_json
from gramlens.views.explanations import classification_json, classification_text, conflict_text, explanation_json
from grammar_core.base.lines import Lines
from grammar_core.checks.grammar import limit_reached
from grammar_core.counterexamples.classification import classify
from grammar_core.counterexamples.explainer import Explainer


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    loading.add_options(parser)
    parser.add_argument("--most", type=int, metavar="N", help="explain only the first N conflicts")


def run(arguments: Namespace) -> int:
    file, document = loading.load_whole(arguments)
    explainer, lines = Explainer(document.analysis), Lines(file.text)
    entries = []
    pairs = explainer.pairs()
    for pair in islice(pairs, None if arguments.most is None else max(arguments.most, 0)):
        if explanation := explainer.explain(pair):
            place = place_json(lines, document.source.locate(explainer.site(pair)))
            entries.append({**explanation_json(explanation), "method": pair.method, **place})
            if arguments.format == "text":
                say(conflict_text(f"{file.path}:{place['line']}:{place['column']}", pair.method, explanation))
    left_out = next(pairs, None)
    for finding in limit_reached.check(document.analysis):
        complain(finding.message)
    is_clean = not entries and not document.analysis.unchecked and not left_out
    classification = classify(explainer)
    if arguments.format == "json":
        print_json({"conflicts": entries, "classification": classification_json(classification)})
    else:
        say((f"{file.path}: no conflicts\n\n" if is_clean else "") + classification_text(classification))
    return FINE if is_clean else FOUND
