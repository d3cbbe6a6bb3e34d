"""Proves that each token of two scanners matches the same texts, where a pattern may be left-recursive.

No automaton can be built of such a pattern, so the patterns are taken as a grammar over sets of characters.
"""

from collections.abc import Hashable, Iterator

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.reachability import reached_from
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.proofs.derivatives import Rules
from grammar_core.comparison.proofs.normal_forms import NormalForms
from grammar_core.model.lexspec import LexSpec, TokenRule
from grammar_core.model.regex import Alternation, Concatenation, Named, Opaque, Regex, Repeat, walk
from grammar_core.model.sites import InLexer
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind

_START = 0


def has_same_token_languages(old: Document, new: Document, budget: StepBudget) -> bool:
    """The tokens must also have the same order and commands, and no code may have changed or moved."""
    before, after = old.grammar.lexer, new.grammar.lexer
    assert before and after
    if _all_but_patterns(old, before) != _all_but_patterns(new, after):
        return False
    olds, news = ({rule.name: rule for rule in spec.rules} for spec in (before, after))
    tokens = [name for name in olds if not olds[name].fragment and _with_uses(olds, name) != _with_uses(news, name)]
    for document, rules in ((old, olds), (new, news)):
        involved = {used.name for name in tokens for used in _with_uses(rules, name)}
        if not all(_is_plain(document, number, rules[name]) for number, name in enumerate(rules) if name in involved):
            return False
    numbers: dict[Hashable, int] = {None: _START}
    grammars = [_PatternGrammar(named, tokens, numbers).rules for named in (olds, news)]
    with budget.share(1, "Comparing the patterns"):
        return not tokens or NormalForms(grammars[0], grammars[1], _START, budget).are_equal()
    return False


def _all_but_patterns(document: Document, spec: LexSpec) -> object:
    rules = zip(spec.rules, document.source.effects, strict=True)
    tokens = [
        (rule._replace(pattern=Named(""), uses=(), is_text=False), its) for rule, its in rules if not rule.fragment
    ]
    codes = [document.text[slice(*span)] for span in document.source.code_spans()]
    return tokens, spec.conditions, codes, [*map(document.resolver.text, document.source.imports.values())]


def _with_uses(rules: dict[str, TokenRule], name: str) -> list[TokenRule]:
    """A rule, and the rules that it leads to."""
    return [rules[used] for used in reached_from([name], lambda user: filter(rules.__contains__, rules[user].uses))]


def _is_plain(document: Document, number: int, rule: TokenRule) -> bool:
    """Whether a rule is only its language: it has no code, predicate, lazy loop or opaque part."""
    placed = document.source.node(InLexer(number))
    has_code = placed and any(node.kind in (Kind.ACTION, Kind.MID_RULE, Kind.CODE) for node in placed.node.walk())
    is_odd = any(isinstance(node, Opaque) or (isinstance(node, Repeat) and node.lazy) for node in walk(rule.pattern))
    return not (has_code or is_odd or rule.guarded)


class _PatternGrammar:
    def __init__(self, rules: dict[str, TokenRule], tokens: list[str], numbers: dict[Hashable, int]) -> None:
        """`numbers` is shared with the other version. In the start rule, a unique letter precedes each token."""
        self._numbers = numbers
        self.rules: Rules = {_START: frozenset((self._number(name), self._number(Named(name))) for name in tokens)}
        for rule in {used.name: used for name in tokens for used in _with_uses(rules, name)}.values():
            self.rules[self._number(Named(rule.name))] = frozenset(self._bodies(rule.pattern))

    def _number(self, key: Hashable) -> int:
        return self._numbers.setdefault((type(key), key), len(self._numbers))

    def _bodies(self, regex: Regex) -> Iterator[Symbols]:
        match regex:
            case Alternation(operands):
                yield from (body for operand in operands for body in self._bodies(operand))
            case Concatenation(operands):
                yield tuple(map(self._symbol, operands))
            case Repeat(inner, least, None):
                loop, once = self._number(regex), self._symbol(inner)
                self.rules[loop] = frozenset({(once,) * least, (loop, once)})
                yield (loop,)
            case Repeat(inner, least, int(most)):
                yield from ((self._symbol(inner),) * count for count in range(least, most + 1))
            case _:
                yield (self._number(regex),)

    def _symbol(self, regex: Regex) -> int:
        bodies = frozenset(self._bodies(regex))
        if bodies != {(self._number(regex),)}:
            self.rules[self._number(regex)] = bodies
        return self._number(regex)
