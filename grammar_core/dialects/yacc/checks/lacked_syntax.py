"""With `generator` set to `byacc` or `goyacc`, a directive or a notation that this generator lacks is reported too."""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.dialects.yacc.directives import IN_BYACC, IN_GOYACC
from grammar_core.dialects.yacc.generators import ALL_REFUSE, Fault, Generator
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node, Placed


def find(file: YaccFile) -> Iterator[Fault]:
    if not file.choice.is_set or file.choice.may_be_bison:
        return
    known = IN_BYACC if file.choice.generator is Generator.BYACC else IN_GOYACC
    told: set[str] = set()
    is_among_rules = False
    for index, (base, block) in enumerate(file.tree.placed()):
        is_among_rules |= bool(block.rule)
        if index in file.broken or (block.rule and not any(char in block.text for char in "%[<")):
            continue
        for node in block.node.walk():
            if (what := _lacked(node, known, is_among_rules)) and what not in told:
                told.add(what)
                message = f"{file.choice.generator} does not have {what}."
                yield Fault(Code.BAD_DECLARATION, ALL_REFUSE, message, Placed(base, node).span)


def _lacked(node: Node, known: frozenset[str], is_among_rules: bool) -> str | None:
    match node.kind:
        case Kind.KEYWORD | Kind.EMPTY if node.name not in known:
            return code(node.name)
        case Kind.LABEL:
            return "names in brackets"
        case Kind.MID_RULE if node.first(Kind.TAG):
            return "types before actions"
        case Kind.DECLARATION if is_among_rules:
            return "declarations among the rules"
        case Kind.DECLARATION if node.name != "%destructor":
            has_late_tag = any(child.kind is Kind.TAG for child in node.children[2:])
            return "types in the middle of a declaration" if has_late_tag else None
    return None


CHECK = yacc_check(Code.BAD_DECLARATION, find)
