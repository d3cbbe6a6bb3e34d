"""Seeded random grammars, and what they derive, found by brute force with no help from the product."""


def random_rules(random, nonterminals=4, terminals="abcd", longest=4, empty=0.15):
    names = list("SABCDEFG"[: random.randint(1, nonterminals)])
    rules = {}
    for name in names:
        rules[name] = []
        for _ in range(random.randint(1, 4)):
            length = 0 if random.random() < empty else random.randint(1, longest)
            body = tuple(random.choice(names if random.random() < 0.45 else terminals) for _ in range(length))
            if body not in rules[name]:
                rules[name].append(body)
    return rules


def productive_rules(random, **options):
    """A grammar in which every rule derives a sentence and is used."""
    while True:
        rules = random_rules(random, **options)
        reached = ["S"]
        for name in reached:
            reached += [each for each in dict.fromkeys(sum(rules[name], ())) if each in rules and each not in reached]
        done = set()
        for _ in rules:
            done |= {
                name
                for name in rules
                if any(all(each in done or each not in rules for each in body) for body in rules[name])
            }
        if len(reached) == len(rules) == len(done):
            return rules


def as_bnf(rules):
    return "".join(
        f"{name} → {' | '.join(' '.join(body) or 'ε' for body in bodies)}\n" for name, bodies in rules.items()
    )


def as_yacc(rules, random=None, terminals="abcd"):
    """With `random`, it gets precedence declarations, `%prec` marks and mid-rule actions."""
    lines = [f"%token {' '.join(terminals)}"]
    ranked = random.sample([*terminals, "p"], random.randint(0, 5)) if random else []
    marks = list(ranked)
    while ranked:
        count = random.randint(1, 2)
        lines.append(f"%{random.choice(['left', 'right', 'nonassoc', 'precedence'])} {' '.join(ranked[:count])}")
        del ranked[:count]
    if random and random.random() < 0.2:
        lines.append(random.choice(["%no-default-prec", "%define lr.keep-unreachable-state"]))
    lines.append("%%")
    for name, bodies in rules.items():
        written = []
        for body in bodies:
            words = list(body)
            if random and words and random.random() < 0.1:
                words.insert(random.randrange(len(words)), "{ act(); }")
            mark = f" %prec {random.choice(marks)}" if marks and random.random() < 0.2 else ""
            written.append((" ".join(words) or "%empty") + mark)
        lines.append(f"{name}: {' | '.join(written)} ;")
    return "\n".join(lines) + "\n"


def sentences(rules, bound):
    """For each nonterminal, all its sentences of up to `bound` tokens. A term may be (choices, least, most)."""
    found = {name: set() for name in rules}

    def joined(left, right):
        fitting = [[b for b in right if len(b) <= room] for room in range(bound + 1)]
        return {a + b for a in left for b in fitting[bound - len(a)]}

    def of_body(body):
        result = {()}
        for term in body:
            result = joined(result, of_term(term))
        return result

    def of_term(term):
        if isinstance(term, str):
            return found.get(term, {(term,)})
        choices, least, most = term
        once, result, power = set().union(*map(of_body, choices)), set(), {()}
        for count in range((least + bound if most is None else most) + 1):
            result |= power if count >= least else set()
            power = joined(power, once)
        return result

    while True:
        size = sum(map(len, found.values()))
        for name, bodies in rules.items():
            found[name] = found[name].union(*map(of_body, bodies))
        if size == sum(map(len, found.values())):
            return found


def rules_of(grammar):
    """The product's model in the form above, without mid-rule actions."""

    def body(alternative):
        terms = [term for term in alternative.terms if isinstance(term, str) or hasattr(term, "least")]
        return tuple(
            term if isinstance(term, str) else (tuple(map(body, term.alternatives)), term.least, term.most)
            for term in terms
        )

    rules = {}
    for rule in grammar.rules:
        rules.setdefault(rule.name, []).extend(map(body, rule.alternatives))
    return rules
