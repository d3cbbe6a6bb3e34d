"""Spells sentences for people to read, or to give back as input."""

from collections.abc import Iterable, Sequence

from grammar_core.analysis.cfg import END, Cfg
from grammar_core.sentences.shortest import Shortest


def token_names(cfg: Cfg, tokens: Iterable[int]) -> tuple[str, ...]:
    """The names that `parse --as names` takes. They leave out the end marker, which nobody types."""
    return tuple(cfg.names[token] for token in tokens if token != END)


def example_text(shortest: Shortest, symbols: Sequence[int]) -> str:
    """The shortest sentence of `symbols`, with the author's aliases for tokens. A long one ends in an ellipsis."""
    cfg, sentence = shortest.cfg, shortest.sentence(symbols)
    words = [cfg.names[token] if token == END else cfg.aliased.names[token] for token in sentence]
    return " ".join([*words, "…"] if shortest.length_of(symbols) > len(sentence) else words)
