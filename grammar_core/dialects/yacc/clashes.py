"""Turns the clashes among declarations into faults. A declaration that is repeated as a whole gets one fault."""

from collections.abc import Iterator
from itertools import groupby

from grammar_core.base.wording import listed
from grammar_core.dialects.yacc.directives import NO_EFFECT
from grammar_core.dialects.yacc.generators import BISON_WARNS, Fault
from grammar_core.dialects.yacc.symbols import Clash
from grammar_core.dialects.yacc.yacc_file import YaccFile
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def clash_faults(file: YaccFile, code: str) -> Iterator[Fault]:
    """What Bison refuses is `bad-declaration`, and what it warns of is `no-effect`."""
    for index, group in groupby(file.declared.symbols.clashes, key=lambda clash: clash.site[0]):
        if index not in file.broken:
            yield from (fault for fault in _of_declaration(file, index, list(group)) if fault.code == code)


def _of_declaration(file: YaccFile, index: int, clashes: list[Clash]) -> list[Fault]:
    declaration = file.tree.blocks[index].node
    faults = [_fault(file, clash) for clash in clashes]
    symbols = [node for node in declaration.all(Kind.SYMBOL) if node.name[0] != '"' or declaration.name != "%token"]
    if [clash.site[1] for clash in clashes] != symbols or len({clash.severities for clash in clashes}) > 1:
        return faults
    whole = faults[0]._replace(replacement=None)
    if len(faults) > 1:
        message = f"All of this is declared already: {listed([symbol.name for symbol in symbols], most=3)}."
        whole = whole._replace(cause=message, span=file.span((index, declaration)))
    if all(clash.only_repeats for clash in clashes) and _adds_no_alias(file, index, clashes):
        whole = whole._replace(span=file.span((index, declaration)), replacement="")
    return [whole]


def _adds_no_alias(file: YaccFile, index: int, clashes: list[Clash]) -> bool:
    """Whether all the declaration's aliases and numbers are also in the declaration that it repeats."""
    earlier = {clash.earlier[0] for clash in clashes if clash.earlier}
    known = {child.name for other in earlier - {index} for child in file.tree.blocks[other].node.children}
    return known.issuperset(node.name for node in file.tree.blocks[index].node.all(Kind.SYMBOL, Kind.NUMBER))


def _fault(file: YaccFile, clash: Clash) -> Fault:
    index, node = clash.site
    children = file.tree.blocks[index].node.children
    following = children[children.index(node) + 1 :][:1]
    has_more = any(node.kind is Kind.NUMBER or node.name[:1] == '"' for node in following)
    is_spare = clash.only_repeats and not has_more and len(file.tree.blocks[index].node.all(Kind.TAG)) < 2
    return Fault(
        NO_EFFECT if clash.severities is BISON_WARNS else Code.BAD_DECLARATION,
        clash.severities,
        clash.message,
        file.span(clash.site),
        related=((file.span(clash.earlier), "Declared here"),) if clash.earlier else (),
        replacement="" if is_spare else None,
    )
