"""Rewrites that keep the language of a small grammar, as people make them to cure a conflict."""


def _places(rules):
    return [
        (name, index, place)
        for name, bodies in rules.items()
        for index, body in enumerate(bodies)
        for place, symbol in enumerate(body)
        if symbol in rules
    ]


def _replaced(rules, name, index, bodies):
    return rules | {name: [*rules[name][:index], *bodies, *rules[name][index + 1 :]]}


def inline_one_use(rules, random, fresh):
    name, index, place = random.choice(_places(rules))
    body = rules[name][index]
    return _replaced(rules, name, index, [body[:place] + inner + body[place + 1 :] for inner in rules[body[place]]])


def split_off_one_alternative(rules, random, fresh):
    name = random.choice(list(rules))
    kept = random.choice(rules[name])
    return rules | {name: [kept, (fresh,)], fresh: [body for body in rules[name] if body != kept] or [kept]}


def share_a_prefix(rules, random, fresh):
    name = random.choice(list(rules))
    prefix = random.choice(rules[name])[: random.randint(1, 2)]
    shared = [(fresh, *body[len(prefix) :]) if body[: len(prefix)] == prefix else body for body in rules[name]]
    return rules | {name: shared, fresh: [prefix]}


def extend_by_right_context(rules, random, fresh):
    name, index, place = random.choice(_places(rules))
    body = rules[name][index]
    extended = [inner + body[place + 1 : place + 2] for inner in rules[body[place]]]
    return _replaced(rules, name, index, [(*body[:place], fresh, *body[place + 2 :])]) | {fresh: extended}


def add_a_subsumed_alternative(rules, random, fresh):
    name, index, place = random.choice(_places(rules))
    body = rules[name][index]
    special = body[:place] + random.choice(rules[body[place]]) + body[place + 1 :]
    return _replaced(rules, name, index, random.sample([body, special], 2))


def turn_a_list(rules, random, fresh):
    """`A → A x | y` is `y x*`. The repetition gets a rule that recurses to the right, or at both ends."""
    name = random.choice([name for name, _, place in _places(rules) if not place])
    tails = [body[1:] for body in rules[name] if body[:1] == (name,)]
    heads = [(*body, fresh) for body in rules[name] if body[:1] != (name,)]
    repeated = [(*tail, fresh) for tail in tails] if random.random() < 0.7 else [*tails, (fresh, fresh)]
    return rules | {name: heads, fresh: [(), *repeated]}


REWRITES = [
    inline_one_use,
    split_off_one_alternative,
    share_a_prefix,
    extend_by_right_context,
    add_a_subsumed_alternative,
    turn_a_list,
]


def rewritten(rules, random):
    """After up to three rewrites in a row."""
    for fresh in "XYZ"[: random.randint(1, 3)]:
        try:
            rules = random.choice(REWRITES)(rules, random, fresh)
        except IndexError:  # the rewrite has no place to apply
            continue
        rules = {name: list(dict.fromkeys(bodies)) for name, bodies in rules.items()}
    return rules
