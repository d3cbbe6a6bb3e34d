"""In Yacc, a name that only a `%prec`, `%type`, `%destructor` or `%printer` mentions gets a warning.

```yacc
%left '-'
%precedence NEGATE
%%
e: 'x' | e '-' e | '-' e %prec NEGAET ;
                               ^^^^^^ undefined-symbol
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import Guesses, code
from grammar_core.dialects.yacc.generators import ALL_REFUSE, ALL_WARN, Fault
from grammar_core.dialects.yacc.value_faults import UNTYPED_VALUE
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.findings import Code
from grammar_core.syntax.nodes import Placed


def find(file: YaccFile) -> Iterator[Fault]:
    if file.has_sound_declarations:
        yield from _after_prec(file)
    if not file.broken:
        yield from _in_declarations(file)


def _after_prec(file: YaccFile) -> Iterator[Fault]:
    symbols = file.declared.symbols
    for base, _, modifier in file.modifiers:
        symbol = modifier.children[1]
        name = symbol.name
        is_known = (
            name in symbols.tokens or name in symbols.aliases or name in file.heads or name in symbols.nonterminals
        )
        if modifier.name == "%prec" and not is_known and name[0] not in "'\"":
            guess = Guesses([token.name for token in file.grammar.tokens if token.precedence]).about(name)
            message = f"{code(name, 30)} is not declared, so `%prec` gives this no precedence.{guess}"
            yield Fault(Code.UNDEFINED_SYMBOL, ALL_WARN, message, Placed(base, symbol).span, name)


def _in_declarations(file: YaccFile) -> Iterator[Fault]:
    """Where a rule uses the name too, that use has the error."""
    mentions = file.declared.symbols.mentioned.keys() - file.heads - file.terminals
    mentions -= file.declared.symbols.nonterminals.keys()
    guesses = Guesses(file.heads | file.terminals) if mentions else None
    for name in sorted(mentions - file.used) if mentions else ():
        assert guesses
        span, meant = file.span(file.declared.symbols.mentioned[name]), file.ruleless.get(name)
        if meant and any(each.subject == meant and each.code == UNTYPED_VALUE for each in file.value_faults):
            message = f"{code(name, 30)} has no rule, and {code(meant, 30)} has no type. Did you mean {code(meant)}?"
            echoes = tuple((each.span, "This needs the type") for each in file.value_faults if each.subject == meant)
            yield Fault(Code.UNDEFINED_SYMBOL, ALL_REFUSE, message, span, name, echoes)
        else:
            guess = f" Did you mean {code(meant)}?" if meant else guesses.about(name)
            yield Fault(
                Code.UNDEFINED_SYMBOL, ALL_WARN, f"{code(name)} has no rule and is not a token.{guess}", span, name
            )


CHECK = yacc_check(Code.UNDEFINED_SYMBOL, find)
