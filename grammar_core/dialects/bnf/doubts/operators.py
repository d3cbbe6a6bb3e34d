"""Doubts about punctuation that may be either a terminal or an operator of EBNF."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from grammar_core.base.edits import Edit, Span
from grammar_core.base.wording import code
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.doubts.survey import Survey, WrittenAlternative, quoted
from grammar_core.dialects.doubt import Doubt, Interpretation, respelled
from grammar_core.syntax.nodes import Kind, Node, Placed

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_HINT_OF_EBNF = re.compile(r"[\[{*+?]|\((?![^()]*\))|^[^(]*\)")
"""Parentheses count only where they do not close within their alternative."""
_INFIX = re.compile(r"\s[+*]|-")
_SPACED_SPECIAL = re.compile(r"\s\?[^?\r\n]{1,500}\?")
_MOST_STRAY_QUOTES = 2
_INDEXED = frozenset(("id", "ident", "identifier", "name", "array", "var", "int", "num", "float", "char", "new", ""))


class _Pair(NamedTuple):
    """Two bare brackets that match."""

    before: str
    opener: Node
    inside: list[Node]
    closer: Node
    is_whole: bool
    """Whether it is all of its alternative."""


def among_bare_terminals(survey: Survey) -> Iterator[Doubt]:
    """Gives one doubt for the whole file, since one comment settles every such operator."""
    if survey.notation.operators or survey.notation.declared:
        return
    lists = _lists(survey)
    operators = [
        (rule[0], node)
        for rule, texts in zip(survey.rules, survey.texts, strict=True)
        if any(_HINT_OF_EBNF.search(text) for text in texts)
        for node in _operators(survey, rule, lists)
    ]
    if not operators:
        return
    taken = {operator.span(node) for operator, node in operators}
    others = [
        Edit(*written.span(node), quoted(node.name))
        for written in survey.alternatives
        for node in written.terms
        if survey.is_punctuation(node)
        and written.span(node) not in taken
        and not re.fullmatch(r"[)\]}*+?]{2,}", node.name)
    ]
    ebnf = Interpretation("Read the file as EBNF, and quote the other signs", tuple(others), "notation=ebnf")
    bnf = Interpretation("Read every sign as a terminal", setting="notation=bnf")
    first = min(taken)
    message = f"{code(survey.text[slice(*first)])} is read as a terminal. For EBNF, quote the terminals."
    # Square brackets alone prove little in a file that spells its options out with ε.
    is_plain = survey.has_empty and all(node.name in "[]" for _, node in operators)
    yield Doubt(first, message, (bnf, ebnf) if is_plain else (ebnf, bnf))


def _lists(survey: Survey) -> set[str]:
    """The rules that repeat by recursion or can be empty, which EBNF would not put into brackets."""
    return {
        written.rule.name
        for written in survey.alternatives
        if all(term.kind is Kind.EMPTY for term in written.terms)
        or written.rule.name in (written.terms[0].name, written.terms[-1].name)
    }


def _operators(survey: Survey, rule: list[WrittenAlternative], lists: set[str]) -> Iterator[Node]:
    base, head = rule[0].base, rule[0].rule
    body = head.children[2:]
    terms = [term for child in body for term in (child.children if child.kind is Kind.ALTERNATIVE else (child,))]
    repeats = {
        before.end: node
        for before, node, after in zip(terms, terms[1:], [*terms[2:], None], strict=False)
        if node.name in ("*", "+", "?") and _is_repetition(survey, base, before, node, after)
    }
    yield from repeats.values()
    for pair in _pairs(terms):
        if pair.closer.end in repeats or _nests_like_ebnf(survey, head.name, pair, lists):
            yield from (pair.opener, pair.closer)


def _is_repetition(survey: Survey, base: int, before: Node, operator: Node, after: Node | None) -> bool:
    if before.kind is not Kind.SYMBOL or (survey.is_punctuation(before) and before.name not in (")", "]", "}")):
        return False
    is_last = after is None or after.kind is not Kind.SYMBOL or after.name in (")", "]", "}")
    is_tight = before.end == operator.start or "^" in survey.text[base + before.end : base + operator.start]
    if survey.notation.letters or (len(before.name) == 1 and before.name.isalnum()):
        return False  # as in `R → R* | SS+`
    if is_last:
        return is_tight or before.name == ")"
    return is_tight and after is not None and after.start > operator.end


def _pairs(terms: list[Node]) -> Iterator[_Pair]:
    opened: list[int] = []
    for place, node in enumerate(terms):
        if node.name in _CLOSERS:
            opened.append(place)
        elif opened and node.name == _CLOSERS[terms[opened[-1]].name]:
            start = opened.pop()
            before = terms[start - 1].name if start and terms[start - 1].kind is Kind.SYMBOL else ""
            is_last = place + 1 == len(terms) or terms[place + 1].kind is not Kind.SYMBOL
            yield _Pair(before, terms[start], terms[start + 1 : min(place, start + 200)], node, not before and is_last)


def _nests_like_ebnf(survey: Survey, head: str, pair: _Pair, lists: set[str]) -> bool:
    names = [node.name for node in pair.inside]
    if not any(node.kind is Kind.SYMBOL for node in pair.inside):
        return False
    if _has_own_bar(pair.inside):
        return True
    if pair.opener.name == "(" or survey.notation.letters or head in names[:1]:
        return False
    starts_with_terminal = len(names) > 1 and names[0] not in survey.heads and names[0] not in _INDEXED
    if starts_with_terminal or not lists:
        return not (pair.opener.name == "[" and survey.notation.is_textbook and pair.before.lower() in _INDEXED - {""})
    if pair.opener.name == "{":
        return not lists.intersection(names)
    is_index = pair.before.lower().strip("<>") in _INDEXED or pair.before in survey.heads
    if survey.notation.is_textbook:
        return not is_index or (not pair.before and not pair.is_whole and names[0].lower() not in _INDEXED)
    return not (pair.before.lower().strip("<>") in _INDEXED - {""} or (pair.is_whole and lists.intersection(names)))


def _has_own_bar(inside: list[Node]) -> bool:
    depth = 0
    for node in inside:
        if node.kind is Kind.BAR and not depth:
            return True
        depth += 1 if node.name in _CLOSERS else -1 if node.name in _CLOSERS.values() else 0
    return False


def among_quoted_terminals(survey: Survey) -> Iterator[Doubt]:
    if not survey.notation.operators:
        return
    quotes_brackets = any(name in survey.uses for name in ('"("', "'('"))
    has_punctuation = any(not re.search(r"""[^\W_]|['"]""", name) for name in survey.uses)
    for alternative, text in zip(survey.alternatives, chain.from_iterable(survey.texts), strict=True):
        for node in alternative.node.walk() if has_punctuation or _INFIX.search(text) else ():
            if node.kind is Kind.ALTERNATIVE:
                yield from _bare_punctuation(survey, alternative, node.children)
                yield from _infixes(survey, alternative, node.children)
        for node in alternative.terms:
            is_plain = node.kind is Kind.GROUP and (node.children[0].name, node.children[-1].name) == ("(", ")")
            inner = node.all(Kind.ALTERNATIVE) if is_plain else []
            if len(inner) == 1 and _may_be_tokens(survey, inner[0], quotes_brackets):
                ends = [Placed(alternative.base, end).span for end in (node.children[0], node.children[-1])]
                tokens = tuple(Edit(*span, quoted(bracket)) for span, bracket in zip(ends, "()", strict=True))
                quotes = Interpretation("Quote the brackets", tokens)
                removal = Interpretation("Remove the brackets", tuple(Edit(*span, " ") for span in ends))
                message = "These brackets only group, as the file quotes its terminals. If they are tokens, quote them."
                yield Doubt(alternative.span(node), message, (quotes, removal))


def special_sequences(survey: Survey) -> Iterator[Doubt]:
    """Finds ISO's `? prose ?` where no comma separates it from the term before it."""
    if not survey.notation.operators:
        return
    for alternative, text in zip(survey.alternatives, chain.from_iterable(survey.texts), strict=True):
        nodes = list(alternative.node.walk()) if " ?" in text else []
        marks = [node for node in nodes if node.kind is Kind.OPERATOR and node.name == "?"]
        taken = 0
        for opener, closer in pairwise(marks):
            span = alternative.span(opener, closer)
            inside = [node.name for node in nodes if node.kind is Kind.SYMBOL and opener.end <= node.start < closer.end]
            is_prose = any(name[0] not in "'\"<" and not name.isupper() for name in set(inside) - survey.settled)
            if is_prose and span.start >= taken and _SPACED_SPECIAL.fullmatch(survey.plain, span.start - 1, span.end):
                taken = span.end
                brackets = (Edit(span.start, span.start, "("), Edit(span.end, span.end, ")"))
                terminal = Interpretation("Make it one terminal, in brackets", brackets)
                message = "Each `?` is read as making the term before it optional, and not as enclosing prose."
                yield Doubt(span, message, (terminal, Interpretation("Keep the options")))


def stray_quotes(survey: Survey) -> Iterator[Doubt]:
    """Finds one or two quoted terminals that make a whole file EBNF, in which its bare terminals are errors."""
    if not survey.notation.operators or survey.notation.declared:
        return
    others = [name for name in survey.uses if name not in survey.heads and not lexicon.is_angled(name)]
    literals = [name for name in others if name[0] in "'\""]
    if not 0 < len(literals) <= _MOST_STRAY_QUOTES or len(others) < 4 * len(literals):
        return
    tokens = {token.name for token in survey.grammar.tokens}.union(survey.grammar.aliases)
    if survey.source.problems or len(set(others) - tokens) > _MOST_STRAY_QUOTES:
        message = "Because of these quotes, the file is read as EBNF, in which every terminal needs them."
        bnf = Interpretation("Read bare signs and words as terminals", setting="notation=bnf")
        ebnf = Interpretation("Read bare words as terminals, and signs as EBNF's", setting="notation=ebnf")
        yield Doubt(survey.places(literals[0])[0], message, (bnf, ebnf))


def _may_be_tokens(survey: Survey, inner: Node, quotes_brackets: bool) -> bool:
    if survey.notation.is_textbook and not quotes_brackets:
        return not any(term.name.startswith("?") for term in inner.children)
    return not quotes_brackets and len(inner.children) == 1 and inner.children[0].name in survey.heads


def _bare_punctuation(survey: Survey, alternative: WrittenAlternative, terms: tuple[Node, ...]) -> Iterator[Doubt]:
    runs: list[list[Node]] = []
    for node in terms:
        if survey.is_punctuation(node) and node.name not in ("...", "…") and not re.fullmatch(r"\[.\]", node.name):
            if runs and runs[-1][-1].end == node.start:
                runs[-1].append(node)
            else:
                runs.append([node])
    for run in runs:
        span, punctuation = alternative.span(run[0], run[-1]), "".join(node.name for node in run)
        meanings = [respelled(f"Quote {code(punctuation)}", span, quoted(punctuation))]
        if punctuation == "/":
            meanings.insert(0, respelled("Write `|`, to part alternatives", span, "|"))
        elif punctuation in (";", ".") and run[-1] is alternative.terms[-1]:
            meanings.insert(0, respelled(f"Remove {code(punctuation)}, which only ends the rule", span, ""))
        if punctuation in ("+", "*", "-"):
            message = f"{code(punctuation)} is read as a terminal, as it has a space on each side. Quote it to be sure."
            if punctuation != "-":
                gap = len(survey.text[: span.start].rstrip(" "))
                meanings.append(respelled("Make it a repetition", Span(gap, span.start), ""))
        elif len(run) > 1:
            message = f"{code(punctuation)} is read as {len(run)} terminals. If it is one, quote it."
        else:
            message = f"{code(punctuation)} is read as a terminal, though the others are in quotes."
        yield Doubt(span, message, tuple(meanings))


def _infixes(survey: Survey, alternative: WrittenAlternative, terms: tuple[Node, ...]) -> Iterator[Doubt]:
    """Finds `<e> + <t>` and `<e> - <t>`, in a file whose author quotes only some terminals."""
    for place, node in enumerate(terms):
        last = node.children[-1] if node.kind is Kind.GROUP else None
        if last is None or not node.children[0].children or node.children[0].children[0].name not in survey.heads:
            continue
        if last.kind is Kind.EXCEPTION and node.children[0].children[0].name == alternative.rule.name:
            operator, meaning = last.children[0], "an exception, and what follows it is left out"
        elif last.name in ("+", "*") and place + 1 < len(terms) and node.children[0].end < last.start:
            operator, meaning = last, "a repetition"
        else:
            continue
        if not any(f"{quote}{operator.name}{quote}" in survey.uses for quote in "'\""):
            span = alternative.span(operator)
            terminal = respelled(f"Quote {code(operator.name)}", span, quoted(operator.name))
            message = f"{code(operator.name)} is read as {meaning}. If it is a terminal, quote it."
            yield Doubt(span, message, (terminal, Interpretation("Keep it as an operator")))
