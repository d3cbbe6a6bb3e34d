"""An input that is being typed in an editor: the verdict and the tree as plain text, and what to mark in the input."""

from typing import NamedTuple

from gramlens.views import traces
from gramlens.views.plain import printable, without_markup
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code, did_you_mean
from grammar_core.model.findings import Severity
from grammar_core.model.inputs import CannotRun, Lexeme, placed
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Outcome
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.running import run_text

_TOKENS_SHOWN, _LONGEST_CHAIN = 6, 3


class Mark(NamedTuple):
    span: Span
    severity: Severity
    message: str


def tried(document: Document, text: str, start: str) -> tuple[str, list[Mark]]:
    """Without a `start`, the grammar's own is taken."""
    rules = [rule.name for rule in document.grammar.rules]
    if start and start not in rules:
        return without_markup(f"There is no rule {code(start)}.{did_you_mean(start, rules)}"), []
    lines = Lines(text)
    try:
        run = run_text(document.starting_at(start) if start else document, text)
    except BadInput as fault:
        verdict = "Rejected before parsing." if fault.is_certain else "Not run. Give the input as token names."
        severity = Severity.ERROR if fault.is_certain else Severity.WARNING
        mark = Mark(Span(fault.start, min(fault.start + 1, len(text))), severity, without_markup(str(fault)))
        return printable(f"{verdict}\n{placed(lines, fault.start, mark.message)}"), [mark]
    except (LimitExceeded, CannotRun, Unfit) as reason:
        return printable(without_markup(str(reason))), []
    errors = [Mark(each.span, Severity.ERROR, without_markup(each.message)) for each in run.rejections]
    notes = [Mark(each.span, Severity.INFORMATION, without_markup(each.message)) for each in run.notes if each.span]
    heading = [without_markup(traces.outcome(run, lines))]
    heading += [placed(lines, each.span.start, each.message) for each in errors]
    details = [traces.outline(_with_short_chains(tree)) for tree in run.trees] if run.accepted else [_last_tokens(run)]
    return printable("\n\n".join(filter(None, ["\n".join(heading), *details]))), errors + notes


def _with_short_chains(root: ParseTree) -> ParseTree:
    """Rules with one child each share a node, or a grammar with a rule for each precedence would fill the window."""
    made: dict[int, tuple[list[str], list[ParseTree] | None]] = {}

    def shortened(node: ParseTree) -> ParseTree:
        chain, children = made[id(node)]
        return node._replace(symbol=" → ".join(chain), children=children)

    for _, node in reversed([*root.walk()]):
        if node.children and len(node.children) == 1 and node.children[0].children is not None:
            below, children = made[id(node.children[0])]
            made[id(node)] = [node.symbol, *(below if len(below) < _LONGEST_CHAIN else ["…", below[-1]])], children
        else:
            made[id(node)] = [node.symbol], node.children and [*map(shortened, node.children)]
    return shortened(root)


def _last_tokens(run: Outcome) -> str:
    """The tokens up to the first error, since its cause is often that a word became another token than was meant."""
    stop = run.rejections[0].span.start if run.rejections else 0
    read = [each for each in run.lexemes if each.span.start <= stop][-_TOKENS_SHOWN:]
    if all(each.text == each.token for each in read):
        return ""
    return without_markup(f"Last tokens: {', '.join(map(_with_text, read))}")


def _with_text(lexeme: Lexeme) -> str:
    text = lexeme.text.replace("\n", "\\n")
    return lexeme.token if text in (lexeme.token, lexeme.token[1:-1]) else f"{lexeme.token} {code(text, 20)}"
