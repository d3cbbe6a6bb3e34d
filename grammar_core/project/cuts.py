"""For a tool whose lexer tries each terminal by itself: the file's words, and the search over pieces of them."""

from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.derived import History, derived
from grammar_core.decisions.clashes import ClashSearch
from grammar_core.decisions.decisions import Decisions
from grammar_core.decisions.lexicon import Lexicon
from grammar_core.decisions.pieces import PiecedGrammar
from grammar_core.model.lexspec import Lexing
from grammar_core.project.document import Document


class CutSearch(NamedTuple):
    pieced: PiecedGrammar
    decisions: Decisions


def lexicon_of(document: Document) -> Lexicon | None:
    """None if the tool's scanner is one that gramlens's own can stand for."""
    runner = document.runner
    return _lexicon(document.analysis) if runner and runner.lexing and document.grammar.lexer else None


def unspelled_tokens(document: Document) -> frozenset[str]:
    """A quick estimate of `tokens_without_text`, which makes no words for a scanner of the longest match."""
    lexicon = lexicon_of(document)
    return _without_words(document.analysis, lexicon) if lexicon else _without_rule(document)


@derived
def cut_search(analysis: Analysis, lexing: Lexing) -> CutSearch | None:
    """None if no text is found that can be cut in two ways."""
    if lexing is Lexing.ONE_WAY or not analysis.grammar.lexer:
        return None
    lexicon = _lexicon(analysis)
    clashes = ClashSearch(lexicon, analysis.sets.useful, lexing).clashes(analysis.limits.search_steps // 2)
    pieced = PiecedGrammar(analysis.grammar, clashes, lexing)
    if not pieced.has_pieces:
        return None
    own = Analysis(pieced.grammar, (), analysis.limits)
    own.history = _history_of_pieces(analysis.history)
    return CutSearch(pieced, Decisions(own, _without_words(analysis, lexicon)))


@derived
def _lexicon(analysis: Analysis) -> Lexicon:
    assert analysis.grammar.lexer
    return Lexicon(analysis.grammar.lexer, analysis.limits)


@derived
def _without_rule(document: Document) -> frozenset[str]:
    effects = document.scanner.source.effects if document.scanner else ()
    made = {document.grammar.canonical(token) for effect in effects if not effect.skipped for token in effect.tokens}
    return frozenset(token.name for token in document.grammar.tokens[1:]) - made


def _without_words(analysis: Analysis, lexicon: Lexicon) -> frozenset[str]:
    return frozenset(token.name for token in analysis.grammar.tokens[1:] if token.name not in lexicon.words)


@derived
def _history_of_pieces(history: History) -> History:
    """The two searches would otherwise take each other's memory for that of an earlier version."""
    return History()
