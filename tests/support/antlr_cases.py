"""Random ANTLR grammars, each with inputs that are mostly near its language."""

LETTERS = "abcd"
_SUFFIXES = ["", "", "", "", "", "", "?", "*", "+", "??", "*?", "+?"]


class RandomParser:
    """Ambiguous parser rules over four tokens, some with operators. A term is a name, or a group and its suffix."""

    def __init__(self, random):
        self.random = random
        self.names = ["s", "p", "q", "r"][: random.randint(2, 4)]
        self.rules = {name: self._rule(name) for name in self.names}
        if random.random() < 0.7:
            self.rules = {"top": [["s", "EOF"]]} | self.rules
        self.start = next(iter(self.rules))

    def _rule(self, name):
        random = self.random
        rows = [self._row(name, 0) for _ in range(random.randint(1, 3))]
        if random.random() < 0.4:
            for _ in range(random.randint(1, 4)):
                sign, other = self._term(name, 1, True), random.choice(LETTERS).upper()
                forms = [[name, sign, name], [name, sign], [other, name], [name, sign, name, other, name], [name, name]]
                row = random.choices(forms, [6, 3, 3, 2, 1])[0]
                row = ["<assoc=right>", *row] if random.random() < 0.3 else row
                rows.insert(random.randint(0, len(rows)), [*row, "{}"] if random.random() < 0.1 else row)
        return rows

    def _row(self, name, depth):
        length = self.random.choices(range(4), [0.1 if depth else 0.5, 6, 6, 3])[0]
        return [self._term(name, depth, not place) for place in range(length)]

    def _term(self, name, depth, is_first):
        random = self.random
        callable_ = self.names[self.names.index(name) + 1 :] if is_first else self.names
        kind = random.random()
        suffix = random.choice(["", "", "", "+"] if is_first and random.random() < 0.85 else _SUFFIXES)
        if kind < 0.2 and depth < 2:
            return [self._row(name, depth + 1) for _ in range(random.randint(1, 3))], suffix
        if kind < 0.5 and callable_:
            atom = random.choice(callable_)
        else:
            atom = random.choices([*LETTERS.upper(), ".", "~A", "~(B | C)", "(D | EOF)"], [12] * 4 + [1] * 4)[0]
        return ([[atom]], suffix) if suffix else atom

    def text(self, name):
        rules = [f"{head} : {_spelled(rows)} ;" for head, rows in self.rules.items()]
        return "\n".join([f"grammar {name};", *rules, *(f"{each.upper()} : '{each}' ;" for each in LETTERS)])

    def input(self):
        random = self.random
        letters = self._sample(self.rules[self.start], 0)[:16]
        if random.random() < 0.3:
            place = random.randint(0, len(letters))
            return letters[:place] + random.choice(["", *LETTERS]) + letters[place + random.randint(0, 1) :]
        return letters

    def _sample(self, rows, depth):
        random, letters = self.random, ""
        for term in random.choice(rows) if depth < 4 else min(rows, key=len) if depth < 8 else []:
            if isinstance(term, tuple):
                least, most = {"": (1, 1), "?": (0, 1), "*": (0, 2), "+": (1, 2)}[term[1][:1]]
                letters += "".join(self._sample(term[0], depth + 1) for _ in range(random.randint(least, most)))
            elif term in self.rules:
                letters += self._sample(self.rules[term], depth + 1)
            elif term[0] in ".~(" or len(term) == 1:
                letters += term.lower() if term.isalpha() else "d"
        return letters


def _spelled(rows):
    return " | ".join(
        " ".join(term if isinstance(term, str) else f"({_spelled(term[0])}){term[1]}" for term in row) for row in rows
    )


class RandomLexer:
    """Overlapping lexer rules in two modes, with lazy loops, recursion and commands."""

    start = "top"
    _ATOMS = ("'a'", "'b'", "'c'", "'ab'", "'B'", "[ab]", "[A-b]", "'a'..'c'", "~'a'", "~([b] | 'c')", ".", r"[\p{Lu}]")
    _COMMANDS = ("skip", "more", "type(T0)", "channel(HIDDEN)", "pushMode(M)", "mode(M)", "mode(DEFAULT_MODE)")

    def __init__(self, random):
        self.random = random

    def text(self, name):
        random = self.random
        lines = [f"lexer grammar {name};", "options { caseInsensitive = true; }" if random.random() < 0.2 else ""]
        for number in range(7):
            if number == 4:
                lines.append("mode M;")
            commands = [*self._COMMANDS, "popMode", "more, popMode"] if number > 3 else self._COMMANDS
            command = f" -> {random.choice(commands)}" if random.random() < 0.4 else ""
            lines.append(f"T{number} : {self._row(0)}{command} ;")
        rest = ["ANY : . -> mode(DEFAULT_MODE) ;"] if random.random() < 0.8 else []
        return "\n".join([*lines, *rest, f"fragment F : 'c' {self._row(1)} | {random.choice(self._ATOMS)} ;"])

    def _row(self, depth):
        random, terms = self.random, []
        for place in range(random.randint(1, 3)):
            kind = random.random()
            if kind < 0.2 and depth < 2:
                term = f"({' | '.join(self._row(depth + 1) for _ in range(random.randint(1, 3)))})"
            elif kind < 0.4 and place:
                term = random.choice(["F", "F", f"T{random.randrange(7)}", "('b' | EOF)"])
            else:
                term = random.choice(self._ATOMS)
            is_plain = "EOF" in term or (not place and random.random() < 0.9)
            terms.append(term if is_plain else term + random.choice(_SUFFIXES[3:]))
        return " ".join(terms)

    def input(self):
        return "".join(self.random.choices("abcBÉ", [6, 6, 4, 1, 0.3], k=self.random.randint(0, 12)))
