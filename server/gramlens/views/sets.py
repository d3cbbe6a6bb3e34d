"""Nullable, FIRST and FOLLOW as a table; why a token is in a set; and a rule's shortest sentences."""

from typing import NamedTuple

from gramlens.views.as_text import texts_of
from gramlens.views.grid import Grid
from gramlens.views.token_sets import summarised
from grammar_core.analysis.chains import why_begins, why_empty, why_follows
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits
from grammar_core.base.budget import LimitExceeded
from grammar_core.model.regex import spell_text
from grammar_core.project.document import Document
from grammar_core.sentences.k_shortest import shortest_sentences
from grammar_core.sentences.text import token_names


class ShownSentence(NamedTuple):
    tokens: str
    text: str | None

    @property
    def quoted(self) -> str:
        return "" if self.text is None else spell_text(self.text)

    @property
    def line(self) -> str:
        return f"{self.tokens}\t{self.quoted}" if self.quoted else self.tokens


def spelled_set(sets: Sets, tokens: Bits, has_epsilon: bool = False, whole: bool = True) -> str:
    if whole or not tokens:
        names = sets.cfg.spell_tokens(tokens)
        return " ".join([*names, "ε"] if has_epsilon else names)
    return summarised(sets, tokens, str, has_epsilon)


def sets_grid(sets: Sets, whole: bool = True, epsilon: bool = False) -> Grid:
    """With `epsilon`, FIRST of a nullable rule has ε."""
    rows = [
        [
            sets.cfg.names[rule],
            "yes" if rule in sets.nullable else "no",
            spelled_set(sets, sets.first[rule], epsilon and rule in sets.nullable, whole),
            spelled_set(sets, sets.follow[rule], whole=whole),
        ]
        for rule in sets.cfg.written
    ]
    return Grid("", ["Rule", "Nullable", "FIRST", "FOLLOW"], rows)


def terminals_grid(sets: Sets, whole: bool = True) -> Grid:
    cfg = sets.cfg
    rows = [[cfg.names[token], spelled_set(sets, sets.follow[token], whole=whole)] for token in cfg.input_tokens]
    return Grid("", ["Terminal", "FOLLOW"], rows)


def why(sets: Sets, symbol: int, token: int | None) -> dict[str, list[str] | None]:
    """The chain for each set, or None if the token is not in it. For ε, which no FOLLOW set has, `token` is None."""
    if token is None:
        return {"first": why_empty(sets, [symbol]) if symbol in sets.nullable else None, "follow": None}
    return {
        "first": why_begins(sets, (symbol,), token) if sets.first[symbol] >> token & 1 else None,
        "follow": why_follows(sets, symbol, token) if sets.follow[symbol] >> token & 1 else None,
    }


def sentences_and_notes(
    document: Document, symbol: int, most: int, as_text: bool = True
) -> tuple[list[ShownSentence], list[str]]:
    """A note tells why there are fewer than `most`, unless these are simply all that the rule has."""
    analysis = document.analysis
    cfg, longest = analysis.sets.cfg, analysis.limits.expansion
    found, lacks_longer = shortest_sentences(cfg, symbol, most, longest)
    notes = []
    if lacks_longer:
        what = f"Every {'other ' if found else ''}sentence of the rule is too long to show: over {longest:,} tokens"
        notes.append(f"{LimitExceeded(what, 'expansion')}.")
    elif symbol not in analysis.sets.productive:
        notes.append("The rule has no sentence.")
    elif not found:
        notes.append(f"Every sentence of the rule needs the token `{analysis.grammar.error_token}`.")
    texts = texts_of(document, (token_names(cfg, sentence) for sentence in found)) if as_text else [None] * len(found)
    return [*map(ShownSentence, map(cfg.spell, found), texts)], notes
