"""Patterns are read by the reader of EBNF bodies. This turns what it gives into a regular expression."""

from collections.abc import Callable

from grammar_core.model.chars import Chars, of_ranges
from grammar_core.model.grammar import Alternative, Group, GroupKind, Term
from grammar_core.model.regex import Alternation, Opaque, Regex, Repeat, concatenation, walk


def regex_of(alternatives: tuple[Alternative, ...], atom: Callable[[str], Regex]) -> Regex:
    def of_term(term: Term) -> Regex:
        if not isinstance(term, Group):
            return atom(str(term))
        inner = regex_of(term.alternatives, atom)
        if term.kind is GroupKind.COMPLEMENT:
            sets = [node for node in walk(inner) if not isinstance(node, Alternation)]
            ranges = [span for node in sets if isinstance(node, Chars) for span in node.ranges]
            is_set = all(isinstance(node, Chars) for node in sets)
            return of_ranges(ranges).complement() if is_set else Opaque("it leaves out more than single characters")
        return inner if (term.least, term.most) == (1, 1) else Repeat(inner, term.least, term.most, term.is_lazy)

    sequences = [concatenation([*map(of_term, alternative.terms)]) for alternative in alternatives]
    return sequences[0] if len(sequences) == 1 else Alternation(tuple(sequences))
