"""Gives each match of a scanner the token that its grammar gets."""

import re

from grammar_core.automata.munch import Match, ScannerRun
from grammar_core.base.wording import closest, code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.model.inputs import LOOPS, UNDERFLOW, EndlessLexeme, Lexeme, StrayLexeme
from grammar_core.model.lexspec import FIRST_CHARACTER, UNKNOWN, ScannerActions
from grammar_core.project.action_notes import ends_here, negative_here, starts_with_high_byte
from grammar_core.project.inputs import BadInput, StrayText, end_names, in_condition, patterns_left_out, spellings_of
from grammar_core.syntax.escapes import unescaped


class Naming:
    """Finds the grammar's token for each match of its scanner."""

    def __init__(
        self, document: CheckedFile, scanner: CheckedFile, actions: ScannerActions, keeps_strays: bool
    ) -> None:
        self._grammar, self._keeps_strays = document.grammar, keeps_strays
        self._scanner, self._actions, tokens = scanner, actions, document.grammar.tokens
        self._spellings = spellings = spellings_of(document.grammar)
        self._quoted = {unescaped(token.name[1:-1]): token.name for token in tokens if token.name[0] == "'"}
        self._folded = {token.name.casefold(): token.name for token in tokens[1:]}
        prefixed = {prefix + name: name for name in spellings.values() for prefix in document.source.token_prefixes}
        self._names = prefixed | spellings
        self._ends = {(name,) for name in end_names(document)} if scanner is not document else set()
        self.rules: dict[int, None] = {}
        """Those that have handed a token to the parser."""

    def lexemes(self, scanning: ScannerRun, text: str) -> tuple[tuple[Lexeme, ...], tuple[str, int] | None]:
        """Also gives why and where the input ends early, if it does."""
        scanner, effects, lexemes = self._scanner, self._actions.effects, list[Lexeme]()
        for match in scanning.matches(with_skipped=False):
            if match.rule is None:
                self._check_unmatched(match)
                continue
            returned, self.rules[match.rule] = effects[match.rule].tokens, None
            is_first = returned == (FIRST_CHARACTER,)
            if is_first and match.rule in self._actions.signed and starts_with_high_byte(match, text):
                return tuple(lexemes), (negative_here(scanner, match.rule), match.start)
            if returned in self._ends or (is_first and match.text[:1] == "\0"):
                return tuple(lexemes), self._ending(match, text)
            lexemes.append(
                self._stray(match, returned) or Lexeme(self._token(match, returned, text), match.text, match.start)
            )
        if scanning.underflow:
            raise BadInput(f"{UNDERFLOW.capitalize()}.", scanning.underflow.start)
        endless = [(match, effects[match.rule or 0].tokens) for match in scanning.endless]
        self.rules |= {match.rule: None for match in scanning.endless if match.rule is not None}
        ends_at = next((index for index, (_, returned) in enumerate(endless) if returned in self._ends), None)
        last = [Lexeme(self._token(match, returned, text), "", match.start) for match, returned in endless[:ends_at]]
        if ends_at is None and len(set(last)) > 1:
            message = "From here the scanner returns several tokens in turn for ever, which gramlens cannot follow."
            raise BadInput(message, len(text), is_certain=False)
        lexemes += [EndlessLexeme(*last[0])] if last and ends_at is None else last
        name = self._actions.last_token
        if scanning.ran_out and name in self._names and (name,) not in self._ends:
            lexemes.append(EndlessLexeme(self._names[name], "", len(text)))
        return tuple(lexemes), scanning.stopped and self._ending(scanning.stopped, text)

    def token_named(self, returned: str) -> str:
        """The grammar's name for what a rule returns."""
        return self._names.get(returned) or self._folded.get(returned.casefold(), returned)

    def token_of(self, rule: int, text: str) -> str | None:
        """What the parser gets when the rule matches a text. None if that is no token, or is not known."""
        match, returned = Match(rule, text, 0, ""), self._actions.effects[rule].tokens
        try:
            return None if self._stray(match, returned) else self._token(match, returned, text)
        except BadInput:
            return None

    def _stray(self, match: Match, returned: tuple[str, ...]) -> StrayLexeme | None:
        undefined = self._grammar.conventions.undefined_token
        if not undefined or len(returned) != 1 or not match.text:
            return None
        name = self._grammar.canonical(returned[0])
        character = match.text[0] if name == FIRST_CHARACTER else unescaped(name[1:-1]) if name[:1] == "'" else None
        if character is not None and character not in self._quoted:
            name = undefined
        elif name != self._grammar.error_token:
            return None
        stray = StrayLexeme(name, match.text, match.start)
        if not self._keeps_strays:
            raise StrayText(stray, "" if returned == (FIRST_CHARACTER,) else returned[0])
        return stray

    def _ending(self, match: Match, text: str) -> tuple[str, int] | None:
        assert match.rule is not None
        is_early = text[match.start + len(match.text) :].strip()
        return (ends_here(self._scanner, match.rule), match.start) if is_early else None

    def _check_unmatched(self, match: Match) -> None:
        if match.loops:
            raise BadInput(f"{LOOPS.capitalize()}.", match.start)
        if not self._scanner.analysis.patterns.spec.copies_unmatched:
            left_out = patterns_left_out(self._scanner)
            where = in_condition(self._scanner, match.condition)
            message = " ".join([*left_out[:3], f"No rule of the scanner matches {code(match.text)}{where}."])
            raise BadInput(message, match.start, not left_out)

    def _token(self, match: Match, returned: tuple[str, ...], text: str) -> str:
        names, spellings, folded = self._names, self._spellings, self._folded
        first = "" if FIRST_CHARACTER not in returned or starts_with_high_byte(match, text) else match.text[:1]
        tokens = {self._quoted.get(first) if token == FIRST_CHARACTER else names.get(token) for token in returned}
        if tokens == {None} and len(returned) == 1 and returned[0] not in (FIRST_CHARACTER, UNKNOWN):
            tokens = {
                folded.get(returned[0].casefold()) or _unless_misspelt(returned[0], match, self._scanner, spellings)
            }
        elif UNKNOWN in returned and (keyword := spellings.get(match.text) or folded.get(match.text.casefold())):
            tokens = {keyword}
        known = [token for token in tokens if token]
        if not known and not match.text and returned:
            # A header that is not at hand may define the name as 0.
            message = f"Here the scanner returns {code(returned[0])}, which is no token of the grammar."
            raise BadInput(message, match.start, is_certain=False)
        if not known and UNKNOWN not in returned:
            raise BadInput(f"{code(match.text)} is no token of the grammar.", match.start)
        if len(known) != 1:
            message = f"{code(match.text)} gets its token from code that gramlens cannot follow."
            raise BadInput(message, match.start, is_certain=False)
        return known[0]


def _unless_misspelt(returned: str, match: Match, scanner: CheckedFile, spellings: dict[str, str]) -> str | None:
    """The token spelled like the matched text, since `returned` may be a macro for it. A typo raises `BadInput`."""
    token = spellings.get(match.text)
    if token and closest(returned, [token]) and not re.search(rf"define\s+{re.escape(returned)}\b", scanner.text):
        message = f"For {code(match.text)} the scanner returns {code(returned)}, which is no token of the grammar."
        raise BadInput(f"{message} Did you mean {code(token)}?", match.start)
    return token
