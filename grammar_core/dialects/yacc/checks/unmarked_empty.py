"""An alternative is empty without `%empty`, in a file that uses `%empty` elsewhere. Bison then warns of each.

```yacc
%%
list: %empty | list sign 'x' ;
sign: '-' | ;
          ^ unmarked-empty
```

If the alternative is not meant to be empty, the rule has a `|` too many.
"""

from collections.abc import Iterator

from grammar_core.dialects.yacc.generators import BISON_WARNS, Fault
from grammar_core.dialects.yacc.value_faults import extent
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check

UNMARKED_EMPTY = "unmarked-empty"
_MESSAGE = "This alternative is empty but has no `%empty`, as others in this file do."


def find(file: YaccFile) -> Iterator[Fault]:
    if "%empty" in file.tree.text and any(rule.marks_empty for _, rule in file.rules):
        for base, rule in file.rules:
            for alternative in rule.unmarked_empties:
                yield Fault(UNMARKED_EMPTY, BISON_WARNS, _MESSAGE, extent(alternative)).shifted(base)


CHECK = yacc_check(UNMARKED_EMPTY, find)
