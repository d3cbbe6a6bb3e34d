"""Where the modes and the channels of an ANTLR lexer stand: in declarations, in commands and in code."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.lexer import command_named, lexer_of
from grammar_core.dialects.antlr.units import declarations, kind_of
from grammar_core.syntax.host_code import without_strings
from grammar_core.syntax.names import Name, Occurrence, OccurrenceRole, Space
from grammar_core.syntax.nodes import Kind, Placed
from grammar_core.syntax.source import Source

_COMMANDS = {Space.CONDITION: ("mode", "pushMode"), Space.CHANNEL: ("channel",)}
_DECLARATIONS = {Space.CONDITION: "mode", Space.CHANNEL: "channels"}
_MEMBER = r"\s*(?:\.|::|->)\s*"
_LOOK_BACK = 80


def occurrences_in_lexer(source: Source, name: Name) -> Iterator[Occurrence]:
    for base, node in declarations(source.tree, _DECLARATIONS[name.space]):
        for declared in node.all(Kind.CONDITION, Kind.WORD):
            if declared.name == name.text:
                yield Occurrence(Placed(base, declared).span, OccurrenceRole.DEFINITION)
    for base, _, body in bodies_of(source.tree):
        for command, argument, _, _ in body.commands:
            if argument and argument.name == name.text and command_named(command) in _COMMANDS[name.space]:
                yield Occurrence(Placed(base, argument).span, OccurrenceRole.USE)
    lexer = lexer_of(source)
    if name.text in (lexer.modes if name.space is Space.CONDITION else lexer.channels):
        yield from _in_code(source, name.text)


def _in_code(source: Source, word: str) -> Iterator[Occurrence]:
    """Finds where code uses `word` as the generated lexer's constant, judging by the text before the word."""
    lexers = "|".join(map(re.escape, _lexer_names(source)))
    prefixes = [rf"\b(?:{lexers})(?:{_MEMBER})?"]  # in Go, nothing stands between the lexer's name and the word
    if kind_of(source.tree) == "lexer":
        prefixes += [rf"\b(?:self|this|static){_MEMBER}", r"(?i:mode|channel)(?:\(\))?\s*(?:\(|[!=]=*)\s*"]
        if word.isupper():
            prefixes.append(r"(?<![\w$.])(?<!::)(?<!->)")
    before = re.compile(rf"(?:{'|'.join(prefixes)})\Z")
    for start, end in source.code_spans(having=word):
        code = without_strings(source.tree.text[start:end])
        for found in re.finditer(rf"{re.escape(word)}\b", code):
            if before.search(code, max(found.start() - _LOOK_BACK, 0), found.start()):
                yield Occurrence(Span(start + found.start(), start + found.end()), OccurrenceRole.CODE)


def _lexer_names(source: Source) -> list[str]:
    trees = (unit.tree for unit in lexer_of(source).units.all)
    headers = (header for tree in trees for _, header in declarations(tree, "lexer", "grammar"))
    return [
        name.name if header.name == "lexer" else f"{name.name}Lexer"
        for header in headers
        for name in header.all(Kind.WORD)
    ] or ["Lexer"]
