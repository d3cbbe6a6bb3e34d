"""A directive names no language, skeleton or version that Bison has, or is not for the parser's language.

```yacc
%language "java"
%header
^^^^^^^ bad-declaration
%%
s: 'x' ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import closest, code, listed
from grammar_core.diagnostics.causes import UnknownName
from grammar_core.diagnostics.diagnostic import Cause
from grammar_core.dialects.yacc.directives import NOT_IN_BISON
from grammar_core.dialects.yacc.generators import BISON_REFUSES, Fault
from grammar_core.dialects.yacc.skeletons import LANGUAGES, SKELETONS
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind

_NEWEST = (3, 8, 2)
_VERSION = r"([0-9]{1,9})\.([0-9]{1,2})(?:\.([0-9]{1,9}).*)?"
_LACKED = {
    "Java": ("%header", "%defines", "%glr-parser", "%nondeterministic-parser", "%destructor"),
    "D": ("%header", "%defines", "%glr-parser", "%nondeterministic-parser"),
}


def find(file: YaccFile) -> Iterator[Fault]:
    for cause, span in _faults(file) if file.has_sound_declarations else ():
        yield Fault(Code.BAD_DECLARATION, BISON_REFUSES, cause, span)


def _faults(file: YaccFile) -> Iterator[tuple[Cause, Span]]:
    declared = file.declared
    for directive, fault_in in (("%language", _language), ("%skeleton", _skeleton), ("%require", _version)):
        uses = declared.uses(directive)
        if uses and (cause := fault_in(declared.string(directive) or "")):
            yield cause, file.span(uses[0])
        if directive != "%require":
            yield from ((f"A file can have only one {code(directive)}.", file.span(use)) for use in uses[1:])
    language = file.skeleton.language if file.skeleton else ""
    for use in declared.uses(*_LACKED.get(language, ())):
        yield f"A parser in {language} cannot have {code(use[1].name)}.", file.heading(use)
    for use in declared.uses(*NOT_IN_BISON):
        yield f"{code(use[1].name)} is not one of Bison's directives.", file.heading(use)
    for braces in declared.arguments(Kind.CODE, "%param", "%parse-param", "%lex-param"):
        if not re.search("[A-Za-z_]", file.text_of(braces)):
            yield "A parameter needs a name, as in `{int depth}`.", file.span(braces)


def _language(name: str) -> str | None:
    is_known = name.lower() in map(str.lower, LANGUAGES)
    return None if is_known else f"Bison writes no {code(name, 30)}: the language is {listed(LANGUAGES, 'or')}."


def _skeleton(name: str) -> UnknownName | None:
    """Reports only a near miss of a known name, since other skeletons can be installed beside Bison's own."""
    guess = name not in SKELETONS and "/" not in name and closest(name, SKELETONS)
    return UnknownName(name, guess, f"Bison has no skeleton {code(name, 30)}.") if guess else None


def _version(text: str) -> str | None:
    version = re.fullmatch(_VERSION, text)
    if not version:
        return f'{code(text, 30)} is not a version such as `"3.2"`.'
    if tuple(int(part or 0) for part in version.groups()) > _NEWEST:
        return f"Bison {text[:30]} is newer than {'.'.join(map(str, _NEWEST))}, which refuses this."
    return None


CHECK = yacc_check(Code.BAD_DECLARATION, find)
