"""Silences one diagnostic with a comment on the line above it.

```grammar
S → a
T → b
```

```grammar
S → a
# gramlens: ignore[unreachable-rule]
T → b
```

Conflicts that are shown as one get a comment on each alternative that has any of them.
`ignore-file[code]`, anywhere in a file, silences a code in all of it.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import line_start
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if diagnostic := target.diagnostic:

        def build(rewrite: RewriteContext) -> None:
            writer = rewrite.writer
            comment = writer.comment(f"gramlens: ignore[{diagnostic.code}]")
            alike = _alike(document, diagnostic)
            for start in sorted({line_start(document.text, other.place.start) for other in alike}):
                margin = re.split(r"[^ \t]", document.text[start : start + 200])[0] or writer.comment_margin
                rewrite.edits.append(Edit(start, start, margin + comment + writer.newline))

        title = f"Ignore `{diagnostic.code}` here"
        place = diagnostic.group.name if diagnostic.group else line_start(document.text, diagnostic.place.start)
        yield Proposal(title, build, "hides it", Guard.ANYTHING, place=place, cures=diagnostic.code)


def _alike(document: Document, diagnostic: Diagnostic) -> list[Diagnostic]:
    """The diagnostics that have the same group and the same code as this one."""
    if diagnostic.group is None:
        return [diagnostic]
    others = document.reporter.with_codes(diagnostic.code)
    return [other for other in others if other.group and other.group.name == diagnostic.group.name]


FIX = Fix("ignore", propose, rank=180, codes=None, last_resort=True)
