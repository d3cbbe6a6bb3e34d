"""A directive or a variable is written in a way that Bison has deprecated. Editors strike it through.

```yacc
%error-verbose
^^^^^^^^^^^^^^ deprecated
%%
s: 'x' ;
```

It is only a note: the file still builds, and may have to build with an old Bison too.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.dialects.yacc.directives import ONCE_WITH_UNDERSCORES
from grammar_core.dialects.yacc.generators import BISON_DEPRECATES, Fault
from grammar_core.dialects.yacc.skeletons import allowed_values, usual_quoting
from grammar_core.dialects.yacc.symbols import InBlock
from grammar_core.dialects.yacc.variables import VariableDefinition
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind

_REPLACED = {
    "%error-verbose": "%define parse.error verbose",
    "%fixed-output-files": '%output "y.tab.c"',
    "%pure-parser": "%define api.pure",
}


def find(file: YaccFile) -> Iterator[Fault]:
    for site, modern in _replacements(file):
        old = " ".join(file.text_of(site).split())
        message = f"{code(old, 36)} is deprecated: write {code(modern, 40)}."
        if old.startswith("%name"):
            message += "\nThat also renames `YYSTYPE`, `YYLTYPE` and `YYDEBUG`, so code that uses them must follow."
        yield Fault(Code.DEPRECATED, BISON_DEPRECATES, message, file.span(site), replacement=modern)


def _replacements(file: YaccFile) -> Iterator[tuple[InBlock, str]]:
    declared = file.declared
    for site in declared.uses(*ONCE_WITH_UNDERSCORES, "%file-prefix", "%output"):
        if site[0] not in file.broken and (modern := _directive(file, site)):
            yield site, modern
    for definition in declared.definitions:
        site = definition.site
        if site[1].name == "%define" and site[0] not in file.broken and (modern := _definition(file, definition)):
            yield site, modern


def _directive(file: YaccFile, site: InBlock) -> str | None:
    declaration = site[1]
    name, arguments = declaration.name, [node.name for node in declaration.all(Kind.WORD, Kind.NUMBER)]
    if name == "%name-prefix":
        prefix = arguments[0].strip('"')
        return None if "api.prefix" in file.declared.variables else f"%define api.prefix {{{prefix}}}"
    spelled = file.text_of((site[0], declaration.children[0]))
    if name not in _REPLACED and ("_" in spelled or declaration.first(Kind.OPERATOR)):
        return " ".join([name, *arguments])
    return _REPLACED.get(name)


def _definition(file: YaccFile, definition: VariableDefinition) -> str | None:
    quoting, allowed = usual_quoting(definition, file.skeleton), allowed_values(definition, file.skeleton)
    is_wrong = allowed and definition.value not in allowed
    if is_wrong or (quoting is definition.quoting and not definition.is_renamed):
        return None
    return f"%define {definition.name} {quoting.value.format(definition.value)}".rstrip()


CHECK = yacc_check(Code.DEPRECATED, find)
