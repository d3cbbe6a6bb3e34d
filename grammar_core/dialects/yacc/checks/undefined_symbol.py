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

from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import KnownNames, UnknownName
from grammar_core.dialects.yacc.generators import ALL_REFUSE, ALL_WARN, Fault
from grammar_core.dialects.yacc.value_faults import UNTYPED_VALUE, as_related
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.codes import Code
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.nodes import Placed


def find(file: YaccFile) -> Iterator[Fault]:
    if file.has_sound_declarations:
        yield from _after_prec(file)
    if not file.broken:
        yield from _in_declarations(file)


def _after_prec(file: YaccFile) -> Iterator[Fault]:
    symbols = file.declared.symbols
    defined = (symbols.tokens, symbols.aliases, symbols.nonterminals, file.heads)
    known_names = KnownNames([token.name for token in file.grammar.tokens if token.precedence])
    for base, _, modifier in file.modifiers:
        symbol = modifier.children[1]
        name = symbol.name
        if modifier.name == "%prec" and name[0] not in "'\"" and not any(name in names for names in defined):
            cause = known_names.lack(name, f"{code(name, 30)} is not declared, so `%prec` gives this no precedence.")
            yield Fault(Code.UNDEFINED_SYMBOL, ALL_WARN, cause, Placed(base, symbol).span, name)


def _in_declarations(file: YaccFile) -> Iterator[Fault]:
    """Finds undefined names in declarations. If a rule uses such a name too, the error is at that use instead."""
    symbols = file.declared.symbols
    names = (symbols.mentioned.keys() | symbols.nonterminals.keys()) - file.heads - file.terminals
    known_names = KnownNames(file.heads | file.terminals if names else ())
    for name in sorted(name for name in names if name in symbols.nonterminals or name not in file.used):
        site = symbols.mentioned.get(name) or symbols.sites[Declared(Declares.SYMBOL, name)]
        span, meant = file.span(site), file.ruleless.get(name)
        echoes = [fault for fault in file.value_faults if fault.subject == meant]
        if meant and echoes:
            severities = ALL_REFUSE if any(echo.code == UNTYPED_VALUE for echo in echoes) else ALL_WARN
            cause = UnknownName(name, meant, f"{code(name, 30)} has no rule, and {code(meant, 30)} has no type.")
            yield Fault(Code.UNDEFINED_SYMBOL, severities, cause, span, name, tuple(map(as_related, echoes)))
        elif name not in symbols.nonterminals:
            cause = known_names.lack(name, f"{code(name)} has no rule and is not a token.")
            yield Fault(Code.UNDEFINED_SYMBOL, ALL_WARN, cause, span, name)


CHECK = yacc_check(Code.UNDEFINED_SYMBOL, find)
