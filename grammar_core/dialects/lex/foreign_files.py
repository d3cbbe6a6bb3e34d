"""Tells the other files that end in `.l`, `.ll` or `.flex` from broken flex."""

import re

from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.other_tools import Searched, find_tool, other_tool_note
from grammar_core.model.codes import Code


def note_on_other_tool(text: str, faults: list[Diagnostic]) -> Diagnostic | None:
    is_broken = any(fault.code in (Code.SYNTAX_ERROR, Code.BAD_DECLARATION) for fault in faults)
    if not is_broken and not ("\n%class " in text and "%option" not in text and "#include" not in text):
        return None
    has_sections = re.search(r"(?:^|\r)%%", text, re.M)
    tool, _ = find_tool(Searched.LEX_WITH_SECTIONS if has_sections else Searched.LEX_WITHOUT_SECTIONS, text[:200_000])
    if tool:
        return other_tool_note(text, tool, f"This looks like a file for {tool}, not for flex, so it is not checked.")
    if not has_sections and len(faults) > 2 and "%{" not in text and "%option" not in text:
        return other_tool_note(text, "", "This has no `%%` and does not look like flex, so it is not checked.")
    return None
