"""A `%define`, a `%code` or another option does not fit the parser's language and skeleton, or another option.

```yacc
%language "c++"
%define api.pure full
^^^^^^^^^^^^^^^^^^^^^ bad-declaration
%code require { struct tree; }
      ^^^^^^^ bad-declaration
%%
s: 'x' ;
```

A skeleton that does not come with Bison may have any variables.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import code, joined, listed
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Cause
from grammar_core.dialects.yacc.generators import BISON_REFUSES, TRAP, Fault
from grammar_core.dialects.yacc.skeletons import FOR_LOCATIONS, SKELETONS, Skeleton, allowed_values
from grammar_core.dialects.yacc.variables import Quoting, VariableDefinition
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Placed

_CXX_EXTENSIONS = (".yy", ".ypp", ".yxx", ".y++")


def find(file: YaccFile) -> Iterator[Fault]:
    firsts: dict[str, VariableDefinition] = {}
    for definition in file.declared.definitions:
        first = firsts.setdefault(definition.name, definition)
        if definition.site[0] in file.broken:
            continue
        is_on_already = definition.directive in ("%debug", "%locations") and first.value != "false"
        if first.value != definition.value and not is_on_already:
            message = f"{code(definition.name)} already has another value."
            yield _fault(message, file.definition_span(definition), (file.definition_span(first), "Set here"))
        elif first is definition and (fault := _of_definition(file, definition)):
            yield fault
    if file.skeleton:
        yield from _places(file, file.skeleton)
    if raw := firsts.get("api.token.raw"):
        yield from _characters(file, raw)


def _fault(cause: Cause, span: Span, *related: tuple[Span, str]) -> Fault:
    return Fault(Code.BAD_DECLARATION, BISON_REFUSES, cause, span, related=related)


def _of_definition(file: YaccFile, definition: VariableDefinition) -> Fault | None:
    name, value, directive = definition.name, definition.value, definition.directive
    skeleton, span = file.skeleton, file.definition_span(definition)
    owners = [skeleton for skeleton in SKELETONS.values() if name in skeleton.variables]
    if skeleton and not owners:
        return _fault(unknown_name(name, skeleton.variables, f"Bison has no variable {code(name)}."), span)
    if skeleton and skeleton not in owners:
        spelled = {"%define": code(name), "%union": "A name for the `%union`"}.get(directive, code(directive))
        return _misplaced(file, spelled, owners, span)
    if (allowed := allowed_values(definition, skeleton)) and value not in allowed:
        offered = [value for value in allowed if value not in ("", "lr(0)", "yystype")]
        advice = f"\nA type goes in braces: {code(f'{{{value}}}')}." if name == "api.value.type" else ""
        return _fault(f"{code(name)} cannot be {code(value, 20)}: it is {listed(offered, 'or')}.{advice}", span)
    if skeleton and _wants_variants(definition) and not skeleton.has_variants and skeleton.language != "Java":
        return _misplaced(file, "`variant`", [other for other in SKELETONS.values() if other.has_variants], span)
    message = _clash(file, definition) or _bad_text(definition)
    return _fault(message, span) if message else None


def _wants_variants(definition: VariableDefinition) -> bool:
    is_in_braces = definition.quoting is Quoting.CODE
    return definition.name == "api.value.type" and definition.value == "variant" and not is_in_braces


def _misplaced(file: YaccFile, what: str, owners: list[Skeleton], span: Span) -> Fault:
    assert file.skeleton
    languages = list(dict.fromkeys(owner.language for owner in owners))
    if file.skeleton.language in languages:
        names = [owner.name for owner in owners if owner.language == file.skeleton.language]
        message = f"{what} is not for the skeleton {code(file.skeleton.name)}, but for {listed(names, 'or')}."
        return _fault(message, span)
    message = f"{what} is for {joined(languages, 'or')} parsers, and this one is in {file.skeleton.language}."
    if file.declared.uses("%language", "%skeleton") or "C++" not in languages:
        return _fault(message, span)
    if file.file_name.endswith(_CXX_EXTENSIONS):
        message += "\nBison refuses this unless it is run with `--language=c++`: the file's extension is not enough."
        return _fault(message, span)._replace(severities=TRAP)
    return _fault(f'{message}\nFor C++, add `%language "c++"`.', span)


def _clash(file: YaccFile, definition: VariableDefinition) -> str | None:
    declared, skeleton = file.declared, file.skeleton
    match definition.name, definition.value:
        case "api.prefix", _ if "%name-prefix" in declared.directives:
            return "`api.prefix` replaces `%name-prefix`: keep only one of them."
        case "api.value.type", _ if "%union" in declared.directives:
            return "`api.value.type` and `%union` both give the type of values: keep only one of them."
        case "api.value.type", "union" if "%yacc" in declared.directives:
            return "`%yacc` rules out `api.value.type union`."
        case "parse.error", "custom" | "detailed" if "%token-table" in declared.directives:
            return f"`%token-table` rules out `parse.error {definition.value}`. Use `yysymbol_name` for token names."
        case "api.token.constructor", "" | "true" if skeleton and skeleton.language == "C++":
            has_variants = any(map(_wants_variants, declared.definitions))
            return None if has_variants else "`api.token.constructor` needs `%define api.value.type variant`."
        case name, _ if name in FOR_LOCATIONS and skeleton and "locations" not in declared.variables:
            has_locations = any("@" in block.text for block in file.tree.blocks if block.node.kind is not Kind.CODE)
            return None if has_locations else f"{code(name)} needs `%locations`."
    return None


def _bad_text(definition: VariableDefinition) -> str | None:
    if definition.name == "api.namespace" and re.search(r"^\s*$|::\s*(?:::|$)", definition.value):
        return f"{code(definition.value or '{}', 40)} is not the name of a namespace."
    is_none = definition.quoting is Quoting.KEYWORD and definition.value == "none"
    if definition.name == "api.location.file" and definition.quoting is not Quoting.STRING and not is_none:
        return "`api.location.file` is `none`, or a file name in double quotes."
    return None


def _characters(file: YaccFile, raw: VariableDefinition) -> Iterator[Fault]:
    """Looks only at the characters after the definition, since Bison looks no further back."""
    if not any(token.name[0] == "'" for token in file.grammar.tokens):
        return
    uses = [
        Placed(base, node).name_span
        for base, block in list(file.tree.placed())[raw.site[0] :]
        for node in block.node.walk()
        if node.kind is Kind.SYMBOL and node.name[0] == "'"
    ]
    if uses:
        related = ((file.span(raw.site), "Set here"), *((span, "Another character") for span in uses[1:]))
        yield _fault("Under `api.token.raw`, a character cannot be a token. Give it a name.", uses[0], *related)


def _places(file: YaccFile, skeleton: Skeleton) -> Iterator[Fault]:
    for index, declaration in file.declared.uses("%code"):
        place = declaration.first(Kind.WORD)
        if place and place.name not in skeleton.places and index not in file.broken:
            span = file.span((index, place))
            if owners := [skeleton for skeleton in SKELETONS.values() if place.name in skeleton.places]:
                yield _misplaced(file, code(f"%code {place.name}"), owners, span)
            else:
                message = f"`%code` has no place {code(place.name)}."
                yield _fault(unknown_name(place.name, skeleton.places, message), span)


CHECK = yacc_check(Code.BAD_DECLARATION, find)
