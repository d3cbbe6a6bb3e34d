"""An ANTLR rule has a `# Label` on only some alternatives, or one that is in use elsewhere.

```antlr
grammar G;
s : 'a' # First
  | 'b' ;
    ^^^ bad-label
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import titles_of
from grammar_core.dialects.antlr.bodies import is_set
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.diagnostics import error_at
from grammar_core.syntax.nodes import Kind, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree = file.source.tree
    units = lexer_of(file.source).units
    own = {block.node.name for block in tree.blocks if block.rule}
    others = [block for unit in units.all[1:] if not unit.is_vocabulary for block in unit.tree.blocks if block.rule]
    titled = [block.node for block in others if "#" in block.text and block.node.name not in own]
    owners = {_class_name(title.name): rule.name for rule in titled for title in titles_of(rule)}
    owners |= {_class_name(rule.name): "" for rule in file.grammar.rules}
    for base, block in tree.placed():
        rule = block.node
        if "#" not in block.text or not (titles := titles_of(rule)):
            continue
        bare = [alternative for alternative in rule.all(Kind.ALTERNATIVE) if not alternative.first(Kind.TITLE)]
        if bare and is_set(rule) and bare[0] is rule.first(Kind.ALTERNATIVE):
            message = "ANTLR drops this label, since the first alternative has none."
            yield Diagnostic(CHECK.code, Severity.INFORMATION, message, Placed(base, titles[0]).span)
            continue
        if bare:
            message = "Other alternatives of this rule have a `# Label`, so this one needs one too."
            span = Span(base + min(bare[0].start, bare[0].end - 1), base + bare[0].end)
            yield Diagnostic(CHECK.code, Severity.ERROR, message, span)
        for title in titles:
            if (owner := owners.setdefault(_class_name(title.name), rule.name)) != rule.name:
                other = f"a label in {code(owner)}" if owner else "the name of a rule"
                yield error_at(Placed(base, title), CHECK.code, f"{code(title.name)} is already {other}.")


def _class_name(name: str) -> str:
    return name[:1].upper() + name[1:]


CHECK = SourceCheck(Code.BAD_LABEL, check)
