"""The options of a flex file that may change its tokens in a way that its automaton does not show."""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.dialects.lex.scanner_code.sections import Sections
from grammar_core.model.chars import BYTES
from grammar_core.model.scanner_code import Passage

_IN_THE_AUTOMATON = ("case-insensitive", "default", "8bit")
_HARMLESS = frozenset(
    """align backup debug ecs fast full header header-file input interactive line meta-ecs outfile perf-report read
    stack stdout unistd unput verbose warn yy_pop_state yy_push_state yy_top_state yy_scan_buffer yy_scan_bytes
    yy_scan_string""".split()  # noqa: SIM905
)
"""These options choose the tables, the reports, the names of files, or which functions are left out."""


def options_of(sections: Sections, counts_lines: bool) -> Iterator[Passage]:
    """Sorts the options by name. `counts_lines` is whether code that is not followed may read `yylineno`."""
    switches, settings = sections.switches, {}
    for name, word in switches.places.items():
        text = f"%option {name} {switches.arguments.get(name, switches.is_on(name))}"
        settings[name] = Passage(text, f"the option {code(word.node.name)}", sections.line_at(word.span.start))
    if switches.alphabet != BYTES:
        yield settings.get("8bit", settings.get(switches.large_tables, Passage("", "", 0)))._replace(text="7 bits")
    for name, passage in sorted(settings.items()):
        if name not in _HARMLESS and name not in _IN_THE_AUTOMATON and not name.startswith(("yyget_", "yyset_")):
            yield passage._replace(is_harmless=name == "yylineno" and not counts_lines)
