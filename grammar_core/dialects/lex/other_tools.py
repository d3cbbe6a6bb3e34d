"""Tells the other files that end in `.l`, `.ll` or `.flex` from broken flex."""

import re

from grammar_core.base.edits import Span
from grammar_core.diagnostics.codes import Code
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.syntax.diagnostics import other_tool_note

_WITHOUT_SECTIONS = (
    (
        "LLVM IR",
        r"^(?:; ModuleID|source_filename|target (?:triple|datalayout)|define .*@|declare .*@|[@%][\w.]+ = |; RUN)",
    ),
    ("Lisp", r"\A(?:\s*[;#][^\r\n]*)*+\s*\(|^\((?:de|set|load|in-package)"),
    ("a manual page", r"^\.(?:TH|SH|Dd)\b"),
    ("an assembler's test", r"^\.\*:|^#\.\.\."),
)
_WITH_SECTIONS = (
    ("JFlex", r"^%(?:class|unicode|cup|public|standalone|implements|function|eofval|line\b|type +\w)"),
    ("RE/flex", r"^%(?:class\b|init\b|include\b|option\b.*[ \t](?:unicode|freespace|namespace=|lexer=)|o +[a-z])"),
    ("GPLEX", r"^%(?:namespace|using|scannertype)\b"),
    ("ML-Lex", r"^%(?:structure|header|full|reject|count)\b|^type lexresult"),
    ("Jison", r"^%options .*\b(?:flex|ranges|backtrack_lexer|easy_keyword_rules|xregexp)\b|^%lex\b|^/lex\b"),
    ("golex", r"^%yy[cntb]\b"),
    ("a preprocessor", r"^(?:m4_|dnl\b|ifdef\(|define\(|include\(|%(?:if|include)\b|@\w+@)"),
)


def note_on_other_tool(text: str, faults: list[Diagnostic[Span]]) -> Diagnostic[Span] | None:
    is_broken = any(fault.code in (Code.SYNTAX_ERROR, Code.BAD_DECLARATION) for fault in faults)
    if not is_broken and not ("\n%class " in text and "%option" not in text and "#include" not in text):
        return None
    has_sections = re.search(r"(?:^|\r)%%", text, re.M)
    for tool, sign in _WITH_SECTIONS if has_sections else _WITHOUT_SECTIONS:
        if re.search(sign, text[:200_000], re.M):
            return other_tool_note(text, f"This looks like a file for {tool}, not for flex, so it is not checked.")
    if not has_sections and len(faults) > 2 and "%{" not in text and "%option" not in text:
        return other_tool_note(text, "This has no `%%` and does not look like flex, so it is not checked.")
    return None
