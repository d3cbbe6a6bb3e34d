"""What the Run tab shows. Each view takes a method, which may be empty, and an input."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from gramlens.views import other_parses, traces
from gramlens.views.page.choices import restarted
from gramlens.views.page.profile_view import profile_values
from gramlens.views.page.run_trees import RunTrees
from gramlens.views.page.subject import NotThere, Subject
from gramlens.views.rival_trees import rival_outlines
from gramlens.views.run_verdicts import NOT_RUN, Remark, start_fault, verdict_of, verdict_without_tokens
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import derived_for_last
from grammar_core.base.edits import Span
from grammar_core.model.codes import Severity
from grammar_core.model.inputs import CannotRun, Lexeme
from grammar_core.parsing import methods
from grammar_core.parsing.abstract_tree import abstract_tree
from grammar_core.parsing.forks import Fork
from grammar_core.parsing.outcome import Outcome
from grammar_core.parsing.trees import ParseTree, condensed
from grammar_core.project.document import Document
from grammar_core.project.fork_notes import span_of
from grammar_core.project.inputs import BadInput
from grammar_core.project.profiling import can_profile
from grammar_core.project.samples import Sample
from grammar_core.project.scanner_blame import run_with_blame
from grammar_core.project.scanning import scan_text
from grammar_core.sentences.k_shortest import shortest_sentences
from grammar_core.sentences.text import token_names

_MOST_SENTENCES, _LONGEST_SENTENCE, _MOST_PARSES, _MOST_MARKS, _ROWS_AT_ONCE = 4, 100, 4, 20, 300
_MOST_TOKENS_DERIVED = 200


def suggested_inputs(subject: Subject) -> dict[str, list[str]]:
    """The file's examples, and the shortest sentences of the start rule."""
    cfg, starts = subject.analysis.sets.cfg, _document(subject).grammar.starts
    start = starts[0] if starts and starts[0] in cfg.numbers else subject.document.grammar.rules[0].name
    sentences = shortest_sentences(cfg, cfg.numbers[start], _MOST_SENTENCES, _LONGEST_SENTENCE).sentences
    shortest = dict.fromkeys(" ".join(token_names(cfg, sentence)) or "ε" for sentence in sentences)
    accepts, rejects = subject.examples(True), subject.examples(False)
    others = [text for text in shortest if text not in (*accepts, *rejects)]
    return {"Must accept": accepts, "Must reject": rejects, "Shortest": others}


def _document(subject: Subject) -> Document:
    start = subject.choices.start
    return restarted(subject.document, start) if start in subject.indexes else subject.document


@derived_for_last(1)
def _run(document: Document, method: str, text: str) -> Outcome:
    """The last run is kept, because its branches and its steps are asked for one by one."""
    return run_with_blame(document, text, method if method in methods.PARSERS else None, most=_MOST_PARSES)


def _known_run(subject: Subject, method: str, text: str) -> Outcome:
    try:
        return _run(_document(subject), method, text)
    except (BadInput, CannotRun, methods.Unfit) as fault:
        raise NotThere(str(fault)) from None


def run(subject: Subject, method: str = "", text: str | None = None) -> dict[str, Any]:
    """The form. It has an outcome only if it is given an input."""
    form = {"method": method or subject.choices.method, "text": text, "parsers": methods.PARSERS}
    return form | {"suggested": suggested_inputs(subject)} | (outcome(subject, method, text) if text else {})


def outcome(subject: Subject, method: str, text: str) -> dict[str, Any]:
    def without_tree(verdict: str, remark: Remark) -> dict[str, Any]:
        return {"trees": RunTrees(subject, text), "verdict": verdict, "remarks": [remark]}

    if missing := start_fault(subject.document, subject.choices.start):
        return without_tree(NOT_RUN, Remark(Severity.WARNING, f"{missing} Choose another start."))
    try:
        result = _run(_document(subject), method, text)
    except BadInput as fault:
        return without_tree(*verdict_without_tokens(subject.document, text, fault))
    except (CannotRun, methods.Unfit, LimitExceeded) as reason:
        sentence = str(reason) if str(reason).endswith((".", "?")) else f"{reason}."
        return without_tree(NOT_RUN, Remark(Severity.WARNING, sentence))
    remarks = [
        *(Remark(Severity.WARNING, caveat) for caveat in result.caveats),
        *(Remark(Severity.ERROR, error.message, error.span) for error in result.rejections[:_MOST_MARKS]),
        *(Remark(Severity.WARNING if note.span else Severity.HINT, *note) for note in result.notes[:_MOST_MARKS]),
    ]
    return {
        "trees": RunTrees(subject, text, result),
        "verdict": verdict_of(result),
        "accepted": result.is_sentence,
        "remarks": remarks,
        "more": len(result.rejections[_MOST_MARKS:]) + len(result.notes[_MOST_MARKS:]),
        "roots": _roots(subject, result, "tree"),
        "stop": result.rejections[0].span.start if result.rejections else None,
        "parts": parts_of(subject, result),
    }


def parts_of(subject: Subject, result: Outcome) -> dict[str, str]:
    """The title of each part that the run has beside its tree, and that is made only when it is opened."""
    parts = {f"parse-{number}": f"Parse {number}" for number in range(2, len(result.trees) + 1) if result.accepted}
    if result.forks:
        parts[traces.OTHER_PARSES] = f"Other parses ({len(result.forks):,})"
    if result.accepted and can_profile(subject.document):
        parts["profile"] = "Profile"
    if result.shaped:
        parts["shaped-tree"] = "Shaped tree"
    if result.lexemes:
        parts["tokens"] = f"Tokens ({len(result.lexemes):,})"
    if result.steps or (result.steps is None and result.trees):
        parts["steps"] = "Steps"
    if result.accepted and result.trees:
        parts["ast"] = "Abstract syntax tree"
        parts["syntax-tree"] = "Syntax tree, without chains and punctuation"
        parts["derivations"] = "Derivations"
    return parts


def saved_parts(subject: Subject, text: str) -> list[str]:
    try:
        return list(parts_of(subject, _known_run(subject, "", text)))
    except (NotThere, LimitExceeded):
        return []


def _roots(subject: Subject, result: Outcome, name: str) -> list[ParseTree]:
    if name == "tree":
        return list(result.trees[:1] if result.accepted else result.trees)
    if name not in parts_of(subject, result):
        raise NotThere("The run has no such part.")
    if name == "shaped-tree" and result.shaped:
        return [result.shaped()]
    if name == "ast":
        return [abstract_tree(result.trees[0], subject.document.grammar)]
    if name.startswith("parse-"):
        return [result.trees[int(name.removeprefix("parse-")) - 1]]
    return [condensed(tree) for tree in result.trees[:1]]


def part(subject: Subject, name: str, first: str, method: str, text: str) -> dict[str, Any]:
    """A part with rows shows only so many, from the `first` on."""
    result, start = _known_run(subject, method, text), _number(first)
    trees = RunTrees(subject, text, result)
    shown: dict[str, Any] = {"name": name, "trees": trees, "first": start, "at_once": _ROWS_AT_ONCE}
    if name == "tokens":
        lexemes = result.lexemes[start : start + _ROWS_AT_ONCE]
        return shown | {"lexemes": lexemes, "count": len(result.lexemes), "modes": _modes(subject, text, lexemes)}
    if name == "steps":
        return shown | _steps(subject, result.with_steps(), start)
    if name == "profile":
        return shown | profile_values(_document(subject), [Sample("", text)])
    if name == traces.OTHER_PARSES and result.forks:
        drawn = result.forks[: other_parses.MOST_DRAWN]
        forks = [_fork(subject.document, result, fork) for fork in drawn]
        return shown | {"forks": forks, "undrawn": len(result.forks) - len(drawn)}
    if name == "derivations" and name in parts_of(subject, result):
        if len(result.lexemes) > _MOST_TOKENS_DERIVED:
            raise NotThere(f"Derivations are shown only for an input of up to {_MOST_TOKENS_DERIVED} tokens.")
        forms = {"Leftmost": traces.forms(result.trees[0], True), "Rightmost": traces.forms(result.trees[0], False)}
        return shown | {"derivations": forms}
    return shown | {"roots": _roots(subject, result, name)}


def _fork(document: Document, result: Outcome, fork: Fork) -> tuple[Span, str, tuple[str, str], list[list[str]] | str]:
    """Its place, its rule, the titles of its two trees, and their rows or why there are none."""
    other = other_parses.other_tree(fork)
    drawings = other if isinstance(other, str) else rival_outlines(result.trees[0], other)
    rule = document.grammar.rules[fork.decision.rule].name
    return span_of(fork, result), rule, other_parses.titles_of(document, fork), drawings


def _modes(subject: Subject, text: str, lexemes: Sequence[Lexeme]) -> list[str]:
    """The mode or start condition of each lexeme. The list is empty if there is only one mode, or no scan."""
    lexer = subject.scanner and subject.scanner.grammar.lexer
    if not subject.scanner or not lexer or len(lexer.conditions) < 2 or not lexemes:
        return []
    try:
        steps = takewhile(lambda step: step.start <= lexemes[-1].start, scan_text(subject.scanner, text).steps)
        modes = {(step.start, step.text): step.condition for step in steps}
    except (CannotRun, LimitExceeded):
        return []
    found = [modes.get((lexeme.start, lexeme.text), "") for lexeme in lexemes]
    return found if all(found) else []


def _steps(subject: Subject, result: Outcome, start: int) -> dict[str, Any]:
    steps = result.steps or ()
    page = result._replace(steps=steps[start : start + _ROWS_AT_ONCE])
    grid, valid = traces.steps_grid(page), traces.valid_items(page)
    return {
        "grid": grid._replace(rows=[[str(number), *row[1:]] for number, row in enumerate(grid.rows, start + 1)]),
        "valid": ["\n".join(valid[step.states[-1]]) for step in page.steps or () if valid],
        "count": len(steps),
        "roots": _roots(subject, result, "tree"),
    }


def branch(subject: Subject, name: str, parent: str, first: str, method: str, text: str) -> dict[str, Any]:
    """More of an outline: the children of a node, from the `first` on. `first` may be a range, as in `0-300`."""
    first, _, end = first.partition("-")
    result = _known_run(subject, method, text)
    trees, roots = RunTrees(subject, text, result), _roots(subject, result, name)
    path = tuple(map(_number, filter(None, parent.split("."))))
    outline = trees.outline(roots, path, _number(first), end=_number(end) if end else None)
    return {"name": name, "trees": trees, "outline": outline}


def _number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise NotThere("The run has no such part.")
    return int(text)
