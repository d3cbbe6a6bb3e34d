"""A label such as `x=` holds one token or one rule's match, and the same kind of thing wherever it stands.

```antlr
grammar G;
s : x='a' x+='b' ;
          ^ bad-label
```
"""

from collections.abc import Iterable, Iterator, Sequence

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import Body, bodies_of, titles_of
from grammar_core.dialects.antlr.bodies import is_set
from grammar_core.dialects.antlr.details import Label
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.scopes import is_left_recursive, labels_in
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for base, block, body in bodies_of(file.source.tree):
        if not body.labels:
            continue
        sound = set()
        for label in body.labels:
            element = label.element
            if element.kind is Kind.GROUP and not (is_set(element) and element.first(Kind.BAR)):
                message = f"{code(label.name.name, 20)} can label brackets only if they are a choice of single tokens."
                yield error(CHECK.code, base, label.name, f"{message}\nLabel what is inside them, or make them a rule.")
            else:
                sound.add(label.name)
        for labels in _by_context(block.node, body):
            yield from _mismatches(base, [label for label in labels if label.name in sound])


def _by_context(rule: Node, body: Body) -> Iterable[Sequence[Label]]:
    """The labels that ANTLR compares: with `# Label`s, only those of one alternative."""
    if not titles_of(rule):
        return [body.labels]
    is_joined = is_left_recursive(rule.name, body)
    contexts: dict[str | int, list[Label]] = {}
    for alternative in rule.all(Kind.ALTERNATIVE):
        title = alternative.first(Kind.TITLE)
        key = title.name if title and is_joined else alternative.start
        contexts.setdefault(key, []).extend(labels_in(alternative, body))
    return contexts.values()


def _mismatches(base: int, labels: list[Label]) -> Iterator[Diagnostic]:
    firsts: dict[str, Label] = {}
    told: set[str] = set()
    for label in labels:
        name = label.name.name
        first = firsts.setdefault(name, label)
        if _held(first) != _held(label) and name not in told:
            told.add(name)
            message = f"{code(name, 20)} holds {_held(label)} here, but {_held(first)} before. Rename one."
            related = ((Placed(base, first.name).span, "The first one"),)
            yield error(CHECK.code, base, label.name, message)._replace(related=related)


def _held(label: Label) -> str:
    if label.is_list:
        return f"a list of {code(label.rule) if label.rule else 'tokens'}"
    return f"one {code(label.rule) if label.rule else 'token'}"


CHECK = SourceCheck(Code.BAD_LABEL, check)
