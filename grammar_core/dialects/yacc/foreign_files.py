"""Tells the `.y` files of other tools from broken Yacc."""

import posixpath
import re

from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end, line_start
from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.other_tools import M4, PREPROCESSOR, OtherTool, Searched, find_tool, other_tool_note
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Tree

_ON_A_FRAGMENTS_LINE = re.compile(r"^[ \t]*\w+\(|^[ \t]*dnl\b", re.M)
_CONDITIONAL = re.compile(r"[ \t]*#[ \t]*(?:(?P<opens>if|ifdef|ifndef)|elif|else|(?P<closes>endif))\b")
_FAULTS_LOOKED_AT = 20
_LONGEST_LINE = 500
_MOST_STRAY_CONDITIONALS = 2
_FEWEST_RULES_OF_A_FRAGMENT = 20


def note_on_other_tool(tree: Tree, faults: list[Diagnostic], context: ReadContext) -> Diagnostic | None:
    """The one note that stands for all `faults`, if the file has the hallmark of another tool."""
    text = tree.text
    starts = [fault.place.start for fault in faults[:_FAULTS_LOOKED_AT]]
    spans = [Span(line_start(text, start), line_end(text, start)) for start in starts]
    lines = "\n".join(text[start:end][:_LONGEST_LINE] for start, end in spans)
    bare = _without_sound_parts(tree)
    bare_lines = "\n".join(bare[start:end][:_LONGEST_LINE] for start, end in spans)
    for searched, excerpt in (
        (Searched.YACC_START, text),
        (Searched.YACC_BROKEN_BLOCKS, re.sub(r"\n\s+", "\n", bare)[:200_000]),
        (Searched.YACC_FAULTY_LINES, bare_lines),
        (Searched.YACC_FAULTY_CODE, lines),
    ):
        tool, hallmark = find_tool(searched, excerpt)
        if tool:
            return _note(text, tool, hallmark.strip().splitlines()[0])
    if not re.search(r"^[ \t]*%%", text, re.M) and (evidence := _evidence_of_a_fragment(tree, lines, context)):
        message = f"This looks like a part of a grammar for m4, so it is not checked. {evidence}"
        return other_tool_note(text, M4, message)
    conditional = next((span for span in spans if _CONDITIONAL.match(text, *span)), None)
    return conditional and _note_on_conditional(tree, conditional, context)


def _note(text: str, tool: str, evidence: str) -> Diagnostic:
    message = f"This looks like a file for {tool}, not for Yacc or Bison, so it is not checked."
    return other_tool_note(text, tool, f"{message} It has {code(evidence, 30)}.")


def _without_sound_parts(tree: Tree) -> str:
    """The text with blanks for all that Yacc can read. Code and comments may look like any notation."""
    parts = []
    for block in tree.blocks:
        if not block.problems or block.node.kind is Kind.CODE:
            parts.append(_blanked(block.text))
            continue
        actions = [node for node in block.node.walk() if node.kind in (Kind.ACTION, Kind.MID_RULE)]
        offset = 0
        for node in sorted([*actions, *block.comments], key=lambda node: node.start):
            start, end = max(node.start + 1, offset), node.end - 1
            if start < end:
                parts += [block.text[offset:start], _blanked(block.text[start:end])]
                offset = end
        parts.append(block.text[offset:])
    return "".join(parts)


def _blanked(text: str) -> str:
    return "\n".join(" " * len(line) for line in text.split("\n"))


def _evidence_of_a_fragment(tree: Tree, faulty_lines: str, context: ReadContext) -> str | None:
    if macro := _ON_A_FRAGMENTS_LINE.search(faulty_lines):
        return f"It has {code(macro[0].strip(), 30)}, and no `%%`."
    kinds = [block.node.kind for block in tree.blocks]
    if kinds.count(Kind.RULE) >= _FEWEST_RULES_OF_A_FRAGMENT and {Kind.DECLARATION, Kind.CODE}.isdisjoint(kinds):
        return "It has many rules, but no declarations and no `%%`, so Bison refuses it alone."
    own, resolver = posixpath.basename(context.file_name.replace("\\", "/")), context.resolver
    inclusion = re.compile(rf"include\(\W?(?:[^()\s]*/)?{re.escape(own)}\b")
    neighbours = [name for name in resolver.names() if name != own and re.search(r"\.(?:y\w*|m4)\b", name)]
    for name in neighbours:
        if isinstance(other := resolver.text(resolver.beside(name)), str) and inclusion.search(other):
            return f"{code(name)} includes it."
    return None


def _note_on_conditional(tree: Tree, line: Span, context: ReadContext) -> Diagnostic | None:
    """A `#if` among the rules. Many of them mean that a preprocessor runs first, and one or two a likely mistake."""
    text = tree.text
    hashes = [
        base + node.start
        for base, block in tree.placed()
        if block.problems
        for node in block.node.walk()
        if node.kind is Kind.ERROR and node.name == "#"
    ]
    directives = [directive for start in hashes if (directive := _CONDITIONAL.match(text, start))]
    opened, closed = (sum(bool(directive[group]) for directive in directives) for group in ("opens", "closes"))
    written = text[slice(*line)].strip()
    if opened > _MOST_STRAY_CONDITIONALS:
        return _note(text, PREPROCESSOR, written)
    if context.generator or opened != closed:
        return None
    message = f"Bison refuses {code(written, 30)} outside code, and nothing else is checked while it is there."
    message += "\nIf a preprocessor runs first, check its output, and put `gramlens: ignore-file[other-tool]` here."
    return Diagnostic(Code.OTHER_TOOL, Severity.WARNING, OtherTool(PREPROCESSOR, message), line, refused_by="Bison")
