"""Scores the weights of `declare-precedence`: takes one declaration away, and sees whether an offer brings it back."""

import sys
from argparse import ArgumentTypeError
from collections.abc import Iterator, Mapping
from math import isfinite
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from benchmarks import peers
from grammar_core.analysis.lr.settlements import settlements
from grammar_core.base.edits import Edit, apply_edits
from grammar_core.dialects.yacc.directives import PRECEDENCES
from grammar_core.fixes.engine.application import apply_offer
from grammar_core.fixes.engine.offers import offers_for, ranked, targets_of
from grammar_core.fixes.handlers.declare_precedence import FIX
from grammar_core.fixes.precedence import weights
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind

EXPRESSIONS = """\
%token ID OR AND EQ
%right '='
%left OR
%left AND
%nonassoc EQ '<'
%left '+' '-'
%left '*' '/'
%precedence UMINUS
%right '^'
%%
e: ID | '(' e ')' | e '=' e | e OR e | e AND e | e EQ e | e '<' e | e '+' e | e '-' e | e '*' e | e '/' e
 | '-' e %prec UMINUS | e '^' e ;
"""


class PrecedenceTrial(NamedTuple):
    line: int
    """The line of the declaration that was taken away."""
    restoring: int | None
    """The number of the first offer that gives back the author's parser, counted from 1."""


def weight(argument: str) -> tuple[str, float]:
    """Reads `NAME=VALUE` from the command line."""
    name, _, value = argument.partition("=")
    if not name.isupper() or not hasattr(weights, name):
        raise ArgumentTypeError(f"{name} is not in grammar_core/fixes/precedence/weights.py")
    if not isfinite(float(value)):
        raise ArgumentTypeError(f"{name} needs a finite number")
    return name, float(value)


def measure(files: list[Path], overrides: Mapping[str, float]) -> None:
    try:
        texts = {str(file): file.read_text("utf-8", "replace") for file in files}
    except OSError as error:
        sys.exit(str(error))
    rows, everything = [], []
    for name, text in (texts or {"expressions.y": EXPRESSIONS}).items():
        document = Document(text, "grammar.y")
        if not document.is_whole or not document.analysis.verdicts:
            print(f"left out, since it gives no parser: {name}", flush=True)
            continue
        found = trials(document, overrides)
        for line, restoring in found:
            if restoring != 1:
                print(f"{name}:{line}: {f'offer {restoring}' if restoring else 'no offer'} restores it", flush=True)
        rows.append(_row(name, found))
        everything += found
    title = "Lost precedences" + "".join(f", {name}={value}" for name, value in overrides.items())
    peers.table(title, ["File", "Trials", "First offer", "Any offer"], [*rows, _row("All", everything)])


def _row(name: str, found: list[PrecedenceTrial]) -> list[str]:
    offers = [trial.restoring for trial in found if trial.restoring]
    return [name, str(len(found)), str(offers.count(1)), str(len(offers))]


def trials(document: Document, overrides: Mapping[str, float]) -> list[PrecedenceTrial]:
    """One trial for each declaration whose loss makes a new conflict."""
    found = []
    with patch.dict(vars(weights), overrides):
        for line, text in losses(document):
            damaged = document.with_text(text)
            if damaged.is_whole and (new := _open_conflicts(damaged) - _open_conflicts(document)):
                found.append(PrecedenceTrial(line, _restoring(document, damaged, {number for number, _ in new})))
    return found


def losses(document: Document) -> Iterator[tuple[int, str]]:
    """The text without each precedence level in turn, and without each `%prec`. Each comes with its line."""
    text, top = document.text, None
    for base, block in document.source.tree.placed():
        for node in block.node.walk():
            edits = [Edit(base + node.start, base + node.end, "")]
            if node.kind is Kind.DECLARATION and node.name in PRECEDENCES:
                # Its tokens stay declared, above all levels, where their place is no hint. A string would be an alias.
                top = edits[0].start if top is None else top
                words = [block.text[child.start : child.end] for child in node.all(Kind.TAG, Kind.SYMBOL, Kind.NUMBER)]
                if names := [word for word in words if not word.startswith('"')]:
                    edits.insert(0, Edit(top, top, f"%token {' '.join(names)}\n"))
            elif node.kind is not Kind.MODIFIER or node.name != "%prec":
                continue
            yield text.count("\n", 0, base + node.start) + 1, apply_edits(text, edits)


def _restoring(original: Document, damaged: Document, productions: set[int]) -> int | None:
    """Asks for the offers at the productions that have new conflicts, in the order of an editor's menu."""
    cfg = damaged.analysis.verdicts[0].table.cfg
    places = {damaged.source.locate(cfg.site(production)) for production in productions}
    targets = targets_of(diagnostic for diagnostic in damaged.diagnostics() if diagnostic.place in places)
    offers = ranked(offer.tried(damaged) for offer in offers_for(damaged, targets, FIX))
    for number, offer in enumerate((offer for offer in offers if not offer.is_refused), 1):
        if has_same_parser(original, apply_offer(damaged, offer).document):
            return number
    return None


def has_same_parser(original: Document, repaired: Document) -> bool:
    """Both have the same productions, and shift wherever precedence says nothing else. No conflict may be new."""
    is_settled_alike = _dropped_shifts(repaired) == _dropped_shifts(original)
    return is_settled_alike and _open_conflicts(repaired) <= _open_conflicts(original)


def _dropped_shifts(document: Document) -> set[tuple[int, str, str]]:
    table = document.analysis.verdicts[0].table
    return {
        (production, token, action)
        for production, _, ruling in settlements(table)
        for action, tokens in (("reduce", ruling.reduce), ("error", ruling.error))
        for token in table.cfg.spell_set(tokens)
    }


def _open_conflicts(document: Document) -> set[tuple[int, str]]:
    """Each production that is in a shift/reduce conflict, with each token on which it is."""
    verdict = document.analysis.verdicts[0]
    return {
        (production, token)
        for production in verdict.conflicts.productions
        for token in verdict.table.cfg.spell_set(verdict.conflicts.tokens(production, shifts=True))
    }
