"""Knows the files of tools that share an extension with textbook grammars."""

import re

from grammar_core.base.derived import derived
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.notation import asked_notations
from grammar_core.dialects.other_tools import ABNF, HALLMARKS, LARK, Searched, find_tool
from grammar_core.syntax.tree import Tree

_ANY = re.compile("|".join(HALLMARKS[Searched.BNF_RULES].values()), re.M)
_ABNF = re.compile(r"%[xd][0-9A-Fa-f]+(?:[-.\s]|$)|^\s*; *\w| = .* / .*|\s\d?\*\d?[(A-Za-z]", re.M)


@derived
def other_tool_of(tree: Tree) -> str:
    """The tool that the text is for. It is empty if there is none, or if a comment says how to read the text."""
    text = tree.text
    rules = lexicon.without_asides(text) if _ANY.search(text) and not asked_notations(text) else ""
    return find_tool(Searched.BNF_RULES, rules)[0]


def message_about(tool: str) -> str:
    if tool == LARK:
        return "This looks like a grammar for Lark, so it is not checked. Name it `.lark`, or set its dialect."
    subject = "ABNF (RFC 5234)" if tool == ABNF else f"a grammar for {tool}"
    return f"This looks like {subject}, which gramlens does not read, so it is not checked."


def is_abnf(text: str) -> bool:
    return len({found[0].strip()[:1] for found in _ABNF.finditer(text)}) > 1 or bool(re.search(r"%[xd]\d", text))
