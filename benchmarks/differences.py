"""`gramlens diff` on seeded one-line changes. Bison's own tables confirm each sentence."""

import json
import os
import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

from benchmarks import peers
from benchmarks.bison_parser import BisonParser, built
from benchmarks.session import GRAMLENS
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document

_CHANGES = 40
_LEVEL = re.compile(r"^%(left|right|nonassoc)\b.*\n", re.MULTILINE)
_MARK = re.compile(r"%prec\s+[\w']\S*")
_EXPECTATION = re.compile(r"^%expect(-rr)?\s+\d+", re.MULTILINE)


def measure(file: Path, count: int = _CHANGES) -> None:
    text = _EXPECTATION.sub("", file.read_text("utf-8"))  # or Bison would refuse every change that adds a conflict
    file.write_text(text, "utf-8")
    edited, original = file.with_stem("edited"), built(file)
    assert original, "Bison refuses the file"
    tally, ratios = Counter[str](), []
    document = Document(text, file.name)
    aliases = {token.name: token.alias for token in document.grammar.tokens if token.alias}
    for what, changed in _changes(document, Random(1)):
        edited.write_text(changed, "utf-8")
        start = _processor_time()
        parser = built(edited)
        middle = _processor_time()
        if parser is None:
            continue
        output = subprocess.run([GRAMLENS, "diff", "--format=json", file, edited], capture_output=True).stdout
        ratio, answer = (_processor_time() - middle) / (middle - start), json.loads(output)
        if answer["differences"]:
            is_right = all(_is_confirmed(each, original, parser, aliases) for each in answer["differences"])
            outcome = "confirmed" if is_right else "refuted"
        elif original.has_table_of(parser):
            continue
        else:
            outcome = answer["verdict"]
        if outcome != "confirmed":
            print(f"{outcome}: {what}", flush=True)
        tally[outcome] += 1
        ratios.append(ratio)
        if len(ratios) == count:
            break
    outcomes = ("confirmed", "refuted", "same", "unknown")
    row = [str(len(ratios)), *(str(tally[each]) for each in outcomes), f"{median(ratios):.2f}", f"{max(ratios):.2f}"]
    header = ["Changes", *outcomes, "Median, in runs of Bison", "Slowest"]
    peers.table(f"Changes to the table of {file.name}", header, [row])


def _processor_time() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _is_confirmed(difference: dict[str, Any], old: BisonParser, new: BisonParser, aliases: dict[str, str]) -> bool:
    before, after = (
        parser.parse([each if each in parser.numbers else aliases.get(each, each) for each in difference["tokens"]])
        for parser in (old, new)
    )
    if before is None or after is None:
        return before != after and difference["kind"] == ("gained" if before is None else "lost")
    return before != after and difference["kind"] == "regrouped"


def _changes(document: Document, random: Random) -> Iterator[tuple[str, str]]:
    """A third are to precedence, where the file has any."""
    text, seen = document.text, {document.text}
    for _ in range(50 * _CHANGES):
        is_precedence = _LEVEL.search(text) and random.random() < 1 / 3
        what, offset, changed = _of_precedence(text, random) if is_precedence else _of_a_rule(document, random)
        if changed not in seen:
            seen.add(changed)
            yield f"line {text.count(chr(10), 0, offset) + 1}, {what}", changed


def _of_precedence(text: str, random: Random) -> tuple[str, int, str]:
    levels, marks = list(_LEVEL.finditer(text)), list(_MARK.finditer(text))
    level, other = random.choice(levels), random.choice(levels)
    before, after = text[: level.start()], text[level.end() :]
    what = random.choice(["move", "move", "associativity", "no precedence", *(["no %prec"] if marks else [])])
    if what == "no %prec":
        mark = random.choice(marks)
        return what, mark.start(), text[: mark.start()] + text[mark.end() :]
    if what == "move":
        place = other.start() if other.start() <= level.start() else other.start() - len(level[0])
        return what, level.start(), (before + after)[:place] + level[0] + (before + after)[place:]
    word = "token" if what == "no precedence" else random.choice(["left", "right", "nonassoc"])
    return what, level.start(), before + level[0].replace(level[1], word, 1) + after


def _of_a_rule(document: Document, random: Random) -> tuple[str, int, str]:
    text, rules = document.text, document.grammar.rules
    index = random.randrange(len(rules))
    choice = random.randrange(len(rules[index].alternatives))
    terms = rules[index].alternatives[choice].terms
    places = [place for place, term in enumerate(terms) if isinstance(term, str)]
    if not places:
        return "", 0, text
    start, end = document.source.locate(InRule(index, (choice, random.choice(places))))
    symbol = text[start:end]
    used = random.choice([term for each in random.choice(rules).alternatives for term in each.terms] or [symbol])
    other = used if isinstance(used, str) else symbol
    what = random.choice(["drop", "replace", "insert", "another alternative"])
    if what == "another alternative":
        start = end = document.source.locate(InRule(index, (choice,))).start
    written = {"drop": "", "replace": other, "insert": f"{other} {symbol}"}.get(what, f"{symbol} {other} {{}} | ")
    return f"{what}: {symbol} becomes {written}", start, text[:start] + written + text[end:]
