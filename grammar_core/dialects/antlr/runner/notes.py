"""What a run has to say beside its verdict: the code that it could not run, and the conflicts that it left open."""

import re
from collections.abc import Iterable, Iterator

from grammar_core.base.wording import code, listed
from grammar_core.dialects.antlr.runner.atn import DecisionState
from grammar_core.dialects.antlr.runner.scanner import Scanning
from grammar_core.dialects.antlr.units import Units, kind_of, option
from grammar_core.parsing.outcome import Note

UNMET_PREDICATES = "Predicates count as true. This parse passes none."
_OWN_POP = re.compile(r"(?i)\b(?:int|size_t|def)\s+pop_?mode\s*\(")


def code_caveats(scanning: Scanning | None, parser_rules: Iterable[str] = ()) -> Iterator[str]:
    """`parser_rules` are those in which the parser passed a predicate."""
    winners = dict.fromkeys(scanning.winners if scanning else ())
    guarded = dict.fromkeys([*(path.rule.name for path in winners if path.has_predicate), *parser_rules])
    if guarded:
        yield f"Predicates count as true, here those of {listed(list(guarded))}."
    if acting := dict.fromkeys(path.rule.name for path in winners if path.has_action):
        yield f"The lexer's actions are not run, here those of {listed(list(acting))}."
    numbered = dict.fromkeys(
        path.rule.name for path in winners for name, value in path.commands if name == "type" and value.isdecimal()
    )
    if numbered:
        yield f"A token type that is given as a number is not followed, here in {listed(list(numbered))}."


def lexer_caveats(units: Units) -> Iterator[str]:
    """What may make tokens that the lexer rules do not."""
    if not units.is_complete:
        yield "A file that the grammar needs is missing or broken, so its rules are left out."
    for unit in units.all:
        if kind_of(unit.tree) == "lexer" and (base := option(unit.tree, "superClass")):
            yield f"The lexer's base class {code(base[1].name)} is not run, and it may change the tokens."
        elif any(block.node.name == "@" and "nexttoken" in block.text.lower() for block in unit.tree.blocks):
            yield "The lexer's own `nextToken` is not run, and it may change the tokens."
        elif any(block.node.name == "@" and _OWN_POP.search(block.text) for block in unit.tree.blocks):
            yield "The lexer's own `popMode` is not run, and it may cope with an empty stack."


def unsettled_conflicts(decisions: Iterable[DecisionState]) -> Iterator[Note]:
    if rules := sorted({decision.rule.name for decision in decisions}):
        yield Note(f"Another parse may exist in {listed(rules)}: not every choice there was followed to its end.")
