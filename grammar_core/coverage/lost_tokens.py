"""What is sure about a scanner: which of its rules never match, and which tokens it never gives its parser."""

import re
from collections.abc import Iterable

from grammar_core.base.lazy import lazy
from grammar_core.base.wording import listed
from grammar_core.checks.witnesses.token_rules import TokenRules
from grammar_core.model.codes import Code
from grammar_core.model.lexspec import FIRST_CHARACTER
from grammar_core.model.scanner_code import Certain, Passage, ScannerCode
from grammar_core.project.document import Document
from grammar_core.project.inputs import end_names
from grammar_core.syntax.escapes import unescaped


class ScannerProofs:
    def __init__(self, parser: Document, scanner: Document) -> None:
        assert scanner.grammar.lexer
        self._parser, self._scanner, self._spec = parser, scanner, scanner.grammar.lexer
        self._is_complete = all(problem.code != Code.BAD_IMPORT for problem in scanner.source.problems)
        runner = parser.runner
        self._has_base_class = bool(runner and runner.has_base_class)
        self._reads_channels = bool(runner and runner.may_read_channels)

    @lazy
    def _code(self) -> ScannerCode:
        read = self._scanner.dialect.scanner_code
        return read(self._scanner) if read else ScannerCode(())

    @lazy
    def _is_in_sight(self) -> bool:
        """False if code may change any token, as a filter may that is declared in a header which is not at hand."""
        own = self._parser.base_name.partition(".")[0]  # the generator writes the header of that name
        is_unseen = any(name.rpartition("/")[2].partition(".")[0] != own for name in self._code.unseen)
        return self._is_complete and not (self._code.overriding or is_unseen or self._has_base_class)

    @lazy
    def _rules(self) -> TokenRules:
        return TokenRules(self._parser, self._scanner)

    @lazy
    def dead_rules(self) -> dict[int, str]:
        """The rules that never win, each with the reason."""
        rules, dead = self._spec.rules, {}
        closed = self._closed_conditions()
        for number, rule in enumerate(rules):
            if rule.conditions and closed.issuperset(rule.conditions):
                dead[number] = f"Nothing switches the scanner to {listed(rule.conditions, 'or')}."
        for number, winners in self._scanner.analysis.token_overlap.shadows:
            who = listed([rules[winner].label for winner in winners], most=3)
            dead[number] = f"All that it matches goes to {who}." if winners else "No text fits its pattern."
        return dead

    def _closed_conditions(self) -> set[str]:
        if not self._spec.conditions[1:] or not self._is_in_sight or self._code.steering:
            return set()
        entered = {name for effect in self._scanner.source.effects for _, name in effect.switches}
        passages = [*(action.written for action in self._code.actions), *self._around]
        entered |= self._parser_words | _words_in(passage.text for passage in passages if passage)
        return {condition.name for condition in self._spec.conditions[1:]} - entered

    def sure_tokens(self, rule: int) -> list[str]:
        """The tokens of which each match of the rule hands one to the parser. Empty if it may do anything else."""
        effect, actions = self._scanner.source.effects[rule], self._code.actions
        if not self._is_in_sight or effect.skipped or effect.more:
            return []
        if actions and (actions[rule].certain is Certain.NOTHING or actions[rule].effect.tokens != effect.tokens):
            return []
        tokens = self._rules.tokens(rule)
        return tokens if len(tokens) == len(effect.tokens) and not self._in_parser.intersection(tokens) else []

    @lazy
    def lost_tokens(self) -> dict[str, str]:
        """Each with the reason. There are none if code may return any token, or if the parser chooses the patterns."""
        if self._spec.contextual or not self._is_in_sight:
            return {}
        grammar, given, fates = self._parser.grammar, set[str](), dict[str, str]()
        quoted = {token.name: unescaped(token.name[1:-1]) for token in grammar.tokens if token.name[0] == "'"}
        for number, rule in enumerate(self._spec.rules):
            if rule.fragment:
                continue
            effect, tokens = self._scanner.source.effects[number], self._rules.tokens(number)
            if not self._is_understood(number, tokens):
                return {}
            if number in self.dead_rules:
                fates |= dict.fromkeys(tokens, "its rule can never match")
            elif effect.more or (effect.skipped and not self._may_be_read(number)):
                fates |= dict.fromkeys(tokens, "the scanner keeps it from the parser")
            else:
                given.update(tokens)
                characters = {unescaped(name[1:-1]) for name in effect.tokens if name[0] == "'"}
                is_any = FIRST_CHARACTER in effect.tokens
                if is_any or characters:
                    given.update(token for token, character in quoted.items() if is_any or character in characters)
        given |= self._in_code | {grammar.tokens[0].name, self._scanner.actions.last_token}
        lost = (token.name for token in grammar.tokens if token.name not in given)
        return {token: fates.get(token, "no rule of the scanner gives it") for token in lost}

    def _may_be_read(self, rule: int) -> bool:
        """Whether the parser's code may get at a skipped rule's token, as it can at one that is only hidden."""
        return self._reads_channels and bool(self._code.actions[rule].unfollowed)

    def _is_understood(self, rule: int, tokens: list[str]) -> bool:
        """Whether all that the rule can return is known. A name that is no token may be a macro for any."""
        effect, actions = self._scanner.source.effects[rule], self._code.actions
        if actions and actions[rule].certain is Certain.NOTHING and actions[rule].written:
            return False
        if actions and not {*actions[rule].effect.tokens} <= {*effect.tokens}:
            return False
        harmless = {FIRST_CHARACTER, "0", "EOF", *end_names(self._parser)}
        return len(tokens) >= sum(name not in harmless and name[0] != "'" for name in effect.tokens)

    @lazy
    def _in_parser(self) -> set[str]:
        """The tokens that the grammar's code names. It may stand between the scanner and the parser."""
        return self._tokens_among(self._parser_words)

    @lazy
    def _parser_words(self) -> set[str]:
        parser = self._parser if self._parser.grammar.rules else self._parser.partner or self._parser
        return _words_in(parser.text[slice(*span)] for span in parser.source.code_spans())

    @property
    def _around(self) -> list[Passage]:
        return [*self._code.surroundings, *self._code.at_end.values()]

    @lazy
    def _in_code(self) -> set[str]:
        """The tokens that any code names, other than that of the rules that never match."""
        actions = (action for number, action in enumerate(self._code.actions) if number not in self.dead_rules)
        passages = [*(action.written for action in actions), *self._around]
        return self._in_parser | self._tokens_among(_words_in(passage.text for passage in passages if passage))

    def _tokens_among(self, words: set[str]) -> set[str]:
        grammar, prefixes = self._parser.grammar, self._parser.source.token_prefixes
        names = (*(token.name for token in grammar.tokens), *grammar.aliases)
        return {grammar.canonical(name) for name in names if any(prefix + name in words for prefix in (*prefixes, ""))}


def _words_in(texts: Iterable[str]) -> set[str]:
    """With the quoted characters."""
    return {word for text in texts for word in re.findall(r"'(?:\\.[^']{0,3}|[^\\'])'|\w+", text)}
