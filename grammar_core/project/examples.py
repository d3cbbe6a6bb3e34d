"""The inputs of a file's `accepts` and `rejects` comments."""

from collections.abc import Hashable
from contextlib import suppress
from typing import TYPE_CHECKING

from grammar_core.base.derived import History, derived_for_last
from grammar_core.checks.source_check import CheckedFile
from grammar_core.model.inputs import Example, Lexeme
from grammar_core.model.sites import Declared, Declares
from grammar_core.project.inputs import BadInput, is_scanned, lexemes_named, patterns_left_out
from grammar_core.project.lexemes import caveats_of, lexemes_of, scanned
from grammar_core.project.pragmas import Pragmas
from grammar_core.syntax.nodes import Kind, Node

if TYPE_CHECKING:
    from grammar_core.dialects.runner import Runner
    from grammar_core.model.parser_code import ParserCode


def examples_of(
    file: CheckedFile,
    scanner: CheckedFile | None,
    runner: "Runner | None",
    pragmas: Pragmas,
    parser_code: "ParserCode | None",
) -> tuple[tuple[Example, ...], dict[Declared, tuple[int, Node]]]:
    """The examples, ready to be run, and the place of each in the text."""
    examples: list[Example] = []
    sites = {}
    named = _named_examples(file.history, file.grammar.tokens, tuple(file.grammar.aliases.items()))
    for accepts, whole, words in pragmas.examples if file.grammar.rules else ():
        text = file.text[slice(*words)]
        example = (
            Example(accepts, trial=_ToolTrial(accepts, text, file, runner))
            if runner
            else _with_guess(accepts, text, file, scanner, named)
        )
        if example:
            sites[Declared(Declares.EXAMPLE, str(len(examples)))] = (0, Node(Kind.COMMENT, *whole))
            examples.append(example._replace(parser_code=parser_code))
    return tuple(examples), sites


@derived_for_last(2)
def _named_examples(history: History, tokens: Hashable, aliases: Hashable) -> dict[str, tuple[Lexeme, ...]]:
    """The examples that have been read as token names. Their tokens stay for as long as the grammar's do."""
    return {}


def _with_guess(
    accepts: bool, text: str, file: CheckedFile, scanner: CheckedFile | None, named: dict[str, tuple[Lexeme, ...]]
) -> Example | None:
    if text not in named and not is_scanned(text, file.grammar):
        with suppress(BadInput):
            named[text] = lexemes_named(text, file.analysis)
    if text in named:
        return _with_own_end(Example(accepts, named[text]), scanner)
    example = _as_tokens(accepts, text, file, scanner, follows_code=True)
    if not example or not scanner:
        return example
    guessed = _as_tokens(accepts, text, file, scanner, follows_code=False) or Example(accepts, trial=_passes)
    return _with_own_end(example, scanner) if guessed == example else example._replace(guessed=guessed)


def _with_own_end(example: Example, scanner: CheckedFile | None) -> Example:
    has_own_end = scanner and (scanner.actions.at_end or scanner.actions.last_token)
    return example._replace(guessed=example) if has_own_end else example


def _passes() -> str:
    return ""


def _as_tokens(
    accepts: bool, text: str, file: CheckedFile, scanner: CheckedFile | None, follows_code: bool
) -> Example | None:
    """Returns None if the scanner already rejects the text, as the author expects."""
    caveats = patterns_left_out(scanner) if scanner and is_scanned(text, file.grammar) else ()
    try:
        if scanner and is_scanned(text, file.grammar):
            found = scanned(text, file, scanner, follows_code)
            return Example(accepts, found.lexemes, caveats=caveats_of(scanner, found) if follows_code else caveats)
        return Example(accepts, lexemes_of(text, file, scanner))
    except BadInput as fault:
        if not fault.is_certain:
            return Example(accepts, fault=str(fault), caveats=caveats or (str(fault),))
        return Example(accepts, fault=str(fault)) if accepts or not scanner else None


class _ToolTrial:
    """Two trials are equal if they must end alike. So an edit that changes no example or runner keeps the analysis."""

    def __init__(self, accepts: bool, text: str, file: CheckedFile, runner: "Runner") -> None:
        self.accepts, self.text, self.file, self.runner = accepts, text, file, runner
        self.key = (text, runner.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ToolTrial) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __call__(self) -> str:
        from grammar_core.parsing.outcome import disagreement  # few files have examples
        from grammar_core.project.tool_run import run_by_tool

        try:
            return disagreement(run_by_tool(self.runner, self.file, self.text), self.text, self.accepts)
        except BadInput as fault:
            return str(fault)
