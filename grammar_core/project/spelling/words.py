"""The words of a scanner: for each rule, some texts that it wins, and for each token the rules that make it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from random import Random
from typing import NamedTuple
from weakref import proxy

from grammar_core.automata.pattern_dfa import PatternDfa
from grammar_core.automata.samples import RandomSample, ShortSamples, is_readable
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import Owner, derived
from grammar_core.base.lazy import lazy
from grammar_core.base.reachability import reached_from
from grammar_core.model.chars import UNICODE, Chars
from grammar_core.model.lexspec import FIRST_CHARACTER, UNKNOWN, Detour, Effect, Lexing
from grammar_core.model.regex import Alternation, Regex
from grammar_core.project.document import Document
from grammar_core.project.spelling.first_match import FirstMatchPolicy
from grammar_core.project.spelling.longest_match import LongestMatchPolicy
from grammar_core.project.spelling.matches import ExpectedMatch, MatchPolicy, MatchStatus
from grammar_core.project.token_naming import Naming
from grammar_core.syntax.escapes import unescaped

_PREFERRED = ("a1A _", "x2X\n", "Z0z")
"""The first samples of a pattern take the first of these characters that fits. A keyword may shadow one sample."""
_OTHER_WAYS = ((1, 0), (0, 1), (2, 0), (1, 2))
"""The `choice` and the `rounds` of the next samples."""
_SERIES = ("abcdefgh", "123456789", "ABCDEFGH")
_AS_SPELLED = "‹as spelled›"
"""A rule that returns no token of the grammar gives the one that is spelled like its text."""
_BLANKS = " \n\t"
_MOST_WORDS, _WALKS, _LAST_WALKS, _DRAWS = 12, 16, 40, 4


class ScanMove(NamedTuple):
    rule: int | None
    """None for the default rule."""
    word: str


class ScannerWords(Owner):
    def __init__(self, document: Document, is_quick: bool) -> None:
        """If it `is_quick`, it does not search long for the words of a shadowed rule. Raises `CannotRun`."""
        self._is_quick = is_quick
        scanner, runner = document.scanner, document.runner
        assert scanner
        self._analysis, self.actions, self._grammar = scanner.analysis, scanner.actions, document.grammar
        patterns = self._analysis.patterns
        self.spec, self._names = patterns.spec, [condition.name for condition in patterns.spec.conditions]
        self.start = self.actions.start or self._names[0]
        self.effects = [self._with_named_conditions(effect) for effect in self.actions.effects]
        self._lexing = lexing = runner.lexing if runner else None
        self.policy: MatchPolicy
        if runner and lexing:
            self.policy = FirstMatchPolicy(runner.terminal_patterns(), document.analysis, lexing, runner.is_contextual)
        else:
            dfa = (runner and runner.scanner_dfa(is_finite=False)) or PatternDfa(patterns, self.effects)
            self.policy = LongestMatchPolicy(dfa, patterns, self.effects)
        held = proxy(scanner) if scanner is document else scanner  # the document holds this
        self._naming = None if runner else Naming(document, held, self.actions, keeps_strays=False)
        rules = (number for number, rule in enumerate(self.spec.rules) if not rule.fragment)
        self._rules = sorted((rule for rule in rules if not self.detour(rule).stops), key=self.is_doubted)

    def detour(self, rule: int) -> Detour:
        return self.effects[rule].detour or Detour()

    def is_doubted(self, rule: int) -> bool:
        """Whether code that is not followed has a say."""
        return self.spec.rules[rule].guarded or bool(self.detour(rule).doubt)

    def is_silent(self, rule: int) -> bool:
        return self.effects[rule].skipped or self.effects[rule].more

    @derived
    def makers(self, token: str, condition: str, guesses: bool) -> list[int]:
        """The rules that may return a token. If it `guesses`, so may a rule whose code looks words up."""
        rules = [
            *(self._returning.get(token) or self._returning.get(_AS_SPELLED, [])),
            *(self._returning.get(FIRST_CHARACTER, ()) if token[0] == "'" else ()),
        ]
        rules += self._returning.get(UNKNOWN, ()) if guesses else ()
        return [rule for rule in rules if condition in self.spec.rules[rule].conditions]

    def tokens_near(self, rule: int) -> list[str]:
        """Those that the rule makes. For a silent one, those that are made in its conditions or that lead there."""
        own, effects, ways = set(self.spec.rules[rule].conditions), self.effects, self._ways_to_make
        if not self.is_silent(rule):
            ways = [way for way in ways if way[0] == rule]
        elif effects[rule].switches or self.start not in own:
            own |= {name for _, name in effects[rule].switches}
            own -= {self.start}
            ways = [way for way in ways if way[2] in own or any(name in own for _, name in effects[way[0]].switches)]
        else:
            return []
        return list(dict.fromkeys(way[1] for way in ways if self.first(*way)))

    def has_others(self, match: ExpectedMatch) -> bool:
        """Whether the match is of a token that has several words."""
        rule = match.rule
        return rule is not None and not self.is_silent(rule) and len(self.words(rule, "", match.condition)) > 1

    def has_text(self, token: str, guesses: bool) -> bool:
        ways = ((rule, condition) for condition in self.conditions for rule in self.makers(token, condition, guesses))
        return any(self.first(rule, token, condition) for rule, condition in ways)

    @lazy
    def conditions(self) -> list[str]:
        """Those that a run can come to."""
        entered = defaultdict[str, list[str]](list)
        for rule in self._rules:
            saved = self.detour(rule).saves or ("", "")
            targets = [saved[1], *(name for verb, name in self.effects[rule].switches if verb != "pop")]
            for condition in self.spec.rules[rule].conditions:
                entered[condition] += filter(None, targets)
        return list(reached_from([self.start], entered.__getitem__))

    @derived
    def blanks(self, condition: str) -> dict[str, ScanMove]:
        """The characters of white space that the scanner skips."""
        rules = [rule for rule in self._silent_in(condition) if not self.effects[rule].more]
        moves = (ScanMove(rule, blank) for blank in _BLANKS for rule in reversed(rules))
        return {move.word: move for move in moves if self._wins(move, "", condition)}

    @derived
    def silent_moves(self, condition: str, wanted: int | None) -> list[ScanMove]:
        """Those that give no token: white space, comments, switches of the condition, and the starts of tokens."""
        words = self.first if " " in self.blanks(condition) else self.words  # another word may be the only separator
        rules = (
            rule for rule in self._silent_in(condition) if rule == wanted or not self._takes_strays(rule, condition)
        )
        own = (ScanMove(rule, word) for rule in rules for word in words(rule, "", condition))
        copied = [ScanMove(None, blank) for blank in " \n"] if self.spec.copies_unmatched else []
        return list(dict.fromkeys([*self.blanks(condition).values(), *own, *copied]))

    @derived
    def first(self, rule: int, token: str, condition: str) -> list[str]:
        """The best word, if there is any. `token` is empty where the rule is to give none."""
        quick = islice(self._won(rule, token, condition, self._short_samples(rule, token)), 1)
        found = [word for word in quick if word and is_readable(word) and self.policy.takers(word) < 2]
        return found or self.words(rule, token, condition)[:1]

    @derived
    def series(self, rule: int, token: str, condition: str) -> list[str]:
        """What a token that comes several times is written as, in turn: `a`, `b`, `c` if it can be."""
        first = self.first(rule, token, condition)
        kinds = _SERIES if self._lexing else _SERIES[:1]  # distinct digits show how such a scanner has cut a text
        for letters in (own for own in kinds if first == [own[0]] or (first == ["0"] and own.isdigit())):
            alike = (letter for letter in letters if self.policy.takers(letter) <= self.policy.takers(first[0]))
            if found := [*self._won(rule, token, condition, ((letter, "") for letter in alike))]:
                return found
        return first

    @derived
    def words(self, rule: int, token: str, condition: str) -> list[str]:
        """Several words, for where the first does not go with its neighbours."""
        random, is_own = Random(0), not token or self._is_own(rule, token)
        has_short = any(True for _ in self._won(rule, token, condition, self._short_samples(rule, token)))
        if is_own and not has_short and rule in self._shadowed:
            return []
        walks = (RandomSample(random) for _ in range(_DRAWS if self._is_quick else _WALKS))
        samples = chain(self._short_samples(rule, token), self._samples(rule, walks))
        found = [*islice(self._won(rule, token, condition, samples), _MOST_WORDS)]
        if not (found or self._is_quick) and is_own:
            last = chain((RandomSample(random) for _ in range(_LAST_WALKS)), [ShortSamples("a", is_last=True)])
            searched = ((self._decoded(text), "") for text in self.policy.texts_won(rule, condition))
            samples = chain(searched, self._samples(rule, last))
            found = [*islice(self._won(rule, token, condition, samples), _MOST_WORDS)]
        return sorted(found, key=lambda word: (not word, _oddness(word), self.policy.takers(word)))

    @derived
    def at_end(self, rule: int, token: str, condition: str) -> list[str]:
        """A word that needs the end of the input, if that is the shortest."""
        samples = self._samples(rule, [ShortSamples(_PREFERRED[0], is_last=True)])
        words = self._won(rule, token, condition, samples) if self.spec.rules[rule].guarded else ()
        return [word for word in words if word and [word] != self.first(rule, token, condition)]

    def drawn(self, rule: int, token: str, condition: str, random: Random) -> Iterator[str]:
        """None for a token that the text itself names, as with `return yytext[0]`."""
        walks = (RandomSample(random) for _ in range(_DRAWS if not token or self._is_own(rule, token) else 0))
        return filter(is_readable, self._won(rule, token, condition, self._samples(rule, walks)))

    def _with_named_conditions(self, effect: Effect) -> Effect:
        """A condition may be given by its number."""
        numbered = {str(number): name for number, name in enumerate(self._names)} if effect.switches else {}
        return effect._replace(switches=tuple((verb, numbered.get(name, name)) for verb, name in effect.switches))

    @lazy
    def _returning(self) -> dict[str, list[int]]:
        found, known = defaultdict(list), {UNKNOWN, FIRST_CHARACTER, *(token.name for token in self._grammar.tokens)}
        may_be_ignored = self._lexing not in (None, Lexing.ONE_WAY)  # the parser then tries both
        for rule in (rule for rule in self._rules if may_be_ignored or not self.is_silent(rule)):
            for name in self.effects[rule].tokens:
                token = self._naming.token_named(name) if self._naming else self._grammar.canonical(name)
                found[token if token in known or not self._naming else _AS_SPELLED].append(rule)
        return found

    @lazy
    def _shadowed(self) -> set[int]:
        """The rules that are proved never to win. A search for their words would use up its whole budget."""
        return set() if self._lexing else {rule for rule, _ in self._analysis.token_overlap.shadows}

    @lazy
    def _ways_to_make(self) -> list[tuple[int, str, str]]:
        """Each rule that returns a token, with that token and a condition."""
        names = (token.name for token in self._grammar.tokens[1:])
        return [(rule, name, at) for name in names for at in self.conditions for rule in self.makers(name, at, False)]

    def _takes_strays(self, rule: int, condition: str) -> bool:
        """Whether it skips nearly any one character among tokens. That is how a scanner reports an error."""
        pattern, effect = (self._pattern(rule) or [None])[0], self.effects[rule]
        sets = pattern.operands if isinstance(pattern, Alternation) else [pattern]
        if effect.more or effect.switches or not any(isinstance(chars, Chars) and chars.has(1) for chars in sets):
            return False
        others = (other for other in self._rules if condition in self.spec.rules[other].conditions)
        return any(not (self.is_silent(other) or self.effects[other].switches) for other in others)

    def _is_own(self, rule: int, token: str) -> bool:
        return rule in self._returning.get(token, ())

    def _silent_in(self, condition: str) -> list[int]:
        return [rule for rule in self._rules if self.is_silent(rule) and condition in self.spec.rules[rule].conditions]

    @derived
    def _pattern(self, rule: int) -> tuple[Regex, Regex | None] | None:
        return self.policy.pattern(rule)

    def _short_samples(self, rule: int, token: str) -> Iterator[tuple[str, str]]:
        if token and not self._is_own(rule, token):
            names = [token, *(alias for alias, name in self._grammar.aliases.items() if name == token)]
            literals = [unescaped(name[1:-1]) for name in names if name[0] == name[-1] in "'\""]
            yield from ((word, "") for word in [*literals, token.lower(), token])
            yield from self._samples(rule, map(ShortSamples, literals))
            return
        others = (ShortSamples(_PREFERRED[0], *way) for way in _OTHER_WAYS)
        yield from self._samples(rule, chain(map(ShortSamples, _PREFERRED), others))

    def _samples(self, rule: int, samplers: Iterable[ShortSamples]) -> Iterator[tuple[str, str]]:
        """Each as the word, and the text after it that the rule matches too and that is read again."""
        if not (pattern := self._pattern(rule)):
            return
        detour = self.detour(rule)
        for sampler in samplers:
            checkpoint()
            head, tail = sampler.of(pattern[0]), sampler.of(pattern[1]) if pattern[1] else ""
            if head is not None and tail is not None:
                kept = head[: -1 if detour.puts_back else detour.keeps]
                yield self._decoded(kept), self._decoded(head[len(kept) :] + tail)

    def _decoded(self, units: str) -> str:
        """Bytes that are no UTF-8 become other characters, which the rule is then asked about."""
        return units if self.spec.alphabet == UNICODE else units.encode("latin-1", "replace").decode(errors="replace")

    def _won(self, rule: int, token: str, condition: str, samples: Iterable[tuple[str, str]]) -> Iterator[str]:
        seen = set[str]() if self.effects[rule].switches or self.detour(rule).restores else {""}
        for word, tail in samples:
            if word not in seen and self._wins(ScanMove(rule, word), tail, condition):
                seen.add(word)
                if not token or not self._naming or self._naming.token_of(rule, word) == token:
                    yield word

    def _wins(self, move: ScanMove, tail: str, condition: str) -> bool:
        """Somewhere: after a space, a line end or a letter, or at the start of the text."""
        places = dict.fromkeys(map(self.policy.context_of, (" ", "\n", "a", "")))
        matches = (ExpectedMatch(move.rule, len(move.word), move.word + tail, condition, before) for before in places)
        return any(self.policy.status(match, False) is not MatchStatus.REFUTED for match in matches)


def _oddness(word: str) -> tuple[bool, bool]:
    """A file with a NUL is taken for binary, and a byte order mark is lost when the file is read."""
    return not is_readable(word), "\0" in word or "\ufeff" in word
