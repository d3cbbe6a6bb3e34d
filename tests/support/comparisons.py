"""Comparisons of two texts, and edits to make the second from the first."""

from grammar_core.base.budget import Limits
from grammar_core.comparison.compare import compare
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings


def compared(old, new, name="g.y", new_name=None, steps=200_000):
    settings = Settings(limits=Limits(diff_steps=steps))
    return compare(Document(old, name, settings), Document(new, new_name or name, settings))


def found(comparison):
    return [f"{each.kind}: {' '.join(each.tokens)}" for each in comparison.differences]


def edited(rules, random, terminals="abcd"):
    """With one alternative added or dropped, or one symbol inserted, dropped or replaced."""
    rules = {name: list(bodies) for name, bodies in rules.items()}
    bodies, symbols = rules[random.choice(list(rules))], [*rules, *terminals]
    index = random.randrange(len(bodies))
    body = bodies[index]
    place = random.randint(0, len(body))
    match random.choice(("add", "remove", "insert", "drop", "replace")):
        case "add":
            bodies.append(tuple(random.choices(symbols, k=random.randint(0, 3))))
        case "remove" if len(bodies) > 1:
            del bodies[index]
        case "insert":
            bodies[index] = (*body[:place], random.choice(symbols), *body[place:])
        case "drop":
            bodies[index] = body[:place] + body[place + 1 :]
        case _:
            bodies[index] = (*body[:place], random.choice(symbols), *body[place + 1 :])
    return rules
