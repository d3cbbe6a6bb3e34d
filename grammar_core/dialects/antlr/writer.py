"""Writes ANTLR rules, with labels that ANTLR accepts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count

from grammar_core.base.wording import code
from grammar_core.dialects.antlr.blocks import titles_of
from grammar_core.editing.parts import Choice, Part, Refused, Symbol, inside
from grammar_core.editing.writer import Writer


class AntlrWriter(Writer):
    has_repetition = True
    title_sign = "#"

    def names_after(self, base: str, role: str) -> Iterator[str]:
        has_underscores = any("_" in rule.name for rule in self.source.grammar.rules)
        name = f"{base}_{role}" if has_underscores else base + role.capitalize()
        yield name
        yield from (f"{name}{number}" for number in count(2))

    def comment(self, text: str) -> str:
        return f"// {text}"

    def check_inlinable(self, name: str) -> None:
        heads = (block.node.children[0] for block in self.source.tree.blocks if block.rule and block.rule.name == name)
        if any(head.children for head in heads):
            raise Refused(f"{code(name)} has arguments, results, options or code of its own")

    def finished(self, name: str, rules: Mapping[str, list[Choice]]) -> list[Choice]:
        """Either all alternatives have a label or none has, and no label is another rule's."""
        choices, tree = rules[name], self.source.tree
        _check_labels(name, choices)
        if not any(choice.title for choice in choices):
            return choices
        taken = {each.lower() for each in rules}
        for block in tree.blocks:
            taken |= {title.name.lower() for title in titles_of(block.node) if block.node.name not in rules}
        taken |= {choice.title.lower() for other in rules if other != name for choice in rules[other]}
        own = {choice.title.lower() for choice in choices} | {block.node.name.lower() for block in tree.blocks}
        fresh = (
            title for number in count(1) if (title := f"{name[0].upper()}{name[1:]}{number}").lower() not in taken | own
        )
        is_kept = [bool(each.title) and (each.text is not None or each.title.lower() not in taken) for each in choices]
        return [
            each if kept else replace(each, title=next(fresh), text=None)
            for each, kept in zip(choices, is_kept, strict=True)
        ]


def _check_labels(name: str, choices: list[Choice]) -> None:
    """Labels of one context class must agree on what they hold."""
    held: dict[tuple[str, str], object] = {}
    for choice in choices:
        pending: list[Part] = list(choice.parts)
        for part in pending:
            pending += [each for inner in inside(part) for each in inner.parts]
            rule = part.name if isinstance(part, Symbol) and part.name[0].islower() else None
            what = (rule, "+=" in getattr(part, "text", "")[: len(part.label or "") + 4])
            if part.label and held.setdefault((choice.title, part.label), what) != what:
                raise Refused(f"the label {code(part.label)} would stand for two different things in {code(name)}")
