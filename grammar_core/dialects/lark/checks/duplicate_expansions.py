"""In Lark, alternatives can also come out twice once the optional terms of a rule are written out.

Lark refuses duplicates that differ in their alias, or in where `[…]` leaves a `None`. It merges any others, so only an
alternative that adds nothing gets a hint.
"""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic, problem_at, shifted
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Alternative, Group, GroupKind, Term, show
from grammar_core.model.sites import InRule
from grammar_core.syntax.nodes import Kind, Node

_Expansion: TypeAlias = tuple[str | None, ...]
_MOST_SEQUENCES = 2048
_MOST_COPIES = 50
"""From this count on, Lark makes helper rules of a repetition and does not write it out."""


class _Loop(str):
    """The rule that Lark makes of a `*` or a `+`. It is spelled with `+`, since the two share that rule."""


class _TooMany(Exception):
    pass


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    source = file.source
    found: dict[Span, Diagnostic] = {}
    for number, (index, rule) in enumerate(zip(source.rule_blocks, file.grammar.rules, strict=True)):
        if rule.alternatives and source.is_here(InRule(number)):
            for problem in _duplicates(source.tree.blocks[index].node, rule.alternatives, file.grammar.aliases):
                diagnostic = shifted(problem, source.tree.starts[index])
                if diagnostic.severity is Severity.ERROR or not rule.template:
                    found[diagnostic.place] = diagnostic
    yield from found.values()


def _duplicates(rule: Node, alternatives: tuple[Alternative, ...], aliases: Mapping[str, str]) -> list[Diagnostic]:
    keeps_tokens = any(token.name == "!" for token in rule.children[0].children)
    firsts: dict[_Expansion, tuple[_Expansion, str]] = {}
    problems: dict[int, Diagnostic] = {}
    for node, alternative in zip(rule.all(Kind.ALTERNATIVE), alternatives, strict=True):
        alias = title.name if (title := node.first(Kind.TITLE)) else ""
        try:
            sequences = _expansions(alternative, keeps_tokens)
            twice = next(_twice_in_loops(alternative, keeps_tokens, aliases), None)
        except _TooMany:
            message = "This is too large to write out, so it is not checked for the duplicates that Lark refuses."
            problems[node.start] = problem_at(node.start, node.end, message, Code.LIMIT_REACHED, Severity.HINT)
            continue
        for written in sequences:
            sequence = tuple(name and aliases.get(name, name) for name in written)
            symbols = tuple(filter(None, sequence))
            if symbols and symbols in firsts:
                spelled = code(" ".join(symbols))
                if firsts[symbols] != (sequence, alias):
                    message = f"Lark refuses {code(rule.name)}: written out, it has {spelled} twice, for two trees."
                    problems[node.start] = problem_at(node.start, node.end, message, CHECK.code)
                elif len(sequences) == 1:
                    message = f"{code(rule.name)} already has the alternative {spelled}."
                    problems[node.start] = problem_at(node.start, node.end, message, CHECK.code, Severity.HINT)
            firsts.setdefault(symbols, (sequence, alias))
        if twice:
            where = f"a repetition has {code(twice)} twice"
            message = f"Lark refuses {code(rule.name)}: written out, {where}, for two trees."
            problems[node.start] = problem_at(node.start, node.end, message, CHECK.code)
    return list(problems.values())


def _twice_in_loops(alternative: Alternative, keeps_tokens: bool, aliases: Mapping[str, str]) -> Iterator[str]:
    """Lark makes a rule of what `*` or `+` repeats, and writes that out too."""
    for group in (term for term in alternative.terms if isinstance(term, Group)):
        for inner in group.alternatives:
            yield from _twice_in_loops(inner, keeps_tokens, aliases)
        if group.most is not None:
            continue
        sequences = _ways(group._replace(least=1, most=1), keeps_tokens)
        firsts: dict[_Expansion, _Expansion] = {}
        for written in sequences:
            sequence = tuple(name and aliases.get(name, name) for name in written)
            symbols = tuple(filter(None, sequence))
            if firsts.setdefault(symbols, sequence) != sequence:
                yield " ".join(symbols) or "ε"


def _expansions(alternative: Alternative, keeps_tokens: bool) -> list[_Expansion]:
    sequences: list[_Expansion] = [()]
    for term in alternative.terms:
        ways = _ways(term, keeps_tokens)
        if len(sequences) * len(ways) > _MOST_SEQUENCES or len(sequences[0]) > _MOST_SEQUENCES:
            raise _TooMany
        sequences = [sequence + way for sequence in sequences for way in ways]
    return sequences


def _ways(term: Term, keeps_tokens: bool) -> list[_Expansion]:
    if not isinstance(term, Group):
        return [(str(term),)]
    if term.most is not None and 1 < term.most < _MOST_COPIES:
        once = term._replace(least=1, most=1)
        counts = range(term.least, term.most + 1)
        return [sequence for count in counts for sequence in _expansions(Alternative((once,) * count), keeps_tokens)]
    if term.most is None or term.most > 1:
        loop = (show(term) if term.written_count else _Loop(show(term)[:-1] + "+"),)
        return [loop] if term.least else [loop, ()]
    ways = [sequence for inner in term.alternatives for sequence in _expansions(inner, keeps_tokens)]
    if term.least:
        return ways
    if term.kind is not GroupKind.SQUARE_BRACKETS:
        return [*ways, ()]
    placeholders = max(sum(1 for name in sequence if _is_kept(name, keeps_tokens)) for sequence in ways)
    return [*ways, (None,) * placeholders]


def _is_kept(name: str | None, keeps_tokens: bool) -> bool:
    """Whether the symbol has a place in the tree. A repetition is a rule that Lark inlines."""
    if name is None or isinstance(name, _Loop):
        return False
    is_token = name[0] == '"' or name.lstrip("_")[:1].isupper()
    return (is_token and keeps_tokens) or (name[0] not in '_"' or '".."' in name)


CHECK = SourceCheck(Code.DUPLICATE_ALTERNATIVE, check)
