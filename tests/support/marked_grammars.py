"""Random EBNF grammars, also written with empty marker rules, so that a real tool's tree shows each part that it used.

A marker `a_R_P…` begins the alternative at that path of rule R. `o_…` and `c_…` stand around the group at a path.
"""

from collections import Counter
from typing import NamedTuple

from grammar_core.coverage.measuring import measure
from grammar_core.coverage.parts import PartKind
from grammar_core.project.samples import Sample, Standing

_BOUNDS = {"": (1, 1), "?": (0, 1), "*": (0, 3), "+": (1, 3), "~2": (2, 2), "~0..2": (0, 2), "~1..3": (1, 3)}


class MarkedGroup(NamedTuple):
    alternatives: list
    operator: str


class MarkedGrammar:
    """The rules are `r0`, `r1` and so on. The tokens are `A` to `E`, and their texts are `a` to `e`."""

    def __init__(self, random, operators):
        self.random, self.operators, self.count = random, operators, random.randint(1, 3)
        self.rules = [self._rule(index) for index in range(self.count)]
        self._groups = {}

    def _rule(self, index):
        """Its first alternative uses only later rules, so each rule can end."""
        random, name = self.random, f"r{index}"
        alternatives = [self._sequence(index, 0) for _ in range(random.randint(1, 3))]
        shapes = ([name, self._token(), name], [name, self._token(), *self._sequence(index, 1)], [self._token(), name])
        return alternatives + random.sample(shapes, random.choice((0, 0, 1, 2)))

    def _token(self):
        return self.random.choice("ABCDE")

    def _sequence(self, index, depth):
        """It is never empty, or a loop around it would be refused."""
        random = self.random
        terms = [self._term(index, depth) for _ in range(random.choice((0, 0, 1, 2)))]
        terms.insert(random.randint(0, len(terms)), self._symbol(index))
        return terms

    def _symbol(self, index):
        later = range(index + 1, self.count)
        return f"r{self.random.choice(later)}" if later and self.random.random() < 0.3 else self._token()

    def _term(self, index, depth):
        if depth > 1:
            return self._symbol(index)
        alternatives = [self._sequence(index, depth + 1) for _ in range(self.random.choice((1, 1, 2, 3)))]
        operator = self.random.choice(self.operators)
        if operator[:1] == "~":  # Lark writes out each way to fill the copies
            alternatives = [[self._symbol(index)] for _ in alternatives[:2]]
        return MarkedGroup(alternatives, operator)

    def sentence(self, terms=("r0",), depth=0):
        random, words = self.random, []
        for term in terms:
            if isinstance(term, MarkedGroup):
                rounds = range(random.randint(*_BOUNDS[term.operator[:1] if "?" in term.operator else term.operator]))
                words += [self.sentence(random.choice(term.alternatives), depth + 1) for _ in rounds]
            elif term.isupper():
                words.append(term.lower())
            else:
                alternatives = self.rules[int(term[1:])]
                words.append(self.sentence(random.choice(alternatives[: 1 if depth > 2 else None]), depth + 1))
        return "".join(words)

    def written(self, end="", is_marked=False, colon=":"):
        """A line for each rule."""
        markers = [] if is_marked else None
        lines = [f"r{index}{colon} {self._choices(rule, (index,), markers)}" for index, rule in enumerate(self.rules)]
        return "".join(f"{line}{end}\n" for line in [*lines, *(f"{marker}:" for marker in markers or ())])

    def _choices(self, alternatives, path, markers):
        def marker(kind, path):
            if markers is None:
                return ""
            markers.append("_".join(map(str, (kind, *path))))
            return markers[-1]

        spelled = []
        for index, terms in enumerate(alternatives):
            words = []
            for place, term in enumerate(terms):
                if isinstance(term, MarkedGroup):
                    self._groups[inner := (*path, index, place)] = term
                    inside = self._choices(term.alternatives, inner, markers)
                    term = f"{marker('o', inner)} ({inside}){term.operator} {marker('c', inner)}"
                words.append(term)
            words.insert(terms[0] == f"r{path[0]}", marker("a", (*path, index)))  # left recursion must stay direct
            spelled.append(" ".join(words))
        return " | ".join(spelled)

    def counts(self, markers):
        """What these markers, in the order of the input, say was used."""
        counts, rounds = Counter(), []
        for marker in markers:
            kind, *numbers = marker.split("_")
            path = tuple(map(int, numbers))
            if kind == "o":
                rounds.append(0)
            elif kind == "a" and len(path) == 2:
                counts["alternative", path] += 1
            elif kind == "a":
                rounds[-1] += 1
                counts["choice", path] += len(self._groups[path[:-1]].alternatives) > 1
            else:
                operator, times = self._groups[path].operator, rounds.pop()
                least, _ = _BOUNDS[operator[:1] if "?" in operator else operator]
                counts["present" if times else "absent", path] += not least
                counts["repeated", path] += times > 1 and least < 2
        return +counts


def our_counts(document, text, scan=True):
    """In the form of `MarkedGrammar.counts`, for the first rules of the document. None if the text does not count."""
    measurement = measure(document, Sample("", text), scan)
    if measurement.standing is not Standing.COUNTED:
        return None
    parts = (
        (kind, site, times) for (kind, site), times in measurement.used.items() if kind is not PartKind.SCANNER_RULE
    )
    named = ((kind, document.grammar.rules[site.rule].name, site.path, times) for kind, site, times in parts)
    return Counter({(kind.value, (int(name[1:]), *path)): times for kind, name, path, times in named if name[0] == "r"})
