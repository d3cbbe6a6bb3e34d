"""Says why no input was found for a part. Each sentence claims only what the search has seen."""

from collections.abc import Sequence
from typing import NamedTuple

from grammar_core.base.wording import code, counted, listed
from grammar_core.coverage.parts import Part, PartKind
from grammar_core.generation.checking import CheckedInput, FailedInput
from grammar_core.generation.part_grammar import PartGrammar
from grammar_core.model.grammar import alternative_at, show_alternative
from grammar_core.model.sites import InLexer, InRule
from grammar_core.project.document import Document
from grammar_core.project.token_texts import tokens_for_rule
from grammar_core.sentences.derivations import LONGEST, Derivation

TOO_LONG = f"Its shortest input has more than {LONGEST:,} tokens."


class Miss(NamedTuple):
    tokens: tuple[str, ...]
    run: CheckedInput | FailedInput
    meant: list[Part]
    """The part, and then those through which the sentence was meant to reach it."""


def why_unused(document: Document, scanner_rule: int | None) -> str:
    if scanner_rule is None:
        return "No whole input goes through it."
    return f"It gives {listed(tokens_for_rule(document, scanner_rule), 'or')}, which no sentence of the grammar has."


def why_impossible(document: Document, grammar: PartGrammar, lightest: Derivation) -> str:
    barred = [grammar.cfg.names[token] for token in dict.fromkeys(lightest.sentence) if token in grammar.barred]
    if not barred:
        return TOO_LONG
    if document.grammar.error_token in barred:
        return "Only an input with a syntax error gets here."
    if undefined := [name for name in barred if grammar.cfg.numbers[name] not in grammar.cfg.tokens]:
        return f"Its shortest input needs {listed(undefined)}, which nothing defines."
    return f"No text is known for {listed(barred)}, which its shortest input needs."


def why_missed(document: Document, misses: Sequence[Miss]) -> str:
    accepted = [(miss.run, miss.meant) for miss in misses if isinstance(miss.run, CheckedInput)]
    if accepted:
        first, meant = accepted[0]
        others = (
            f"None of the {counted(len(misses), 'input')} tried uses it"
            if misses[1:]
            else "The one input tried misses it"
        )
        return f"{others}. {_other_reading(document, first, meant)}".rstrip()
    failures = [(miss.run, miss.tokens) for miss in misses if isinstance(miss.run, FailedInput)]
    failure, tokens = min(failures, key=lambda pair: pair[0].text is None)
    if failure.text is None and isinstance(misses[0].meant[0].site, InLexer):
        return "No sentence tried can be written as a text that this rule has a match in."
    if failure.text is None:
        return f"No sentence tried can be written as text. For {_shown(' '.join(tokens))}: {failure.reason}"
    return f"No input tried is accepted. For {_shown(failure.text)}: {failure.reason}"


def _other_reading(document: Document, run: CheckedInput, meant: Sequence[Part]) -> str:
    """Names what the parser took at the outermost place where it left the way that was meant."""
    grammar = document.grammar
    lost = next(part for part in reversed(meant) if part not in run.parts)
    if not isinstance(site := lost.site, InRule):
        return ""
    name = grammar.rules[site.rule].name
    if lost.kind in (PartKind.ALTERNATIVE, PartKind.CHOICE):
        rivals = sorted(
            other
            for kind, other in run.parts
            if kind is lost.kind and isinstance(other, InRule) and grammar.rules[other.rule].name == name
            if kind is PartKind.ALTERNATIVE or other.outer() == site.outer()
        )
        if len(rivals) == 1:
            taken = code(show_alternative(alternative_at(grammar, rivals[0])), 50)
            return f"For {_shown(run.text)}, the parser takes {taken} in {code(name)}."
    return f"The parser reads {_shown(run.text)} in another way."


def _shown(text: str) -> str:
    return code(text.replace("\n", "\\n"), 160) if text else "the empty input"
