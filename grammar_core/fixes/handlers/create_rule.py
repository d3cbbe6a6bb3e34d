"""Adds an empty rule for an undefined name, after the first rule that uses it.

```grammar
<sum> ::= <term> "+" "1"
```

```grammar
<sum> ::= <term> "+" "1"
<term> ::= ""
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.editing.draft import NewRule
from grammar_core.editing.terms import DraftAlternative, Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.grammar import symbols_in
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    is_token = document.grammar.lexer is not None and not target.name.lstrip("_")[:1].islower()
    if target.diagnostic and target.name in document.analysis.sets.cfg.numbers and not is_token:
        title = f"Create the rule {code(target.name)}"
        yield Proposal(title, lambda rewrite: _create(rewrite, target.name), guard=Guard.ANYTHING)


def _create(rewrite: RewriteContext, name: str) -> None:
    own = rewrite.source.grammar.rules[: rewrite.source.own_rule_count]
    if not own:
        raise Refused("the file has no rule to put it after")
    users = [rule for rule in own if any(used == name for _, used in symbols_in(rule.alternatives))]
    rewrite.new[name] = NewRule((users or own[::-1])[0].name, None, (), True)
    rewrite[name] = [DraftAlternative(())]


FIX = Fix("create-rule", propose, rank=30, codes=(Code.UNDEFINED_SYMBOL,))
