"""Signs that may be either terminals or the operators of EBNF."""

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
_SIGN_OF_EBNF = re.compile(r"[\[{*+?]|\((?![^()]*\))|^[^(]*\)")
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
    """One for the file, since one comment settles them all."""
    if survey.notation.operators or survey.notation.declared:
        return
    lists = _lists(survey)
    operators = [
        (rule[0], node)
        for rule, texts in zip(survey.rules, survey.texts, strict=True)
        if any(_SIGN_OF_EBNF.search(text) for text in texts)
        for node in _operators(survey, rule, lists)
    ]
    if not operators:
        return
    taken = {each.span(node) for each, node in operators}
    others = [
        Edit(*each.span(node), quoted(node.name))
        for each in survey.alternatives
        for node in each.parts
        if survey.is_sign(node) and each.span(node) not in taken and not re.fullmatch(r"[)\]}*+?]{2,}", node.name)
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
        each.rule.name
        for each in survey.alternatives
        if all(part.kind is Kind.EMPTY for part in each.parts)
        or each.rule.name in (each.parts[0].name, each.parts[-1].name)
    }


def _operators(survey: Survey, rule: list[WrittenAlternative], lists: set[str]) -> Iterator[Node]:
    base, head = rule[0].base, rule[0].rule
    row = [
        part for child in head.children[2:] for part in (child.children if child.kind is Kind.ALTERNATIVE else (child,))
    ]
    repeats = {
        before.end: node
        for before, node, after in zip(row, row[1:], [*row[2:], None], strict=False)
        if node.name in ("*", "+", "?") and _is_repetition(survey, base, before, node, after)
    }
    yield from repeats.values()
    for pair in _pairs(row):
        if pair.closer.end in repeats or _nests_like_ebnf(survey, head.name, pair, lists):
            yield from (pair.opener, pair.closer)


def _is_repetition(survey: Survey, base: int, before: Node, sign: Node, after: Node | None) -> bool:
    if before.kind is not Kind.SYMBOL or (survey.is_sign(before) and before.name not in (")", "]", "}")):
        return False
    is_last = after is None or after.kind is not Kind.SYMBOL or after.name in (")", "]", "}")
    is_tight = before.end == sign.start or "^" in survey.text[base + before.end : base + sign.start]
    if survey.notation.letters or (len(before.name) == 1 and before.name.isalnum()):
        return False  # as in `R → R* | SS+`
    if is_last:
        return is_tight or before.name == ")"
    return is_tight and after is not None and after.start > sign.end


def _pairs(row: list[Node]) -> Iterator[_Pair]:
    opened: list[int] = []
    for place, node in enumerate(row):
        if node.name in _CLOSERS:
            opened.append(place)
        elif opened and node.name == _CLOSERS[row[opened[-1]].name]:
            start = opened.pop()
            before = row[start - 1].name if start and row[start - 1].kind is Kind.SYMBOL else ""
            is_last = place + 1 == len(row) or row[place + 1].kind is not Kind.SYMBOL
            yield _Pair(before, row[start], row[start + 1 : min(place, start + 200)], node, not before and is_last)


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
    has_signs = any(not re.search(r"""[^\W_]|['"]""", name) for name in survey.uses)
    for each, text in zip(survey.alternatives, chain.from_iterable(survey.texts), strict=True):
        for node in each.node.walk() if has_signs or _INFIX.search(text) else ():
            if node.kind is Kind.ALTERNATIVE:
                yield from _bare_signs(survey, each, node.children)
                yield from _infixes(survey, each, node.children)
        for node in each.parts:
            is_plain = node.kind is Kind.GROUP and (node.children[0].name, node.children[-1].name) == ("(", ")")
            inner = node.all(Kind.ALTERNATIVE) if is_plain else []
            if len(inner) == 1 and _may_be_tokens(survey, inner[0], quotes_brackets):
                ends = [Placed(each.base, end).span for end in (node.children[0], node.children[-1])]
                tokens = tuple(Edit(*span, quoted(sign)) for span, sign in zip(ends, "()", strict=True))
                yield Doubt(
                    each.span(node),
                    "These brackets only group, as the file quotes its terminals. If they are tokens, quote them.",
                    (
                        Interpretation("Quote the brackets", tokens),
                        Interpretation("Remove the brackets", tuple(Edit(*span, " ") for span in ends)),
                    ),
                )


def special_sequences(survey: Survey) -> Iterator[Doubt]:
    """ISO's `? prose ?`, where no comma parts it from the term before it."""
    if not survey.notation.operators:
        return
    for each, text in zip(survey.alternatives, chain.from_iterable(survey.texts), strict=True):
        nodes = list(each.node.walk()) if " ?" in text else []
        marks = [node for node in nodes if node.kind is Kind.OPERATOR and node.name == "?"]
        taken = 0
        for opener, closer in pairwise(marks):
            span = each.span(opener, closer)
            inside = [node.name for node in nodes if node.kind is Kind.SYMBOL and opener.end <= node.start < closer.end]
            is_prose = any(name[0] not in "'\"<" and not name.isupper() for name in set(inside) - survey.settled)
            if is_prose and span.start >= taken and _SPACED_SPECIAL.fullmatch(survey.plain, span.start - 1, span.end):
                taken = span.end
                brackets = (Edit(span.start, span.start, "("), Edit(span.end, span.end, ")"))
                yield Doubt(
                    span,
                    "Each `?` is read as making the term before it optional, and not as enclosing prose.",
                    (Interpretation("Make it one terminal, in brackets", brackets), Interpretation("Keep the options")),
                )


def stray_quotes(survey: Survey) -> Iterator[Doubt]:
    """One or two quoted terminals make EBNF of a whole file, whose bare terminals are then errors."""
    if not survey.notation.operators or survey.notation.declared:
        return
    others = [name for name in survey.uses if name not in survey.heads and not lexicon.is_angled(name)]
    literals = [name for name in others if name[0] in "'\""]
    if not 0 < len(literals) <= _MOST_STRAY_QUOTES or len(others) < 4 * len(literals):
        return
    tokens = {token.name for token in survey.grammar.tokens}.union(survey.grammar.aliases)
    if survey.source.problems or len(set(others) - tokens) > _MOST_STRAY_QUOTES:
        yield Doubt(
            survey.places(literals[0])[0],
            "Because of these quotes, the file is read as EBNF, in which every terminal needs them.",
            (
                Interpretation("Read bare signs and words as terminals", setting="notation=bnf"),
                Interpretation("Read bare words as terminals, and signs as EBNF's", setting="notation=ebnf"),
            ),
        )


def _may_be_tokens(survey: Survey, inner: Node, quotes_brackets: bool) -> bool:
    if survey.notation.is_textbook and not quotes_brackets:
        return not any(part.name.startswith("?") for part in inner.children)
    return not quotes_brackets and len(inner.children) == 1 and inner.children[0].name in survey.heads


def _bare_signs(survey: Survey, each: WrittenAlternative, parts: tuple[Node, ...]) -> Iterator[Doubt]:
    runs: list[list[Node]] = []
    for node in parts:
        if survey.is_sign(node) and node.name not in ("...", "…") and not re.fullmatch(r"\[.\]", node.name):
            if runs and runs[-1][-1].end == node.start:
                runs[-1].append(node)
            else:
                runs.append([node])
    for run in runs:
        span, sign = each.span(run[0], run[-1]), "".join(node.name for node in run)
        meanings = [respelled(f"Quote {code(sign)}", span, quoted(sign))]
        if sign == "/":
            meanings.insert(0, respelled("Write `|`, to part alternatives", span, "|"))
        elif sign in (";", ".") and run[-1] is each.parts[-1]:
            meanings.insert(0, respelled(f"Remove {code(sign)}, which only ends the rule", span, ""))
        if sign in ("+", "*", "-"):
            message = f"{code(sign)} is read as a terminal, as it has a space on each side. Quote it to be sure."
            if sign != "-":
                gap = len(survey.text[: span.start].rstrip(" "))
                meanings.append(respelled("Make it a repetition", Span(gap, span.start), ""))
        elif len(run) > 1:
            message = f"{code(sign)} is read as {len(run)} terminals. If it is one, quote it."
        else:
            message = f"{code(sign)} is read as a terminal, though the others are in quotes."
        yield Doubt(span, message, tuple(meanings))


def _infixes(survey: Survey, each: WrittenAlternative, parts: tuple[Node, ...]) -> Iterator[Doubt]:
    """`<e> + <t>` and `<e> - <t>`, in a file whose author quotes only some terminals."""
    for place, node in enumerate(parts):
        last = node.children[-1] if node.kind is Kind.GROUP else None
        if last is None or not node.children[0].children or node.children[0].children[0].name not in survey.heads:
            continue
        if last.kind is Kind.EXCEPTION and node.children[0].children[0].name == each.rule.name:
            sign, meaning = last.children[0], "an exception, and what follows it is left out"
        elif last.name in ("+", "*") and place + 1 < len(parts) and node.children[0].end < last.start:
            sign, meaning = last, "a repetition"
        else:
            continue
        if not any(f"{quote}{sign.name}{quote}" in survey.uses for quote in "'\""):
            span = each.span(sign)
            terminal = respelled(f"Quote {code(sign.name)}", span, quoted(sign.name))
            message = f"{code(sign.name)} is read as {meaning}. If it is a terminal, quote it."
            yield Doubt(span, message, (terminal, Interpretation("Keep it as an operator")))
