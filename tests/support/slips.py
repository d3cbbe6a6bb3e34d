"""Everyday slips: a text with one token or line dropped, doubled, swapped with the next, or misspelt."""

import random
import re

_TOKEN = re.compile(r"""'(?:\\.|[^'\\\n])+'|"(?:\\.|[^"\\\n])*"|%%|%[{}]|->|[%$@]?\w+(?:-\w+)*|\S""")
_LINE = re.compile(r"^.*\S.*\n", re.MULTILINE)


def slips(text, seed, count):
    """Up to `count` different texts, each one slip away from `text`."""
    chance = random.Random(seed)
    tokens, lines = list(_TOKEN.finditer(text)), list(_LINE.finditer(text))
    seen = {text}
    for _ in range(count * 20):
        if len(seen) > count:
            return
        broken = _slip(text, lines if chance.random() < 0.3 else tokens, chance)
        if broken not in seen:
            seen.add(broken)
            yield broken


def _slip(text, parts, chance):
    index = chance.randrange(len(parts) - 1)
    part, following = parts[index], parts[index + 1]
    before, after = text[: part.start()], text[part.end() :]
    match chance.choice(("drop", "double", "swap", "misspell")):
        case "drop":
            return before + after
        case "double":
            return before + part[0] + ("" if part[0].endswith("\n") else " ") + part[0] + after
        case "swap":
            return before + following[0] + text[part.end() : following.start()] + part[0] + text[following.end() :]
        case _:
            return before + _misspelt(part[0], chance) + after


def _misspelt(text, chance):
    letters = [index for index, letter in enumerate(text) if letter.isalpha()]
    if not letters:
        return text
    index = chance.choice(letters)
    return text[:index] + chance.choice(("", text[index] * 2, text[index].swapcase())) + text[index + 1 :]
