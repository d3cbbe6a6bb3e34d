"""Doubts about words that were read as terminals, but may be meant as rules."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import closest, code
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.doubts.survey import AS_TERMINAL, Survey, quoted
from grammar_core.dialects.bnf.notation import is_glued
from grammar_core.dialects.doubt import Doubt, Interpretation

_SUFFIXED = re.compile(r"(?P<stem>.+?)(?:(?P<option>[-_]?opt)|_?[\d₀-₉]|(?P<primes>'+))")
_MOST_SLIPS = 3


def like_rules(survey: Survey) -> Iterator[Doubt]:
    """Finds `E₁` and `E'` beside `E`, `expr_opt` beside `expr`, and `Exprtail` beside `ExprTail`."""
    terminals = [token.name for token in survey.grammar.tokens if token.name not in survey.settled]
    by_letters = {_letters(head): head for head in sorted(survey.heads)}
    for name in terminals:
        suffixed = _SUFFIXED.fullmatch(name)
        if suffixed and suffixed["stem"] in survey.heads:
            head, is_respelled = suffixed["stem"], not (suffixed["option"] or suffixed["primes"])
            if is_respelled and name.islower() and name[-1].isascii():
                continue  # as the type `int8` beside a rule `int`
        elif (head := by_letters.get(_letters(name), "")) and _is_a_slip(name, head):
            is_respelled = True
        else:
            continue
        if spans := survey.places(name):
            as_rule = Interpretation(f"Write {code(head)}", tuple(Edit(*span, head) for span in spans))
            meant = f"an optional {code(head)}" if suffixed and suffixed["option"] else f"the rule {code(head)}"
            message = f"{code(name)} has no rule, so it is read as a terminal, and not as {meant}."
            if suffixed and suffixed["primes"]:
                message = f"{code(name)} has no rule, so it is read as a terminal."
            yield Doubt(spans[0], message, (as_rule, AS_TERMINAL) if is_respelled else (AS_TERMINAL,))


def misspelt_rules(survey: Survey) -> Iterator[Doubt]:
    """Finds `Factr` beside `Factor`, in a file where a first capital tells a rule from a terminal."""
    terminals = (token.name for token in survey.grammar.tokens if token.name not in survey.settled)
    capitalised = [*filter(_is_capitalised, terminals)]
    if len(capitalised) > _MOST_SLIPS:
        return
    heads = sorted(filter(_is_capitalised, survey.heads))
    for name in capitalised:
        head = closest(name, heads) if len(name) > 3 else None
        if head and head != f"{name}s" and (spans := survey.places(name)):  # `Digits` is a list of the token `Digit`
            as_rule = Interpretation(f"Write {code(head)}", tuple(Edit(*span, head) for span in spans))
            message = f"{code(name)} has no rule, so it is read as a terminal, and not as the rule {code(head)}."
            yield Doubt(spans[0], message, (as_rule, AS_TERMINAL))


def _is_capitalised(name: str) -> bool:
    return name[:1].isupper() and not name.isupper()


def glued_options(survey: Survey) -> Iterator[Doubt]:
    """Finds `<name>opt`, whose `opt` was a subscript before it was pasted."""
    for span in survey.places("opt") if "opt" in survey.uses and "opt" not in survey.settled else ():
        if survey.plain[span.start - 1] in ">⟩":
            yield Doubt(span, "`opt` is read as a terminal, and makes nothing optional.", (AS_TERMINAL,))


def glued_heads(survey: Survey) -> Iterator[Doubt]:
    """Finds `aB → ab`, which comes from a grammar that is not context-free."""
    capitals = {name for name in survey.heads if len(name) == 1} if survey.notation.letters else set()
    for rule in survey.rules if capitals else ():
        head = rule[0].rule.children[0]
        if is_glued(head.name, capitals):
            message = f"{code(head.name)} is read as one name, since a context-free rule has one before its arrow."
            yield Doubt(rule[0].span(head), message, (Interpretation("Keep it as one name"),))


def _letters(name: str) -> str:
    return name.casefold().replace("_", "").replace("-", "")


def _is_a_slip(name: str, head: str) -> bool:
    """A first capital, or capitals throughout, is no slip: that is how authors tell a token from its rule."""
    return len(name) > 3 and name[0] == head[0] and name.isupper() == head.isupper()


def bare_keywords(survey: Survey) -> Iterator[Doubt]:
    notation = survey.notation
    if not notation.operators or notation.declared or notation.angled:
        return
    names = [name for name in survey.uses if name in lexicon.KEYWORDS and name not in survey.settled]
    if places := sorted((span, name) for name in names for span in survey.places(name)):
        first, name = places[0]
        quotes = Interpretation("Quote such words", tuple(Edit(*span, quoted(name)) for span, name in places))
        yield Doubt(first, f"{code(name)} has no rule, and is read as a terminal, though it has no quotes.", (quotes,))
