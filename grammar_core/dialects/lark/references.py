"""The faults in how a Lark file uses names, where the checks of the finished grammar would miss or repeat them."""

import re

from grammar_core.base.wording import code, counted
from grammar_core.diagnostics.causes import KnownNames, unknown_name
from grammar_core.dialects.lark.blocks import LarkDefinition
from grammar_core.dialects.lark.bodies import TemplateUse, is_literal
from grammar_core.dialects.lark.modules import Module, names_in
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node

_MIXED_CASE = re.compile(r"[a-z][_0-9]*[A-Z]|[A-Z][_0-9]*[a-z]")


def check_templates(module: Module, broken: set[int]) -> list[str]:
    """Checks the uses of templates, and the names in templates, which are in no rule until the template is used.

    Returns the undefined names that were reported.
    """
    known_names, undefined = KnownNames(module.definitions), dict[str, None]()
    for index, block in enumerate(module.tree.blocks):
        own = block.meaning
        if not isinstance(own, LarkDefinition) or "{" not in block.text or index in broken:
            continue
        inner = {name for name in names_in(own.alternatives) if own.parameters or name not in block.uses}
        for node in block.node.walk():
            name = node.name.template if isinstance(node.name, TemplateUse) else node.name
            if node.kind is not Kind.SYMBOL or is_literal(name) or name in own.parameters:
                continue
            definitions = module.definitions.get(name)
            if not definitions and name in inner and (own.parameters or isinstance(node.name, TemplateUse)):
                cause = unknown_name(name, own.parameters, f"{code(name)} is not defined.")
                if not cause.guess:
                    cause = known_names.lack(name, cause.statement)
                module.complain(index, node, cause, Code.UNDEFINED_SYMBOL)
                undefined[name] = None
            elif definitions and definitions[0].meaning and isinstance(node.name, TemplateUse):
                count = len(definitions[0].meaning.parameters)
                if count != len(node.name.arguments) and not module.tree.blocks[definitions[0].block].problems:
                    message = f"{code(name)} takes {counted(count, 'argument')}."
                    module.complain(index, node, message, Code.BAD_REFERENCE)
    return list(undefined)


def check_mixed_case(module: Module) -> set[int]:
    """Lark reads `nameList` as three names. That is a syntax error here, unless all three exist. Returns the blocks."""
    known_names, broken = KnownNames(module.definitions), set[int]()
    for index, block in enumerate(module.tree.blocks):
        if block.problems or not _MIXED_CASE.search(block.text):
            continue
        words: list[list[Node]] = []
        symbols = (node for node in block.node.walk() if node.kind is Kind.SYMBOL and not is_literal(node.name))
        for node in (symbol.first(Kind.NAME) or symbol for symbol in symbols):
            if words and words[-1][-1].end == node.start:
                words[-1].append(node)
            else:
                words.append([node])
        for pieces in words:
            if len(pieces) > 1 and any(piece.name not in module.definitions for piece in pieces):
                name = "".join(piece.name for piece in pieces)
                cause = known_names.lack(name, f"{code(name)} mixes capitals and small letters, which no name can.")
                module.complain(index, pieces[0]._replace(end=pieces[-1].end, name=name), cause, Code.SYNTAX_ERROR)
                broken.add(index)
    return broken
