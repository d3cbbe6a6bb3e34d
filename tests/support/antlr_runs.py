"""ANTLR's interpreter as an oracle for inputs, and gramlens's answers in the same form."""

from pathlib import Path
from typing import NamedTuple

from grammar_core.project.running import run_text
from grammar_core.project.scanning import scan_text
from support.antlr import driver


class Trial(NamedTuple):
    lexer: Path | None
    """Of a parser grammar."""
    grammar: Path
    start: str
    inputs: list[Path]


class Answer(NamedTuple):
    verdict: str
    """`accepted` or `rejected`; `misspelt` after any error of the lexer; `refused` for the grammar.

    `unscanned` and `unparsed` mean that ANTLR's lexer or parser crashed, or did not end.
    """
    tokens: str
    tree: str


def interpreted(trials, request="run"):
    """For each trial, an `Answer` for each of its inputs. The request `lisp` gives trees as ANTLR prints them."""
    interpreter = driver("AntlrInterpreter.java")
    return [
        [Answer(*fields) for fields in interpreter.ask([request, lexer or "", grammar, start, *inputs])]
        for lexer, grammar, start, inputs in trials
    ]


def verdicts(folder, files, name, texts):
    """For the rule `s` of the file `name`. A parser grammar's lexer is `L.g4`."""
    inputs = {f"input{number}": text for number, text in enumerate(texts)}
    for file, text in (files | inputs).items():
        (folder / file).write_text(text, "utf-8")
    lexer = folder / "L.g4" if "L.g4" in files else None
    (answers,) = interpreted([Trial(lexer, folder / name, "s", [folder / file for file in inputs])])
    return [answer.verdict for answer in answers]


def our_answer(document, text):
    outcome = run_text(document, text, scan=True)
    tokens = "".join(
        f"""{"'" if each.token[0] == "'" else each.token}:{each.span.start}:{each.span.end} """
        for each in outcome.lexemes
    )
    errors = [step for step in scan_text(document, text).steps if step.error]
    if any(step.rule != "(no rule)" for step in errors):
        return Answer("unscanned", "", "")
    if errors:
        return Answer("misspelt", tokens, "")
    return Answer("accepted", tokens, _shape(outcome.trees[0])) if outcome.accepted else Answer("rejected", tokens, "")


def _shape(root):
    parts, pending = [], [root]
    while pending:
        node = pending.pop()
        if node is None:
            parts.append(")")
        elif node.children is None:
            parts.append("$" if node.symbol == "EOF" else ".")
        else:
            parts.append(f"({node.symbol}")
            pending += [None, *reversed(node.children)]
    return "".join(parts)
