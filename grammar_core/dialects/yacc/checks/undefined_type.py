"""A `<type>` is not a member of the `%union`. The generator does not check that, but the compiler does once an action
uses such a value. Until then the diagnostic is a hint. Where the unknown type clashes with other types, the diagnostic
is a warning that replaces those clashes.

```yacc
%union { int number; }
%token <numbr> NUM
       ^^^^^^^ undefined-type
%%
s: NUM { print($1); } ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import KnownNames
from grammar_core.dialects.yacc.directives import PRECEDENCES
from grammar_core.dialects.yacc.generators import ALL_WARN, ODDITY, TRAP, Fault
from grammar_core.dialects.yacc.members import union_members
from grammar_core.dialects.yacc.value_faults import as_related
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.syntax.nodes import Kind

UNDEFINED_TYPE = "undefined-type"


def find(file: YaccFile) -> Iterator[Fault]:
    unknown = set(file.unknown_types)
    known_names = KnownNames(union_members(file.tree) if unknown else ())
    for index, tag in file.declared.arguments(Kind.TAG, "%token", "%nterm", "%type", *PRECEDENCES) if unknown else ():
        if tag.name in unknown:
            unknown.remove(tag.name)
            cause = known_names.lack(tag.name, f"The `%union` has no member {code(tag.name, 30)}.")
            clashes = tuple(as_related(fault) for fault in file.value_faults if tag.name in fault.clashing_types)
            quiet = TRAP if _is_used(file, tag.name) else ODDITY
            severities = ALL_WARN if clashes else quiet
            yield Fault(UNDEFINED_TYPE, severities, cause, file.span((index, tag)), tag.name, clashes)


def _is_used(file: YaccFile, tag: str) -> bool:
    targets = (flow.target(use) for _, rule in file.rules for flow in rule.flows for use in flow.uses)
    return any(target and file.types.of(target) == tag for target in targets)


CHECK = yacc_check(UNDEFINED_TYPE, find)
