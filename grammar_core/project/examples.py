"""The inputs of a file's `accepts` and `rejects` comments."""

from grammar_core.checks.source_check import CheckedFile
from grammar_core.model.findings import Declared, Declares
from grammar_core.model.inputs import Example
from grammar_core.project.inputs import BadInput, lexemes_of
from grammar_core.project.pragmas import Pragmas
from grammar_core.syntax.nodes import Kind, Node


def examples_of(
    file: CheckedFile, scanner: CheckedFile | None, pragmas: Pragmas
) -> tuple[tuple[Example, ...], dict[Declared, tuple[int, Node]]]:
    """As tokens, and the place of each."""
    examples: list[Example] = []
    sites = {}
    for accepts, whole, words in pragmas.examples if file.grammar.rules else ():
        try:
            example = Example(accepts, lexemes_of(file.text[slice(*words)], file, scanner))
        except BadInput as fault:
            if not fault.is_certain or (not accepts and scanner):
                continue
            example = Example(accepts, (), str(fault))
        sites[Declared(Declares.EXAMPLE, str(len(examples)))] = (0, Node(Kind.COMMENT, *whole))
        examples.append(example)
    return tuple(examples), sites
