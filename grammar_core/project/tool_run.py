"""Runs a text by its dialect's own runner: as names or as text, and from each start rule in turn."""

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.runner import Runner
from grammar_core.model.codes import Code
from grammar_core.model.inputs import CannotRun
from grammar_core.parsing.outcome import Note, Outcome
from grammar_core.project.fork_notes import fork_notes
from grammar_core.project.inputs import AS_NAMES, BadInput, is_epsilon, lexemes_named, needs_names


def run_by_tool(
    runner: Runner, file: CheckedFile, text: str, method: str | None = None, scan: bool | None = None
) -> Outcome:
    """With several start rules, the first that accepts the whole text wins, or else the one that gets furthest."""
    is_guess = scan is None and (needs_names(text, file.grammar) or not file.grammar.lexer)
    try:
        names = lexemes_named(text, file.analysis) if is_guess or scan is False else None
    except BadInput as fault:
        if is_guess:
            imports = [problem.message for problem in file.source.problems if problem.code == Code.BAD_IMPORT]
            reasons = [*imports[:1], "No lexer was found, so the input must be token names.", str(fault)]
            raise CannotRun(" ".join(reasons)) from None
        raise
    text = "" if scan is None and is_epsilon(text) else text
    outcomes: dict[str, Outcome] = {}
    for start in file.grammar.starts or (file.grammar.rules[0].name,):
        outcomes[start] = runner.parse(text, start, method, names)
        if outcomes[start].is_sentence:
            break
    start = max(outcomes, key=lambda rule: _progress(outcomes[rule]))
    notes = [Note(AS_NAMES)] if is_guess else []
    if len(file.grammar.starts) > 1:
        notes.append(Note(f"The start rule is {code(start)}."))
    return outcomes[start]._replace(notes=[*notes, *outcomes[start].notes, *fork_notes(file, outcomes[start])])


def _progress(outcome: Outcome) -> tuple[bool, int]:
    stop = outcome.unread or (outcome.rejections[0].span if outcome.rejections else None)
    return outcome.is_sentence, stop.start if stop else 0
