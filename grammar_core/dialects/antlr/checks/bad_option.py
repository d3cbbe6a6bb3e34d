"""ANTLR does not know an option, or a value, or ignores the option in that place.

```antlr
grammar G;
e : e '^'<assoc=right> e | 'x' ;
          ^^^^^ bad-option
```

`<assoc=right>` belongs at the start of its alternative, where `move-assoc` puts it.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.options import Option, OptionOwner
from grammar_core.dialects.antlr.reporting import error, warning
from grammar_core.dialects.antlr.scopes import is_left_recursive
from grammar_core.dialects.antlr.units import declarations
from grammar_core.syntax.nodes import Kind, Node

_KNOWN = {
    OptionOwner.GRAMMAR: (
        "superClass",
        "contextSuperClass",
        "TokenLabelType",
        "tokenVocab",
        "language",
        "accessLevel",
        "exportMacro",
        "caseInsensitive",
    ),
    OptionOwner.PARSER_RULE: (),
    OptionOwner.LEXER_RULE: ("caseInsensitive",),
    OptionOwner.BRACKETS: (),
    OptionOwner.TOKEN: ("tokenIndex",),
    OptionOwner.CALL: ("p", "tokenIndex"),
    OptionOwner.PREDICATE: ("p", "fail"),
}
"""ANTLR does not look at the options of an alternative or an action."""
_IGNORING_ASSOC = (OptionOwner.TOKEN, OptionOwner.CALL, OptionOwner.PREDICATE, OptionOwner.ACTION)
_LANGUAGES = ("Java", "CSharp", "Cpp", "Dart", "Go", "JavaScript", "PHP", "Python3", "Swift", "TypeScript")


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree, caseless = file.source.tree, lexer_of(file.source).caseless
    for base, node in declarations(tree, "options"):
        words = [] if tree.blocks[tree.index_at(base)].problems else node.all(Kind.WORD)
        for key, value in zip(words[::2], words[1::2], strict=True):
            if tree.text[base + value.start] == "{":
                yield error(CHECK.code, base, value, "ANTLR fails on code as a grammar's option. Put it in `'…'`.")
            else:
                yield from _judged(base, OptionOwner.GRAMMAR, Option(key, value), caseless)
    for base, block, body in bodies_of(tree):
        for owner, option in () if block.problems else body.options:
            if owner is not OptionOwner.ALTERNATIVE:
                yield from _judged(base, owner, option, caseless)
            elif option.key.name == "assoc" and option.value and is_left_recursive(block.node.name, body):
                yield from _unless_among(base, option.value, ("left", "right"))


def _judged(base: int, owner: OptionOwner, option: Option, caseless: bool) -> Iterator[Diagnostic]:
    key, value = option
    if key.name == "assoc" and owner in _IGNORING_ASSOC:
        yield warning(CHECK.code, base, key, "`assoc` has no effect here. Move it to the start of the alternative.")
    elif not value or owner not in _KNOWN:
        return
    elif key.name not in _KNOWN[owner]:
        statement = f"ANTLR 4 has no option {code(key.name, 24)} for {owner.value}."
        if key.name == "greedy":
            yield warning(CHECK.code, base, key, f"{statement} For a lazy loop, write `*?` or `+?`.")
        else:
            yield warning(CHECK.code, base, key, unknown_name(key.name, _KNOWN[owner], statement))
    elif key.name == "language" and value.name not in _LANGUAGES:
        advice = f"\nChoose from {listed(_LANGUAGES, 'or', 10)}."
        statement = f"ANTLR 4.13 cannot generate {code(value.name, 30)}."
        yield error(CHECK.code, base, value, unknown_name(value.name, _LANGUAGES, statement, advice))
    elif key.name == "caseInsensitive":
        yield from _unless_among(base, value, ("true", "false"))
        if owner is OptionOwner.LEXER_RULE and value.name == str(caseless).lower():
            message = f"`caseInsensitive` is {code(value.name)} for the whole grammar already."
            yield warning(CHECK.code, base, key, message)


def _unless_among(base: int, value: Node, known: tuple[str, ...]) -> Iterator[Diagnostic]:
    if value.name not in known:
        cause = unknown_name(value.name, known, f"The value must be {listed(known, 'or')}.")
        yield warning(CHECK.code, base, value, cause)


CHECK = SourceCheck("bad-option", check)
