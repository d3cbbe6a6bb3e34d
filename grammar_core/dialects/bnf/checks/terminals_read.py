"""A grammar without spaces was split into letters. The message lists its terminals.

```grammar
S→aSb|c
^ terminals-read
```

`gramlens: terminals=words` in a comment reads whole words instead.
"""

from collections.abc import Iterator

from grammar_core.base.wording import listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.bnf.blocks import notation_of
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import InRule


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    source, grammar = file.source, file.grammar
    if not notation_of(source.tree).letters:
        return
    tokens = {token.name for token in grammar.tokens}.union(grammar.aliases)
    if terminals := [*{name: None for block in source.tree.blocks for name in block.uses if name in tokens}]:
        message = (
            f"Read letter by letter, with the terminals {listed(terminals, most=30)}. "
            "For whole words, put spaces between the symbols or add the comment `# gramlens: terminals=words`."
        )
        yield Diagnostic(Code.TERMINALS_READ, Severity.INFORMATION, message, source.locate(InRule(0)))


CHECK = SourceCheck(Code.TERMINALS_READ, check)
