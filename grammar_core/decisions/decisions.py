"""The decisions of one grammar, and the two searches at each."""

import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.cfg import END
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import bits_of
from grammar_core.base.derived import History, derived
from grammar_core.decisions.contexts import DecisionContexts
from grammar_core.decisions.continuations import Continuations
from grammar_core.decisions.lookahead import Bound, LookaheadDepth, lookahead_of
from grammar_core.decisions.loops import with_loops
from grammar_core.decisions.memory import SearchMemory
from grammar_core.decisions.pairs import Pair, PairMoves
from grammar_core.decisions.symbols import SymbolFacts
from grammar_core.decisions.witnesses import Witness, WitnessSearch
from grammar_core.model.grammar import Group, group_at
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Move, Way
from grammar_core.sentences.shortest import Shortest

_NAME = re.compile(r"(?i)(?:\w*_|c)?(?:id|ident|identifier|name|word)")
_RARE_WEIGHT = 30
_LONGEST_SENTENCE = 200
_SEARCHES_IN_ALL, _LEAST_SHARE, _GREATEST_SHARE = 10, 100, 5
"""All contests together get ten times `limits.search_steps`, and each from a hundredth to a fifth of that."""
_MOST_SEARCHES = 20
"""With thousands of contests each gets less than its hundredth, so that all stay within this many times the limit."""


class Contest(NamedTuple):
    """One way of a decision, with the earlier ways that can begin with the same token."""

    decision: InRule
    production: int
    rivals: tuple[int, ...]


class Sentence(NamedTuple):
    start: str
    tokens: tuple[str, ...]


class SearchEnd(NamedTuple):
    is_exhausted: bool
    """Whether the search has proved that there is no other sentence to find."""


class Decisions:
    def __init__(self, analysis: Analysis, rare: frozenset[str]) -> None:
        """Sentences avoid the `rare` tokens, which no text is known to give. The grammar must have a sentence."""
        self.cfg = cfg = with_loops(analysis.sets.useful.cfg)
        weights = {cfg.numbers[name]: _RARE_WEIGHT for name in rare} | {END: 0}
        usual = {number: token for number, token in cfg.tokens.items() if number not in weights}
        self._preferred = (
            bits_of(number for number, token in usual.items() if _NAME.fullmatch(token.name) and not token.alias),
            bits_of(number for number, token in usual.items() if not token.alias and token.name[0].isalpha()),
            bits_of(usual),
        )
        """A name reads best. A keyword that stands for one could bring an ambiguity of its own."""
        self.symbols = SymbolFacts(Sets(cfg), Shortest(cfg, weights))
        self.contexts, self.continuations = DecisionContexts(self.symbols), Continuations(self.symbols)
        heads = [head for head in cfg.nonterminals[1:] if len(cfg.alternatives[head]) > 1 and not self._is_set(head)]
        self.sites = {self._site(cfg.alternatives[head][-1]) for head in heads}
        """The group or the rule of each decision."""
        self.contests = [contest for head in heads for contest in self._contests_at(head)]
        self._steps = _steps_for(len(self.contests), analysis.limits.search_steps)
        latest = _latest_memory(analysis.history)
        self._memory = SearchMemory[LookaheadDepth | SearchEnd](
            self.contexts, self.continuations, next(iter(latest), None)
        )
        latest[:] = [self._memory]

    def lookahead(self, contest: Contest) -> LookaheadDepth:
        key = self._key(contest, LookaheadDepth)
        if isinstance(known := self._memory.recall(key), LookaheadDepth):
            return known
        moves = PairMoves(self.contexts, self.continuations, self._steps, passes_predicates=True)
        found = lookahead_of(moves, self._seeds(moves, contest, contest.rivals))
        self._memory.keep(key, found, moves.consulted)
        return found

    def is_settled(self, contest: Contest) -> bool:
        """Whether the author decides it on purpose, with a lazy loop or with predicates."""
        group, guarded = group_at(self.cfg.grammar, contest.decision), self.cfg.guarded
        is_lazy = bool(group and group.is_lazy) and self.way(contest.production).move is Move.LEAVE
        return is_lazy or contest.production in guarded or guarded.issuperset(contest.rivals)

    def sentences(self, contest: Contest) -> Iterator[Sentence | SearchEnd]:
        """Sentences with two parses that part there, the shortest first; and then how the search ended."""
        if self.is_settled(contest) or self.lookahead(contest).bound is Bound.EXACT:
            yield SearchEnd(is_exhausted=True)
            return
        key = self._key(contest, SearchEnd)
        if isinstance(known := self._memory.recall(key), SearchEnd):
            yield known
            return
        moves = PairMoves(self.contexts, self.continuations, self._steps, passes_predicates=False)
        rivals = [rival for rival in contest.rivals if rival not in self.cfg.guarded]
        search = WitnessSearch(moves, filter(None, self._seeds(moves, contest, rivals)), self._preferred)
        found: set[Sentence] = set()
        for sentence in map(self.sentence_of, search.witnesses()):
            if sentence not in found:
                found.add(sentence)
                yield sentence
        if not found:  # a sentence depends on much more of the grammar, and is quickly found again
            self._memory.keep(key, SearchEnd(moves.is_complete), moves.consulted)
        yield SearchEnd(moves.is_complete)

    def way(self, production: int) -> Way:
        """What it means to the author that a decision goes by this production."""
        site, decision = self.cfg.site(production), self._site(production)
        if site == decision:
            return Way(Move.LEAVE, site)
        group = group_at(self.cfg.grammar, decision)
        is_only = group and (len(group.alternatives) == 1 or self._is_round_of_plus(production, group))
        return Way(Move.ENTER, decision) if is_only else Way(Move.CHOOSE, site)

    def _is_round_of_plus(self, production: int, group: Group) -> bool:
        """`(a | b)+` is expanded to `X R`, with `R → X R | ε`. So the round has the site of the first alternative."""
        return bool(group.least) and self.cfg.bodies[production][-1:] == (self.cfg.heads[production],)

    def _is_set(self, head: int) -> bool:
        return self.cfg.grammar.rules[self.cfg.origins[self.cfg.alternatives[head][0]][0]].is_token_set

    def _site(self, production: int) -> InRule:
        rule, path = self.cfg.origins[production]
        return InRule(rule, path[: len(path) // 2 * 2])

    def _contests_at(self, head: int) -> Iterator[Contest]:
        cfg, symbols = self.cfg, self.symbols
        earlier, seen = list[tuple[int, int]](), 0
        for production in cfg.alternatives[head]:
            tokens = symbols.first_of(cfg.bodies[production], symbols.follow[head])
            if tokens & seen:
                rivals = tuple(rival for rival, its_tokens in earlier if its_tokens & tokens)
                yield Contest(self._site(production), production, rivals)
            earlier.append((production, tokens))
            seen |= tokens

    def _key(self, contest: Contest, search: type) -> Hashable:
        """It stays the same while other rules come and go."""
        cfg, production = self.cfg, contest.production
        head = cfg.heads[production]
        return (
            search,
            self._steps,
            cfg.names[cfg.owner(head)],
            cfg.names[head],
            cfg.grammar.rules[contest.decision.rule].name,
            contest.decision.path,
            cfg.origins[production][1],
            cfg.alternatives[head].index(production),
        )

    def _seeds(self, moves: PairMoves, contest: Contest, rivals: Iterable[int]) -> list[Pair | None]:
        bodies, head = self.cfg.bodies, self.cfg.heads[contest.production]
        moves.consulted |= 1 << head
        affordable = takewhile(lambda _: moves.has_budget(), rivals)
        return [moves.pair(bodies[rival], bodies[contest.production], head) for rival in affordable]

    def sentence_of(self, witness: Witness) -> Sentence:
        cfg = self.cfg
        tokens = self.symbols.shortest.sentence(witness, _LONGEST_SENTENCE)
        entries = [cfg.bodies[production] for production in cfg.alternatives[cfg.accept]]
        # Among several start rules, a token in front of the sentence says which.
        *switch, start, _ = next(entry for entry in entries if len(entries) == 1 or entry[0] == tokens[0])
        return Sentence(cfg.names[start], tuple(cfg.names[token] for token in tokens[len(switch) :] if token != END))


def _steps_for(contests: int, limit: int) -> int:
    """The count is rounded up to a power of two, so that few edits change the budget."""
    share, most = (limit * searches >> contests.bit_length() for searches in (_SEARCHES_IN_ALL, _MOST_SEARCHES))
    return max(min(limit // _LEAST_SHARE, most), min(share, limit // _GREATEST_SHARE), 1)


@derived
def _latest_memory(history: History) -> list[SearchMemory[LookaheadDepth | SearchEnd]]:
    """It holds at most one."""
    return []
