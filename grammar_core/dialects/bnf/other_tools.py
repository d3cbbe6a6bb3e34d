"""Knows the files of tools that share an extension with textbook grammars."""

import re
from functools import lru_cache

from grammar_core.dialects.bnf import signs
from grammar_core.dialects.bnf.notation import asked_notations

_HALLMARKS = {
    "Lezer": r"^[ \t]*@(?:top +\w+[^\r\n{]*|(?:tokens|skip|precedence) *)\{",
    "Grammar-Kit": r"^[ \t{]*(?:parserClass|psiPackage|elementTypeHolderClass)[ \t]*="
    r"|\{\s*(?:pin|recoverWhile)(?:\(.*\))? *="
    r"|\A\s*\{\s*tokens *= *\[|^private \w+ *::=(?s:.*?)^private \w+ *::=",
    "TatSu": r"^@@\w+ *::|^\w+::\w+\s*=|^\w+\s*=\s[^;]{0,500}?\s@\+?:[\w('\"{]",
    "LBNF": r"^[ \t]*(?:[A-Z]\w+|_) *\. +\[?[A-Z]\w*\]? *::=[^;]{0,500};"
    r"|^(?:coercions [A-Z]\w* \d+|entrypoints [A-Z][\w, ]*) *;",
    "pegen": r"^\w+\[[\w.*\[\], ]+\](?: *\(memo\))?:\s|^@(?:class|subheader|header|trailer)\s|^\w+ \(memo\):",
    "Lark": r"^[ \t]*%(?:import +[\w.]+\.\w|import +\w+ *\(|ignore\s)|^[ \t]*\?[a-z_]\w* *:\s",
}
_ANY = re.compile("|".join(_HALLMARKS.values()), re.M)
_ABNF = re.compile(r"%[xd][0-9A-Fa-f]+(?:[-.\s]|$)|^\s*; *\w| = .* / .*|\s\d?\*\d?[(A-Za-z]", re.M)


@lru_cache(maxsize=1)  # the reader and two doubts ask about each version
def other_tool_of(text: str) -> str:
    """Empty if the text is for none, or if a comment says how to read it."""
    rules = signs.without_asides(text) if _ANY.search(text) and not asked_notations(text) else ""
    return next((tool for tool, hallmark in _HALLMARKS.items() if re.search(hallmark, rules, re.M)), "")


def message_about(tool: str) -> str:
    if tool == "Lark":
        return "This looks like a grammar for Lark, so it is not checked. Name it `.lark`, or set its dialect."
    return f"This looks like a grammar for {tool}, which gramlens does not read, so it is not checked."


def is_abnf(text: str) -> bool:
    return len({found[0].strip()[:1] for found in _ABNF.finditer(text)}) > 1 or bool(re.search(r"%[xd]\d", text))
