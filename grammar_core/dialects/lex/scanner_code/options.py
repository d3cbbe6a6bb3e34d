"""The options of a flex file that may change its tokens in a way that its automaton does not show."""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.dialects.lex.lowering import ScannerFacts
from grammar_core.dialects.lex.options import WITH_VALUE, without_no
from grammar_core.dialects.lex.scanner_code.sections import Sections
from grammar_core.model.chars import BYTES
from grammar_core.model.scanner_code import Passage
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source

_IN_THE_AUTOMATON = ("case-insensitive", "default", "8bit")
_HARMLESS = frozenset(
    """align backup debug ecs fast full header header-file input interactive line meta-ecs outfile perf-report read
    stack stdout unistd unput verbose warn yy_pop_state yy_push_state yy_top_state yy_scan_buffer yy_scan_bytes
    yy_scan_string""".split()  # noqa: SIM905
)
"""They choose the tables, the reports, the names of files, or which functions are left out."""


def options_of(source: Source, sections: Sections, counts_lines: bool) -> Iterator[Passage]:
    """In the order of their names. `counts_lines` is whether code that is not followed may read `yylineno`."""
    assert isinstance(source.meaning, ScannerFacts)
    switches, settings = source.meaning.switches, {}
    for name, (base, word) in switches.places.items():
        line = sections.line_of(source.tree.index_at(base + word.start), word)
        settings[name] = Passage(f"%option {name} {switches.is_on(name)}", f"the option {code(word.name)}", line)
    if switches.alphabet != BYTES:
        yield settings.get("8bit", settings.get(switches.large_tables, Passage("", "", 0)))._replace(text="7 bits")
    for index, block in enumerate(source.tree.blocks):
        words = block.node.children if block.node.name == "%option" else ()
        for word, value in zip(words, words[2:], strict=False):
            if value.kind is Kind.LITERAL and (name := without_no(word.name)) in WITH_VALUE:
                title = f"the option {code(word.name)}"
                settings[name] = Passage(f"%option {name} {value.name}", title, sections.line_of(index, word))
    for name, passage in sorted(settings.items()):
        if name not in _HARMLESS and name not in _IN_THE_AUTOMATON and not name.startswith(("yyget_", "yyset_")):
            yield passage._replace(is_harmless=name == "yylineno" and not counts_lines)
