"""Seeded mutations of grammar files: no exception, and the tree gives back the text.

The tests make a short run on the examples. For a longer one: python tests/fuzz.py ROUNDS FILE…
"""

import faulthandler
import logging
import sys
from contextlib import suppress
from pathlib import Path
from random import Random

from gramlens.views.hover import hover_at
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.offers import offers_for, targets_of
from grammar_core.fixes.engine.proposal import Target
from grammar_core.navigation.colours import colours_of
from grammar_core.navigation.completion import completions
from grammar_core.navigation.formatting import formatted
from grammar_core.navigation.names import name_at
from grammar_core.navigation.outline import entries, folds
from grammar_core.navigation.references import definitions
from grammar_core.navigation.rename import rename
from grammar_core.project.document import Document

SIGNS = [*"{}'\"|;:<>()[]%*/\\ \n\r\t#,.?-=$@`~+^!ε😀", "%%", "/*", "*/", "(*", "*)", "%{", "%}", "→", "::=", "->"]
SIGNS += ["name", "\nx: ", "%left ", "(?x:", "{2,3}", "\n<S>{\n", "\n}\n", "..", "EOF", "// gramlens: accepts "]
SMALL = 5000


def mutated(text, random):
    start = random.randrange(len(text) + 1)
    end = min(len(text), start + random.choice([0, 0, 1, 1, 3, 40]))
    if random.random() < 0.1:
        return text[:start], start
    other = random.randrange(len(text) + 1)
    return text[:start] + random.choice(["", text[other : other + 30], *random.sample(SIGNS, 4)]) + text[end:], start


def fuzz(name, original, rounds, seed=0, use_every=1):
    """Every text is read both ways. The features cost far more, so `use_every` can keep them to some of the texts."""
    random, current = Random(f"{name}{seed}"), Document(original, name)
    for step in range(rounds):
        text, offset = mutated(current.text if step % 4 else original, random)
        try:
            current = current.with_text(text)
            compare(current, Document(text, name))
            if step % use_every == 0:
                use(current, min(offset, len(text)), random)
        except BaseException as error:
            error.add_note(f"{name}, round {step}, near {text[max(offset - 60, 0) : offset + 60]!r}")
            raise


def compare(current, fresh):
    assert "".join(block.text for block in current.source.tree.blocks) == current.text
    ours, theirs = ([block._replace(reach=0) for block in each.source.tree.blocks] for each in (current, fresh))
    assert ours == theirs
    assert current.grammar == fresh.grammar


def use(document, offset, random):
    diagnostics, source = document.diagnostics(), document.source
    assert all(0 <= each.place.start <= each.place.end <= len(document.text) for each in diagnostics)
    hover_at(document, offset), completions(document, offset), entries(document), list(folds(source))
    if source.tree.blocks:
        colours_of(source.tree.blocks[source.tree.index_at(offset)], (), document.editor_support)
    with suppress(Refused):
        formatted(document)
    if found := name_at(document, offset):
        definitions(document, found[0], offset)
        with suppress(Refused):
            rename(document, found[0], random.choice(["other", "OTHER"]))
    if len(document.text) < SMALL:
        targets = targets_of(diagnostics) + [Target(rule.name) for rule in document.grammar.rules]
        for offer in offers_for(document, random.sample(targets, min(len(targets), 1))):
            offer.tried(document)


class Loud(logging.Handler):
    def emit(self, record):
        raise record.exc_info[1]


if __name__ == "__main__":
    logging.getLogger("gramlens").addHandler(Loud())
    for path in map(Path, sys.argv[2:]):
        faulthandler.dump_traceback_later(int(sys.argv[1]) * 5, exit=True)
        fuzz(path.name, path.read_text("utf-8", "replace"), int(sys.argv[1]), seed=1)
