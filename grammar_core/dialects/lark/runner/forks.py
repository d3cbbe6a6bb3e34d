"""Turns the derivations that Earley's parser passed over into forks."""

from collections.abc import Iterator
from functools import partial

from grammar_core.analysis.cfg import Cfg
from grammar_core.base.edits import Span
from grammar_core.dialects.lark.runner.messages import Recording, Rival
from grammar_core.dialects.lark.runner.trees import Alternatives, full_trees
from grammar_core.model.inputs import Lexeme
from grammar_core.parsing.forks import Fork
from grammar_core.parsing.parting import FirstDifference, Partings
from grammar_core.parsing.trees import ParseTree


def forks_of(recording: Recording, text: str, lexemes: list[Lexeme], taken: ParseTree, cfg: Cfg) -> Iterator[Fork]:
    """One for each pair of ways, in the order of the input."""

    def other_tree(rival: Rival) -> ParseTree:
        moves, tokens = [*recording.moves], [*lexemes]
        moves[rival.old_moves], tokens[rival.old_tokens] = rival.moves, rival.tokens.lexemes(text)
        return full_trees(recording._replace(moves=moves), tokens, cfg)[0]

    partings, alternatives, found = (
        Partings(cfg.grammar),
        Alternatives(cfg),
        dict[object, tuple[FirstDifference, Rival]](),
    )
    for rival in recording.rivals:
        if site := alternatives.of(recording.productions[rival.owner]):
            first, after = rival.old_tokens.start, rival.old_tokens.stop
            span = Span(
                lexemes[first - 1].span.end if first else 0, lexemes[after].start if after < len(lexemes) else len(text)
            )
            parting = partings.of(taken, other_tree(rival), span, site)
            found.setdefault(parting[1:], (parting, rival))
    for parting, rival in sorted(found.values(), key=lambda entry: entry[0].offset):
        yield Fork(*parting, partial(other_tree, rival))
