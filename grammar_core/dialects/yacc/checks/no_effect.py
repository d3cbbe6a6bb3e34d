"""Something is declared again, or declared in vain. Bison warns, and goes on without it.

```yacc
%token NUM
%token LE "<=" GE "<="
                  ^^^^ no-effect
%%
s: NUM LE NUM | NUM GE NUM %dprec 1 ;
                           ^^^^^^^^ no-effect
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Cause
from grammar_core.dialects.yacc.clashes import clash_faults
from grammar_core.dialects.yacc.code import references, stray_sigils
from grammar_core.dialects.yacc.directives import NO_EFFECT
from grammar_core.dialects.yacc.generators import BISON_WARNS, Fault
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.syntax.nodes import Kind, Placed

_ONLY_IN_GLR = ("%dprec", "%merge", "%expect-rr")


def find(file: YaccFile) -> Iterator[Fault]:
    yield from clash_faults(file, NO_EFFECT)
    yield from _repeats(file)
    for base, _, modifier in () if "%glr-parser" in file.declared.directives else file.modifiers:
        if modifier.name in _ONLY_IN_GLR:
            yield _fault(f"{code(modifier.name)} has no effect without `%glr-parser`.", Placed(base, modifier).span)
    yield from _references_outside_rules(file)
    if not file.broken:
        yield from _idle_handlers(file, "%destructor")
        yield from _idle_handlers(file, "%printer")


def _fault(cause: Cause, span: Span, replacement: str | None = None) -> Fault:
    return Fault(NO_EFFECT, BISON_WARNS, cause, span, replacement=replacement)


def _repeats(file: YaccFile) -> Iterator[Fault]:
    declared = file.declared
    for directive in ("%file-prefix", "%name-prefix", "%yacc"):
        for use in declared.uses(directive)[1:]:
            yield _fault(f"Only the first {code(directive)} counts.", file.span(use), "")
    values: dict[str, str] = {}
    for definition in declared.definitions:
        if values.get(definition.name) == definition.value and definition.directive not in ("%debug", "%locations"):
            message = f"{code(definition.name)} already has this value."
            yield _fault(message, file.definition_span(definition), None if definition.directive == "%union" else "")
        values[definition.name] = definition.value
    for place, site in enumerate(declared.arguments(Kind.SYMBOL, "%start")):
        if site[1].name in declared.starts[:place]:
            yield _fault(f"{code(site[1].name)} is already a start symbol.", file.span(site))


def _references_outside_rules(file: YaccFile) -> Iterator[Fault]:
    for index, declaration in file.declared.uses("%destructor", "%printer", "%initial-action"):
        if braces := declaration.first(Kind.CODE):
            start, text = file.span((index, braces)).start, file.text_of((index, braces))
            offsets = [reference.start for reference in references(text) if reference.target != "$"]
            for offset in (*offsets, *stray_sigils(text, False)):
                message = f"In {code(declaration.name)}, only `$$` and `@$` stand for anything."
                yield _fault(message, Span(start + offset, start + offset + 1))


def _idle_handlers(file: YaccFile, directive: str) -> Iterator[Fault]:
    """A symbol gets the most specific handler: its own, that of its type, or that of `<*>` or `<>`."""
    tags = {node.name: (index, node) for index, node in file.declared.arguments(Kind.TAG, directive)}
    if not tags:
        return
    types, own = file.types, {name for name, _ in file.declared.handled(directive, file.grammar.aliases)}
    names = file.heads.union(file.declared.symbols.types, [token.name for token in file.grammar.tokens])
    in_actions = {tag for _, rule in file.rules for tag in rule.mid_rule_types}
    needed = {types.tags.get(name, "") for name in names - own - {"$", "error", "YYUNDEF"}}
    taken = {tag if tag in tags or not tag else "*" for tag in needed} | in_actions
    existing = in_actions.union(types.tags.values())
    for tag, site in tags.items():
        shown = code(f"<{tag}>", 40)
        if tag not in existing and tag not in ("", "*"):
            yield _fault(unknown_name(tag, existing, f"No symbol has the type {shown}."), file.span(site))
        elif tag not in taken:
            yield _fault(f"No symbol is left for the {code(directive)} of {shown}.", file.span(site))


CHECK = yacc_check(NO_EFFECT, find)
