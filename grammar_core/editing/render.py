"""Turns a draft into edits that leave alone every byte they need not change, and lose no comment."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from grammar_core.base.edits import Edit, Span, difference
from grammar_core.base.lines import LINE_END, line_start
from grammar_core.editing.draft import Draft
from grammar_core.editing.layout import Layout, Written
from grammar_core.editing.lines import removal
from grammar_core.editing.moved_comments import MovedComments, says_empty
from grammar_core.editing.stripping import stripped
from grammar_core.editing.terms import Alternatives
from grammar_core.editing.undeclare import succeeded, undeclared


def edits_of(draft: Draft) -> list[Edit]:
    return _Rendering(draft).edits()


class _Rendering:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.text = draft.writer.text
        self.commented: set[tuple[int, int]] = set()
        """The slots whose comments have been written. If an alternative became several, the first gets its comments."""
        self.rules: dict[int, list[tuple[int | None, Written]]] = {}
        """The new alternatives of each written rule, each with the place there that it comes from."""
        self.commented_out: set[int] = set()

    def edits(self) -> list[Edit]:
        draft = self.draft
        for name in draft.changed:
            draft.changed[name] = draft.writer.finished(name, draft.changed)
        moved = MovedComments(draft)
        texts, added = self._changed_rules(), self._new_rules(moved)
        if draft.writer.keeps_layout:
            texts = self._with_comments_placed(texts, moved)
        edits = [*draft.edits, *self._declarations()]
        above = {draft.indexes[name][0]: lines for name, lines in moved.above.items() if name not in draft.new}
        written = "\n".join(chain(texts.values(), *added.values(), *above.values()))
        seen: Counter[str] = Counter()
        for index in sorted({*texts, *added, *above}):
            layout, lines = Layout(draft.source, index), above.get(index, [])
            if index in texts and index not in self.commented_out:
                lines += (self.text[slice(*comment)] for comment in self._missing(layout, written, seen))
            if not draft.keeps_code:
                lines += self._to_be_ported(layout)
            if (span := moved.spans.get(index)) and index in added:  # a new rule takes its place
                edits += [Edit(span.start, layout.span.start, ""), Edit(layout.span.end, span.end, "")]
            elif span:
                layout.span = span
            edits += self._of_rule(layout, texts.get(index), added.get(index, []), lines)
        return [_without_double_gap(self.text, edit) for edit in _without_overlaps(edits)]

    def _missing(self, layout: Layout, written: str, seen: Counter[str]) -> Iterator[Span]:
        """The comments of a rule that `written` lacks. `seen` counts those of the rules before it."""
        has_empty = not all(old.terms for old in self.draft.source.grammar.rules[layout.index].alternatives)
        for span in layout.comments:
            if layout.span.start <= span.start < layout.span.end:
                comment = self.text[slice(*span)]
                seen[comment] += 1
                if seen[comment] > self._count(comment, written) and not (has_empty and says_empty(comment)):
                    yield span

    def _count(self, comment: str, written: str) -> int:
        """A comment of several lines may have been commented out with its alternative, line by line."""
        writer = self.draft.writer
        if not writer.keeps_layout:
            return written.count(comment)
        between = rf"\s*(?:{re.escape(writer.commented_out('').strip())}\s*)?"
        return len(re.findall(between.join(re.escape(line.strip()) for line in LINE_END.split(comment)), written))

    def _with_comments_placed(self, texts: dict[int, str], moved: MovedComments) -> dict[int, str]:
        """A comment that has lost its place goes to the alternative that it stood in, or else to the one before.

        A rule that goes, and whose comments no other takes, stays as a comment below those that head it.
        """
        writer, written, seen = self.draft.writer, "\n".join(texts.values()), Counter[str]()
        placed = dict(texts)
        for index in sorted(texts):
            layout, alternatives = writer.layout(index), self.rules[index]
            missing = [*self._missing(layout, written, seen)]
            if alternatives and missing:
                placed[index] = layout.rule(None, _with_leads(layout, alternatives, missing))
            elif not alternatives and index not in moved.spans and _is_commented(layout):
                placed[index] = layout.newline.join(writer.as_comment(self.text[slice(*layout.span)]))
                self.commented_out.add(index)
        return placed

    def _declarations(self) -> Iterator[Edit]:
        draft, successors = self.draft, dict[str, list[str]]()
        gone = {name for name in draft.changed if name not in draft and name not in draft.new}
        for name, new in draft.new.items():
            if name in draft and new.like is not None and new.like in gone:
                successors.setdefault(new.like, []).append(name)
            elif name in draft:
                yield from draft.writer.declare_rule(name, new.like)
        yield from succeeded(draft.source, successors)
        yield from undeclared(draft.source, gone.union(draft.dropped_tokens) - successors.keys())

    def _changed_rules(self) -> dict[int, str]:
        """The new text of each written rule that changes. It is empty for a rule that is removed."""
        draft, texts = self.draft, {}
        for name in [name for name in draft.changed if name not in draft.new and name in draft.indexes]:
            for index, alternatives in _by_written_rule(draft.indexes[name], draft[name]).items():
                written = self._written(name, alternatives, index)
                places = (old.slot[1] if old.slot and old.slot[0] == index else None for old in alternatives)
                self.rules[index] = [*zip(places, written, strict=True)]
                texts[index] = draft.writer.layout(index).rule(None, written) if alternatives else ""
        return texts

    def _new_rules(self, moved: MovedComments) -> dict[int, list[str]]:
        """The texts of the new rules, by the written rule that they follow."""
        draft = self.draft
        added: dict[int, list[str]] = {}
        for name in [name for name in draft.new if name in draft]:
            layout = Layout(draft.source, draft.indexes[draft.new[name].after][-1])
            first, *others = self._written(name, draft[name])
            heading = first.lead if any(map(LINE_END.search, first.lead)) else ()  # it is too long to follow the colon
            rule = layout.rule(draft.writer.head_of(name), [first._replace(lead=()) if heading else first, *others])
            added.setdefault(layout.index, []).append(layout.newline.join([*moved.above.get(name, ()), *heading, rule]))
        return added

    def _to_be_ported(self, layout: Layout) -> list[str]:
        """The old text of a rule that has lost something, as lines of comment."""
        writer, stripping = self.draft.writer, self.draft.stripping
        if all(stripped(written, stripping) is written for written in writer.alternatives(layout.index)):
            return []
        heading = "TODO: port by hand what the rewritten rules lack. This was:"
        return [*writer.as_comment(heading), *writer.as_comment(self.text[slice(*layout.span)])]

    def _written(self, name: str, alternatives: Alternatives, index: int | None = None) -> list[Written]:
        context = self.draft.context(name)
        result = []
        for alternative in alternatives:
            text, slot = self.draft.writer.spell(alternative, context), alternative.slot
            owns_slot = slot is not None and slot not in self.commented and not alternative.inherits_comments
            place = slot[1] if slot and owns_slot and slot[0] == index else None
            has_comments = owns_slot or alternative.inherits_comments
            written = Written(text, place, alternative.lead, alternative.trail) if has_comments else Written(text)
            is_filled = alternative.names and (alternative.text is None or alternative.inherits_comments)
            result.append(_without_empty_mark(written) if is_filled else written)
            if slot:
                self.commented.add(slot)
        return result

    def _of_rule(self, layout: Layout, text: str | None, added: list[str], lost: list[str]) -> Iterator[Edit]:
        """`text` is None for a rule that stays as it is, and empty for one that goes."""
        start, end = layout.span
        if text == "" and added:
            text, added = added[0], added[1:]
        comments = "".join(comment + layout.newline for comment in lost)
        if text == "":
            yield removal(self.text, layout.span)._replace(text=comments)
            return
        if lost:
            margin = line_start(self.text, start)
            yield Edit(margin, margin, comments)
        if text is not None and text != self.text[start:end]:
            change = difference(self.text[start:end], text)
            yield Edit(start + change.start, start + change.end, change.text)
        if added and layout.ends_its_line:
            yield Edit(layout.line_end, layout.line_end, "".join(layout.rule_separator + rule for rule in added))
        elif added:
            yield Edit(end, end, "".join(" " + rule + layout.newline for rule in added))


def _is_commented(layout: Layout) -> bool:
    """Whether a rule has comments, and nothing after it on its line that a comment would swallow."""
    whole = Span(layout.span.start, layout.line_end)
    is_last = layout.ends_its_line and not LINE_END.search(layout.text, layout.span.end, whole.end)
    return is_last and bool(layout.heading or layout.comments_within(whole))


def _with_leads(layout: Layout, alternatives: list[tuple[int | None, Written]], comments: list[Span]) -> list[Written]:
    result = [written for _, written in alternatives]
    places = {at: place for at, (place, _) in enumerate(alternatives) if place is not None}
    for comment in comments:
        owner = layout.place_at(comment.start)
        host = max((at for at in places if places[at] <= owner), key=places.__getitem__, default=0)
        result[host] = result[host]._replace(place=None, lead=(*result[host].lead, layout.text[slice(*comment)]))
    return result


def _without_empty_mark(written: Written) -> Written:
    lead = tuple(comment for comment in written.lead if not says_empty(comment))
    trail = "" if says_empty(written.trail) else written.trail
    return written if (lead, trail) == (written.lead, written.trail) else Written(written.text, None, lead, trail)


def _by_written_rule(indexes: list[int], alternatives: Alternatives) -> dict[int, Alternatives]:
    shares: dict[int, Alternatives] = {index: [] for index in indexes}
    index = indexes[0]
    for alternative in alternatives:
        if alternative.slot and alternative.slot[0] in shares:
            index = max(index, alternative.slot[0])
        shares[index].append(alternative)
    # The first written rule may be what makes its name the start symbol.
    if donor := next((index for index in indexes if shares[index]), None):
        shares[indexes[0]], shares[donor] = shares[donor], shares[indexes[0]]
    return shares


def _without_double_gap(text: str, edit: Edit) -> Edit:
    """When rules are removed from between two blank lines, one of those lines goes too."""
    before = text[max(edit.start - 4, 0) : edit.start]
    blank = LINE_END.match(text, edit.end) if not edit.text and before.endswith(("\n\n", "\r\n\r\n")) else None
    return edit._replace(end=blank.end()) if blank else edit


def _without_overlaps(edits: list[Edit]) -> list[Edit]:
    """Neighbouring removals may both claim the white space between them."""
    result: list[Edit] = []
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        if result and edit.start <= result[-1].end:
            last = result.pop()
            edit = Edit(last.start, max(last.end, edit.end), last.text + edit.text)
        result.append(edit)
    return result
