"""Looks more closely at a group of LR conflicts: which shape it has, and which alternative the author would edit.

`conflict_causes` must be quick enough for every conflict, and so leaves most of them with one of three broad shapes.
Here a few conflicts of each group are matched against the narrower ones. Each match is a fact about the rules.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice, permutations, takewhile
from typing import NamedTuple

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.lr.followers import Followers
from grammar_core.analysis.recursion import Step
from grammar_core.base.bits import Bits, bits_of, lowest, members
from grammar_core.base.lazy import lazy
from grammar_core.checks.conflict_causes import Causes, ConflictShare
from grammar_core.checks.conflict_shapes import Shape

_MOST_SHARES = 6
"""A group has a shape if this many of its shares have it."""
_IDENTIFIER = r"(?i)(^|[^a-z])t?(id|ident|identifier|name|word|symbol)([^a-z]|$)"
"""Only its name shows that a token is an identifier."""
_WORD = r"""["']?[A-Za-z_]\w+["']?"""
_MOST_NAMES = 12
"""A rule for names lists the identifier among its first few tokens."""


class Diagnosis(NamedTuple):
    shape: Shape
    share: ConflictShare
    """The conflicts that show it best."""
    blamed: int
    """The production to edit."""
    symbol: int = 0
    other: int = 0
    """A nonterminal and a production that the headline names, if its shape needs them."""


class _Case:
    """The first conflict of a share."""

    def __init__(self, share: ConflictShare, followers: Followers) -> None:
        self.share, self._followers, self.cfg = share, followers, followers.cfg
        self.reduced, self.adjacency = share.production, share.blame.adjacency
        self.head, self.body = self.cfg.heads[self.reduced], self.cfg.bodies[self.reduced]
        self.state, tokens = next(place for place in share.places if place[1] & share.blame.tokens)
        self.token = lowest(tokens & share.blame.tokens)

    @lazy
    def rivals(self) -> list[Step]:
        """The items that compete with the reduction. For one that has read nothing yet, those that asked for it."""
        cfg, rival, first = self.cfg, self.share.rival, self._followers.sets.first
        if isinstance(rival, int):
            return [Step(rival, len(cfg.bodies[rival]))]
        prefixes = [rival] if rival.dot else self.state.kernel
        items = (Step(production, prefix.dot) for prefix in prefixes for production in prefix.productions(cfg))
        return [item for item in items if first.of(cfg.bodies[item.production][item.place :]) >> self.token & 1]

    @lazy
    def path(self) -> list[Step]:
        """The uses that bring the token to the reduction. The token follows in the last."""
        return self._followers.path(self.state, self.reduced, self.token)

    @property
    def is_direct(self) -> bool:
        """Whether a rival has the token itself after its dot."""
        return any(self.cfg.bodies[production][dot : dot + 1] == (self.token,) for production, dot in self.rivals)

    def blaming(self, shape: Shape, blamed: int, symbol: int = 0, other: int = 0) -> Diagnosis:
        is_written = self.cfg.heads[blamed] != self.cfg.accept
        return Diagnosis(shape, self.share, blamed if is_written else self.reduced, symbol, other)


class Diagnoser:
    def __init__(self, causes: Causes, followers: Followers) -> None:
        self.cfg, self.sets, self.adjacencies, self.followers = causes.cfg, causes.sets, causes.adjacencies, followers
        self._units = Digraph[int](self._unit_bodies)
        """The symbols that a symbol derives through alternatives of one symbol, itself included."""

    def of(self, shares: list[ConflictShare]) -> Diagnosis:
        first = shares[0]
        if first.blame.shape is Shape.OPERATOR:
            return self._operator(shares)
        cases = [_Case(share, self.followers) for share in shares[:_MOST_SHARES]]
        for match in self._narrower(first.blame.shape):
            if (found := match(cases[0])) and all(map(match, cases[1:])):
                return found
        blamed = first.production if first.blame.blamed is None else first.blame.blamed
        recovery = 0 if self.cfg.error_token is None else 1 << self.cfg.error_token  # it makes a poor example
        lead = min(shares, key=lambda share: (share.production != blamed, share.blame.tokens == recovery))
        if first.blame.shape is Shape.EMPTY_ITEM:
            assert first.blame.adjacency
            blamed = self._emptiest(first.blame.adjacency.right, blamed)
        return Diagnosis(first.blame.shape, lead, blamed)

    def _narrower(self, shape: Shape) -> list[Callable[[_Case], Diagnosis | None]]:
        """The first that matches is taken."""
        lists = [self._list_of_lists, self._open_end, self._separator, self._right_recursion]
        match shape:
            case Shape.ADJACENCY:
                return [self._dangling, *lists, self._nullable_neighbours, self._optional_ending]
            case Shape.EARLY_CHOICE:
                ends = [self._continuation, self._empty_too_early, self._keyword, self._special_form, self._wrapper]
                return [self._redundant, self._parentheses, self._wrapped_dangling, *lists, *ends]
            case Shape.OVERLAP:
                return [self._redundant, self._twins]
        return []

    def _operator(self, shares: list[ConflictShare]) -> Diagnosis:
        """An operator against itself is the plainest example, and its alternative is the one that lacks something."""
        cfg = self.cfg
        lead = min(shares, key=lambda share: (self._is_ranked(share.production), not self._is_against_itself(share)))
        production, rival = lead.production, lead.rival
        if self._is_ranked(production) and not isinstance(rival, int) and rival.dot:
            for token in members(lead.blame.tokens):
                if not cfg.token_precedence(token):
                    return Diagnosis(Shape.OPERATOR, lead, rival.next[token].productions(cfg)[0])
        if cfg.precedence_token(production) is None:
            for symbol in cfg.bodies[production][-2:-1]:
                if symbol > cfg.accept and self._is_choice_of_tokens(symbol):
                    return Diagnosis(Shape.OPERATOR_IN_RULE, lead, production, symbol)
        return Diagnosis(Shape.OPERATOR, lead, production)

    def _is_ranked(self, production: int) -> bool:
        mark = self.cfg.precedence_token(production)
        return mark is not None and bool(self.cfg.token_precedence(mark))

    def _is_against_itself(self, share: ConflictShare) -> bool:
        body = self.cfg.bodies[share.production]
        return not isinstance(share.rival, int) and bool(share.blame.tokens & bits_of(body))

    def _emptiest(self, item: int, repetition: int) -> int:
        """The alternative by which a list's item can be empty."""
        cfg = self.cfg
        own = [way for way in cfg.alternatives[item] if self.sets.nullable.issuperset(cfg.bodies[way])]
        return min(own, key=lambda way: len(cfg.bodies[way])) if item in cfg.written else repetition

    def _dangling(self, case: _Case) -> Diagnosis | None:
        """`task → TRY task • fallback`, where `fallback` is taken as empty."""
        assert case.adjacency
        production, place, left, right = case.adjacency
        head = self.cfg.heads[production]
        is_ending = place and self.cfg.bodies[production][place + 1 :] == (right,) and right != head
        if is_ending and not case.body and case.head == right and self.adjacencies.can_end(head, left):
            return case.blaming(Shape.DANGLING_ELSE, case.reduced, head)
        return None

    def _wrapped_dangling(self, case: _Case) -> Diagnosis | None:
        """`branch → test •` against `branch → test • ELSE task`, where `test → IF task` and `task → branch`."""
        cfg, can_end = self.cfg, self.adjacencies.can_end
        if len(case.body) != 1 or case.body[0] < cfg.accept or not case.is_direct:
            return None
        openings = [cfg.bodies[way] for way in cfg.alternatives[case.body[0]]]
        is_open = all(len(body) > 1 and body[0] < cfg.accept and can_end(case.head, body[-1]) for body in openings)
        if is_open and all(cfg.heads[rival] == case.head and dot == 1 for rival, dot in case.rivals):
            return case.blaming(Shape.DANGLING_ELSE, case.reduced, case.head)
        return None

    def _list_of_lists(self, case: _Case) -> Diagnosis | None:
        """`part → notes •` against `notes → notes • NOTE`, where `tune → tune part`."""
        cfg = self.cfg
        steps = (production for production, _ in case.rivals if self._is_list_step(production))
        inner = next((head for step in steps if (head := cfg.heads[step]) == case.head or case.body == (head,)), None)
        if inner is None or not (case.adjacency or case.path):
            return None
        outer = (case.adjacency or case.path[-1]).production
        head, body = cfg.heads[outer], cfg.bodies[outer]
        item = body[-1] if body[0] == head else body[0]
        if head == inner or len(body) > 3 or not self._is_list_step(outer) or not self._units[item] >> inner & 1:
            return None
        wrappers = (use for use in cfg.uses[inner] if len(cfg.bodies[use]) == 1)
        blamed = next((use for use in wrappers if self._units[item] >> cfg.heads[use] & 1), outer)
        return case.blaming(Shape.LIST_OF_LISTS, blamed, inner, outer)

    def _open_end(self, case: _Case) -> Diagnosis | None:
        """`sum → sum • '+' atom` against finishing the `sum`, where `atom → IF sum THEN sum`."""
        cfg, can_end = self.cfg, self.adjacencies.can_end
        heads = [cfg.heads[rival] for rival, dot in case.rivals if dot == 1 and self._is_left_recursive(rival)]
        if not heads or not case.path:
            return None
        for production in reversed([case.reduced, *(use.production for use in case.path[:-1])]):
            body = cfg.bodies[production]
            is_open = len(body) > 1 and body[0] < cfg.accept < body[-1]
            if is_open and any(can_end(cfg.heads[production], head) and can_end(head, body[-1]) for head in heads):
                return case.blaming(Shape.OPEN_END, production)
        return None

    def _separator(self, case: _Case) -> Diagnosis | None:
        """`path → path • '.' WORD` or `path → WORD • '.' path`, where `'.'` can follow `path` too."""
        cfg = self.cfg
        if case.share.blame.tokens != 1 << case.token:  # one suffix among several, as in `a.b` and `a[b]`
            return None
        for production, dot in case.rivals:
            head, body = cfg.heads[production], cfg.bodies[production]
            if len(body) == dot + 2 and body[dot] == case.token and self._is_list_step(production) and case.path:
                if body[-1] == head == case.head and body[:dot] == case.body:
                    return case.blaming(Shape.SEPARATOR, production, head)
                if body[:dot] == (head,):
                    return case.blaming(Shape.SEPARATOR, case.path[-1].production, head)
        return None

    def _right_recursion(self, case: _Case) -> Diagnosis | None:
        """`facts → ε` against `facts → • fact facts`, or `facts → fact •` against `facts → fact • facts`."""
        cfg = self.cfg
        for production in cfg.alternatives[case.head]:
            body = cfg.bodies[production]
            if self._is_list_step(production) and body[-1] == case.head and body[: len(case.body)] == case.body:
                goes_on = self.sets.first.of(body[len(case.body) :]) >> case.token & 1
                if goes_on and case.path and not self._is_list_step(case.path[-1].production):
                    return case.blaming(Shape.RIGHT_RECURSION, production)
        return None

    def _nullable_neighbours(self, case: _Case) -> Diagnosis | None:
        assert case.adjacency
        production, _, left, right = case.adjacency
        is_list = self.cfg.heads[production] in (left, right)
        if {left, right} <= self.sets.nullable and self.sets.first[left] >> case.token & 1 and not is_list:
            return case.blaming(Shape.NULLABLE_NEIGHBOURS, production)
        return None

    def _optional_ending(self, case: _Case) -> Diagnosis | None:
        """`stmt → A B •` against `stmt → A B • ';'`, where the next `stmt` can begin with `';'`."""
        if case.is_direct and self._has_longer_sibling(case):
            return case.blaming(Shape.CONTINUATION, case.reduced, case.head)
        return None

    def _redundant(self, case: _Case) -> Diagnosis | None:
        """`leg → '(' KM ')' • ':' KM` against `place → '(' KM ')' •`, where `leg → place ':' KM`."""
        pairs = [(rival, case.reduced) for rival in case.rivals]
        if isinstance(case.share.rival, int):
            pairs.insert(0, (Step(case.reduced, len(case.body)), case.share.rival))  # the one that loses comes first
        for special, reduced in pairs:
            for general in self._covering(special, reduced):
                return case.blaming(Shape.REDUNDANT_ALTERNATIVE, special.production, other=general)
        return None

    def _covering(self, special: Step, reduced: int) -> Iterator[int]:
        """The siblings of an item's production that derive all of it, with `reduced` for what is before its dot."""
        cfg, units = self.cfg, self._units
        body, start = cfg.bodies[special.production], special.place - len(cfg.bodies[reduced])
        if start < 0 or reduced == special.production or cfg.heads[reduced] in cfg.mid_rules:
            return
        folded = (*body[:start], cfg.heads[reduced], *body[special.place :])
        for general in self._in_place_of(cfg.heads[special.production]):
            wider = cfg.bodies[general]
            if len(wider) != len(folded) or cfg.origins[general] == cfg.origins[special.production]:
                continue
            differing = [(theirs, ours) for theirs, ours in zip(wider, folded, strict=True) if theirs != ours]
            needs_special = len(body) == 1 and any(units[theirs] >> cfg.heads[general] & 1 for theirs, _ in differing)
            if not needs_special and all(units[theirs] >> ours & 1 for theirs, ours in differing):
                yield general

    def _in_place_of(self, rule: int) -> Iterator[int]:
        """A rule's alternatives, and those of its only user if that has it as a whole alternative."""
        cfg = self.cfg
        yield from cfg.alternatives[rule]
        match list(cfg.uses[rule]):
            case [use] if len(cfg.bodies[use]) == 1:
                yield from (sibling for sibling in cfg.alternatives[cfg.heads[use]] if sibling != use)

    def _parentheses(self, case: _Case) -> Diagnosis | None:
        """`seat → '(' seat • ')'` against `choice → seat •`, where `booking → '(' choices ')'`."""
        cfg = self.cfg
        for production, dot in case.rivals:
            body = cfg.bodies[production]
            if dot == 2 and body[0] < cfg.accept and body[1:] == (*case.body, case.token) and case.path:
                outer, place = case.path[-1]
                if place == 1 and cfg.bodies[outer][::2] == body[::2] and len(cfg.bodies[outer]) == 3:
                    return case.blaming(Shape.PARENTHESES_TWICE, outer, other=production)
        return None

    def _twins(self, case: _Case) -> Diagnosis | None:
        """`date → DAY •` against `time → DAY •`, where `time` has all the alternatives of `date`, and more."""
        cfg = self.cfg
        for narrow, wide in permutations((case.reduced, case.rivals[0].production)):
            narrow_head, wide_head = cfg.heads[narrow], cfg.heads[wide]
            own = {
                tuple(wide_head if symbol == narrow_head else symbol for symbol in cfg.bodies[production])
                for production in cfg.alternatives[narrow_head]
            }
            if len(own) > 1 and own < {cfg.bodies[production] for production in cfg.alternatives[wide_head]}:
                for use, _ in self.followers.uses_below(case.state, narrow):
                    if cfg.heads[use] != narrow_head:
                        return case.blaming(Shape.TWIN_RULES, use, narrow_head, wide)
        return None

    def _continuation(self, case: _Case) -> Diagnosis | None:
        """The token can go on with the rule that is reduced, or with the one symbol that it wraps."""
        cfg = self.cfg
        if self._has_longer_sibling(case) and case.path:
            return case.blaming(Shape.CONTINUATION, case.reduced, case.head)
        for production, dot in case.rivals:
            if dot == 1 and case.body == (cfg.heads[production],) and case.path:
                return case.blaming(Shape.CONTINUATION, case.path[-1].production, case.body[0])
        return None

    def _empty_too_early(self, case: _Case) -> Diagnosis | None:
        """`line → • chilled WORD ':' WORD` against `line → • WORD '=' NUM`, where `chilled` is taken as empty."""
        cfg = self.cfg
        if case.body or not case.path:
            return None
        use, last = case.path[0], case.path[-1]
        if cfg.heads[use.production] == case.head:  # a list, whose first item comes after its empty start
            uses = self.followers.uses_below(case.state, case.reduced)
            use = next((outer for outer in uses if cfg.heads[outer.production] != case.head), use)
        if len(cfg.bodies[use.production]) > 1:
            return case.blaming(Shape.EMPTY_TOO_EARLY, use.production, case.head)
        is_all_empty = not any(step.place for step in case.path[:-1])
        empty = cfg.bodies[last.production][last.place] if is_all_empty else case.head
        return case.blaming(Shape.EMPTY_TOO_EARLY, case.reduced, empty)

    def _keyword(self, case: _Case) -> Diagnosis | None:
        """`label → WEIGHT •` against `row → WEIGHT • '=' NUM`, where `label → NAME` too."""
        cfg = self.cfg
        if len(case.body) != 1 or case.body[0] > cfg.accept or case.body[0] == cfg.error_token or not case.is_direct:
            return None
        keyword = cfg.names[case.body[0]]
        if not re.fullmatch(_WORD, keyword) or re.search(_IDENTIFIER, keyword) or not case.path:
            return None
        wrappers = takewhile(lambda use: len(cfg.bodies[use.production]) == 1, case.path)
        for head in takewhile(self._is_choice_of_tokens, [case.head, *(cfg.heads[use] for use, _ in wrappers)]):
            tokens = (body[0] for way in cfg.alternatives[head] if (body := cfg.bodies[way])[0] < cfg.accept)
            if any(re.search(_IDENTIFIER, cfg.names[token]) for token in islice(tokens, _MOST_NAMES)):
                return case.blaming(Shape.KEYWORD_AS_NAME, case.reduced, head)
        return None

    def _special_form(self, case: _Case) -> Diagnosis | None:
        """`value → '[' NAME • IN value ']'` against `value → NAME •`, where `value → value IN value`."""
        covered = len(case.body) + sum(use.place for use in case.path)
        for production, dot in case.rivals if case.body and case.path else ():
            if dot > covered:
                return case.blaming(Shape.SPECIAL_FORM, production, other=case.path[-1].production)
        return None

    def _wrapper(self, case: _Case) -> Diagnosis | None:
        """`name → SPECIES •` against `bed → SPECIES • rows WORD`, where `bed → name rows`."""
        if not case.body or not case.path or all(dot < len(case.body) for _, dot in case.rivals):
            return None
        uses = (production for production, _ in case.path if len(self.cfg.bodies[production]) > 1)
        return case.blaming(Shape.WRAPPER_TOO_EARLY, next(uses))

    def _has_longer_sibling(self, case: _Case) -> bool:
        """Whether another alternative of the reduced rule begins with all of this one, and can go on with the token."""
        cfg, length = self.cfg, len(case.body)
        siblings = (cfg.bodies[production] for production in cfg.alternatives[case.head])
        longer = (body for body in siblings if body[:length] == case.body and (length or body[:1] != (case.head,)))
        return any(self.sets.first.of(body[length:]) >> case.token & 1 for body in longer)

    def _is_left_recursive(self, production: int) -> bool:
        return self.cfg.bodies[production][:1] == (self.cfg.heads[production],)

    def _is_list_step(self, production: int) -> bool:
        """Whether it adds an item to its own rule, at one end."""
        head, body = self.cfg.heads[production], self.cfg.bodies[production]
        return len(body) > 1 and body.count(head) == 1 and head in (body[0], body[-1])

    def _is_choice_of_tokens(self, nonterminal: int) -> bool:
        cfg = self.cfg
        rules = members(self._units[nonterminal] & ~cfg.terminals)
        return all(len(cfg.bodies[production]) == 1 for rule in rules for production in cfg.alternatives[rule])

    def _unit_bodies(self, symbol: int) -> tuple[Bits, list[int]]:
        bodies = (self.cfg.bodies[production] for production in self.cfg.alternatives[symbol])
        return 1 << symbol, [body[0] for body in bodies if len(body) == 1]
