"""A `<type>` is not a member of the `%union`. The generator does not look, but the compiler will, if an action uses
such a value. Until then it is a hint.

```yacc
%union { int number; }
%token <numbr> NUM
       ^^^^^^^ undefined-type
%%
s: NUM { print($1); } ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.wording import Guesses, code
from grammar_core.dialects.yacc.bindings import BELOW
from grammar_core.dialects.yacc.directives import PRECEDENCES
from grammar_core.dialects.yacc.generators import ODDITY, TRAP, Fault
from grammar_core.dialects.yacc.members import union_members
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.syntax.host_code import words_of
from grammar_core.syntax.nodes import Kind

UNDEFINED_TYPE = "undefined-type"
_HIDES_MEMBERS = re.compile(r"#\s*include|^\s*\w+(?:\([^()\n]*\))?;?\s*$", re.M)
"""A header, or a macro or an embedded type on a line of its own."""


def find(file: YaccFile) -> Iterator[Fault]:
    unions = [file.tree.text[slice(*file.span(use))] for use in file.declared.uses("%union")]
    if not unions or not file.has_sound_declarations:
        return
    words = frozenset().union(*map(words_of, unions))
    unknown = {tag for tag in set(file.types.tags.values()) if tag.isidentifier() and tag not in words}
    if not unknown or any(_HIDES_MEMBERS.search(union.partition("{")[2]) for union in unions):
        return
    guesses = Guesses(union_members(file.tree))
    for index, declaration in file.declared.uses("%token", "%nterm", "%type", *PRECEDENCES):
        for tag in declaration.all(Kind.TAG):
            if tag.name in unknown:
                unknown.remove(tag.name)
                message = f"The `%union` has no member {code(tag.name, 30)}.{guesses.about(tag.name)}"
                yield Fault(
                    UNDEFINED_TYPE,
                    TRAP if _is_used(file, tag.name) else ODDITY,
                    message,
                    file.span((index, tag)),
                    tag.name,
                )


def _is_used(file: YaccFile, tag: str) -> bool:
    flows = [flow for _, rule in file.rules for flow in rule.flows]
    parts = [flow.at(use.place) for flow in flows for use in flow.uses if use.place is not None and use.place != BELOW]
    return tag in map(file.types.of, parts)


CHECK = yacc_check(UNDEFINED_TYPE, find)
