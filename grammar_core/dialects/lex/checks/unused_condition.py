"""In flex, a `BEGIN` in the scanner's grammar counts as a switch to the condition."""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.lowering import blocks_with_word
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.host_code import code_words


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree, spec = file.source.tree, file.grammar.lexer
    assert spec
    unnamed = [name for name, _ in spec.conditions[1:] if next(blocks_with_word(tree, name), None) is None]
    if not unnamed or not file.is_whole:
        return
    with_rules = set[str]().union(*{rule.conditions for rule in spec.rules})
    for name in unnamed:
        if name in with_rules and not _is_entered_by_grammar(file, name):
            span = file.source.locate(Declared(Declares.CONDITION, name))
            message = f"Nothing here switches to {code(name)}."
            yield Diagnostic(Code.UNUSED_CONDITION, Severity.HINT, message, span, subject=name)


def _is_entered_by_grammar(file: CheckedFile, name: str) -> bool:
    grammar = file.partner if name in (file.partner_text or "") else None
    if grammar is None:
        return False
    return any(name in code_words(block) for block in grammar.source.tree.blocks if name in block.text)


CHECK = SourceCheck(Code.UNUSED_CONDITION, check)
