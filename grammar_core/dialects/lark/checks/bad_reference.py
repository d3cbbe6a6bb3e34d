"""In Lark, a terminal or an `%ignore` is made only of strings, patterns and other terminals that have one.

```lark
start: WORD
WORD: letter+
      ^^^^^^ bad-reference
letter: "a".."z"
```

Write the rule's name in capitals to make it a terminal.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import KnownNames
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.blocks import LarkDefinition
from grammar_core.dialects.lark.bodies import is_terminal
from grammar_core.dialects.lark.modules import Module
from grammar_core.model.codes import Code
from grammar_core.syntax.diagnostics import error_at
from grammar_core.syntax.nodes import Kind, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    module = file.source.meaning
    assert isinstance(module, Module)
    known_names = KnownNames([name for name in module.definitions if is_terminal(name)])
    for base, block in module.tree.placed():
        is_ignore = block.node.name == "%ignore"
        is_pattern = is_ignore or block.node.kind is Kind.TOKEN_RULE
        if not is_pattern or not isinstance(block.meaning, LarkDefinition) or block.problems:
            continue
        uses = {node.name: node for node in reversed([*block.node.walk()]) if node.kind is Kind.SYMBOL}
        for name, node in uses.items():
            definition = module.definitions[name][-1] if name in module.definitions else None
            if not is_terminal(name):
                user = "`%ignore`" if is_ignore else "A terminal"
                cause = known_names.lack(name, f"{user} cannot use a rule, and {code(name)} in small letters is one.")
                yield error_at(Placed(base, node), Code.BAD_REFERENCE, cause)
            elif definition and not definition.meaning and not definition.imported:
                message = f"{code(name)} is only declared, so it has no pattern to put here."
                yield error_at(Placed(base, node), Code.BAD_REFERENCE, message)


CHECK = SourceCheck(Code.BAD_REFERENCE, check)
