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

`ignore-file[code]`, anywhere in a file, silences a code in all of it.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import line_start
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if diagnostic := target.diagnostic:
        start = line_start(document.text, diagnostic.span.start)

        def build(rewrite: RewriteContext) -> None:
            writer = rewrite.writer
            margin = re.split(r"[^ \t]", document.text[start : start + 200])[0] or writer.comment_margin
            comment = writer.comment(f"gramlens: ignore[{diagnostic.code}]")
            rewrite.edits.append(Edit(start, start, margin + comment + writer.newline))

        title = f"Ignore `{diagnostic.code}` here"
        yield Proposal(title, build, "hides it", Guard.ANYTHING, place=start, cures=diagnostic.code)


FIX = Fix("ignore", propose, rank=180, last_resort=True)
