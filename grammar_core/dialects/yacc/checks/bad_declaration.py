"""A declaration or a definition is one that the file's generator refuses.

```yacc
%token NUM
%%
s: NUM ;
NUM: 'x' ;
^^^ bad-declaration
```

So is a second type, precedence, number or `%destructor` for one symbol. What only Bison refuses is a note
[where the file may be for another Yacc](dialects/yacc.md#which-yacc).
"""

from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Cause
from grammar_core.dialects.yacc.clashes import clash_faults
from grammar_core.dialects.yacc.directives import BISON
from grammar_core.dialects.yacc.generators import ALL_REFUSE, BISON_REFUSES, BISON_REFUSES_A_TRAP, Fault, Severities
from grammar_core.dialects.yacc.literals import number_of
from grammar_core.dialects.yacc.symbols import InBlock
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.codes import Code
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.nodes import Placed


def find(file: YaccFile) -> Iterator[Fault]:
    yield from clash_faults(file, Code.BAD_DECLARATION)
    yield from _tokens_with_rules(file)
    yield from _start(file)
    yield from _numbers_of_characters(file)
    yield from _second_handlers(file, "%destructor")
    yield from _second_handlers(file, "%printer")
    yield from _merges(file)
    if file.choice.generator is None:
        yield from _only_bisons_syntax(file)


def _fault(severities: Severities, cause: Cause, span: Span, earlier: Span | None = None) -> Fault:
    related = ((earlier, "Declared here"),) if earlier else ()
    return Fault(Code.BAD_DECLARATION, severities, cause, span, related=related)


def _tokens_with_rules(file: YaccFile) -> Iterator[Fault]:
    names = file.heads & file.terminals
    symbols = file.declared.symbols
    for base, rule in file.rules if names else ():
        if (name := rule.node.name) in names and (name in symbols.tokens or name in symbols.aliases):
            names.remove(name)
            site = symbols.sites.get(Declared(Declares.SYMBOL, name))
            span = Placed(base, rule.node.children[0]).name_span
            message = f"{code(name)} is a token, so it cannot have a rule."
            yield _fault(ALL_REFUSE, message, span, site and file.span(site))
    for base, _, modifier in file.modifiers if names or symbols.nonterminals else ():
        name = modifier.children[1].name
        if modifier.name == "%prec" and name not in symbols.tokens and (name in names or name in symbols.nonterminals):
            message = f"`%prec` takes a token, and {code(name)} is a nonterminal."
            yield _fault(BISON_REFUSES_A_TRAP, message, Placed(base, modifier.children[1]).span)


def _start(file: YaccFile) -> Iterator[Fault]:
    if len(set(file.declared.starts)) == 1 and (name := file.declared.starts[0]) in file.terminals:
        span = file.span(file.declared.sites[Declared(Declares.START, name)])
        yield _fault(ALL_REFUSE, f"{code(name)} is a token, so it cannot be the start symbol.", span)


def _numbers_of_characters(file: YaccFile) -> Iterator[Fault]:
    numbers = file.declared.symbols.numbers
    for token in file.grammar.tokens if numbers else ():
        number = number_of(token.name) if token.name[0] == "'" else None
        if number is not None and number in numbers and numbers[number][0][0] != "'":
            message = f"{number} is already the number of the character {code(token.name)}."
            yield _fault(BISON_REFUSES, message, file.span(numbers[number][1]))


def _second_handlers(file: YaccFile, directive: str) -> Iterator[Fault]:
    firsts: dict[str, InBlock] = {}
    for name, site in file.declared.handled(directive, file.grammar.aliases):
        if (first := firsts.setdefault(name, site)) != site:
            message = f"{code(name)} already has a {code(directive)}."
            yield _fault(BISON_REFUSES, message, file.span(site), file.span(first))


def _merges(file: YaccFile) -> Iterator[Fault]:
    results: dict[str, tuple[str, Span]] = {}
    for base, rule, modifier in file.modifiers if "%glr-parser" in file.declared.directives else ():
        function, span = modifier.children[1].name, Placed(base, modifier).span
        own = file.types.tags.get(rule.node.name)
        if modifier.name == "%merge" and own:
            results.setdefault(function, (own, span))
        if modifier.name == "%merge" and function in results and results[function][0] != own:
            tag, first = results[function]
            message = f"{code(function, 30)} merges values of {code(f'<{tag}>', 30)}, which this rule's is not."
            yield _fault(BISON_REFUSES, message, span, first)


def _only_bisons_syntax(file: YaccFile) -> Iterator[Fault]:
    """In a file that is known to be Bison's, the reader reports these as syntax errors. Each kind is told once."""
    told: set[Cause] = set()
    for base, block in file.tree.placed():
        for problem in block.problems:
            if problem.only_if == BISON and problem.cause not in told:
                told.add(problem.cause)
                yield _fault(BISON_REFUSES, problem.cause, problem.place).shifted(base)


CHECK = yacc_check(Code.BAD_DECLARATION, find)
