"""What a rewrite does to the number of conflicts."""

from grammar_core.base.wording import counted
from grammar_core.model.method import Method
from grammar_core.project.document import Document


def conflict_counts(document: Document) -> list[tuple[Method, int]]:
    counts = document.analysis.counts().items()
    return [(method, sum(count for key, count in each.items() if key != "states")) for method, each in counts]


def effect_of(counts: list[tuple[tuple[Method, int], tuple[Method, int]]]) -> str:
    phrases = []
    for (_, old), (method, new) in counts:
        noun = f"{method.label} conflict" if len(counts) > 1 else "conflict"
        if new != old:
            phrase = f"removes {counted(old - new, noun)}" if new < old else f"adds {counted(new - old, noun)}"
            phrases.append(phrase + (f", {new:,} left" if 0 < new < old else ""))
        elif new:
            phrases.append(f"{counted(new, noun)} {'remains' if new == 1 else 'remain'}")
    return "; ".join(phrases)
