"""Cuts the lines of a table into cells: at bars, commas, semicolons, tabs or blanks."""

import re
from collections import Counter
from typing import NamedTuple

from grammar_core.base.lines import LINE_END

START_MARK, FINAL_MARK, BOTH_MARKS = r"-+>|=>|[→⇒⟶➔➜>]", r"<-+(?!>)|[*∗⋆★←]", r"<-+>|↔"
MARKS = rf"(?:(?:{BOTH_MARKS}|{START_MARK}|{FINAL_MARK})\s*)*+"

_NO_ROW = re.compile(r"\s*(?:(?:#|//|```|\\begin|\\end).*|(?=.*[-=─━═])[-=+:|\s\u2500-\u257f]*)?")
_BARS = str.maketrans(dict.fromkeys("│┃║‖｜", "|"))
_GROUPED = r"""\{[^{}]*+\}|\[[^\[\]]*+\]|"[^"]*+\""""
_WORD = re.compile(rf"(?:{_GROUPED}|\s*+,\s*+|\S)++")
_MARKED_WORD = re.compile(rf"\s*{MARKS}{_WORD.pattern}")
_FIRST_CELL = re.compile(rf"{MARKS}(?:{_WORD.pattern})?")
_CORNER = re.compile(r"(?i:.*(?:states?|delta)\b.*|present|current|inputs?|symbols?)|[δΔ𝛿Q].*[(\\/].*|[δΔ𝛿Qq]")
_WRAPPED = re.compile(r"""\*\*([^*]+)\*\*|`([^`]+)`|^"(.*)"$""")
_MATH = re.compile(r"\$([^$|]+)\$")
_LATEX_SYMBOLS = {"rightarrow": "→", "to": "→", "Rightarrow": "→", "leftarrow": "←", "leftrightarrow": "↔", "ast": "*"}
_LATEX_SYMBOLS |= {"star": "*", "emptyset": "∅", "varnothing": "∅", "phi": "∅", "delta": "δ", "backslash": "\\"}
_LATEX_SYMBOLS |= {"epsilon": "ε", "varepsilon": "ε", "lambda": "λ", "dots": "…", "ldots": "…", "hline": ""}
_LATEX_COMMAND = re.compile(rf"\\({'|'.join(_LATEX_SYMBOLS)})(?![A-Za-z])")


class TableLine(NamedTuple):
    number: int
    cells: list[str]


def table_lines(text: str) -> list[TableLine]:
    """The header with only its symbols, and then each row with its state first."""
    if "\\\\" in text and "|" not in re.sub(r"\\begin.*", "", text):
        text = text.replace("&", "|").replace("\\\\", "")  # These separate the columns and the rows of LaTeX.
    numbered = enumerate(map(_without_markup, LINE_END.split(text.translate(_BARS))), 1)
    lines = {number: line for number, line in numbered if not _NO_ROW.fullmatch(line)}
    if len(lines) < 2:
        return [TableLine(number, line.split()) for number, line in lines.items()]
    rows = [[_unwrapped(cell.strip()) for cell in row] for row in _split(list(lines.values()))]
    return [*map(TableLine, lines, rows)]


def _without_markup(line: str) -> str:
    """Markdown's tables often hold LaTeX."""
    line = _LATEX_COMMAND.sub(lambda command: _LATEX_SYMBOLS[command[1]], _MATH.sub(r"\1", line))
    return re.sub(r"^>\s*(?=\|)|</?sub>|\\(?=[*{}])", "", line)


def _split(lines: list[str]) -> list[list[str]]:
    if any("|" in line for line in lines[1:]):
        rows = _at_bars(lines)
        if len(rows[1]) > 2 or len(_WORD.findall(rows[0][-1])) < 2:
            return _delimited(rows)
        # A single bar only separates the states from the rest.
        return _at_blanks([line.replace("|", " ") for line in lines])
    for separator in ",;":
        rows = [_at(separator, line) for line in lines]
        if len(rows[0]) > 1 and len(rows[1]) > 1 and _FIRST_CELL.fullmatch(rows[1][0].strip()):
            return _delimited(rows)
    by_blanks, by_tabs = _at_blanks(lines), [line.split("\t") for line in lines]
    is_even = all(len(row) == len(by_blanks[0]) + 1 for row in by_blanks[1:])
    is_spreadsheet = len(by_tabs[0]) > 1 and all(len(row) == len(by_tabs[0]) for row in by_tabs)
    return _delimited(by_tabs) if is_spreadsheet and not is_even else by_blanks


def _at(separator: str, line: str) -> list[str]:
    """A separator in a set or in quotes belongs to its cell."""
    return re.findall(rf"((?:{_GROUPED}|[^{separator}])*+){separator}", line + separator)


def _at_bars(lines: list[str]) -> list[list[str]]:
    lines = [line.strip() for line in lines]
    if all(line.startswith("|") for line in lines):
        return [line[1:].removesuffix("|").split("|") for line in lines]
    if all("||" in line for line in lines):
        lines = [line.replace("||", "|", 1) for line in lines]
    is_closed = lines[0].endswith("|")
    return [(line.removesuffix("|") if is_closed else line).split("|") for line in lines]


def _delimited(rows: list[list[str]]) -> list[list[str]]:
    header, *body = rows
    if all(len(row) > 1 and re.fullmatch(MARKS, _unwrapped(row[0].strip())) for row in body):
        if len(header) == len(body[0]):
            header = header[1:]
        body = [[_unwrapped(marks.strip()) + _unwrapped(state.strip()), *cells] for marks, state, *cells in body]
    return [_without_corner(header, body), *body]


def _at_blanks(lines: list[str]) -> list[list[str]]:
    header, body = _WORD.findall(lines[0]), []
    for line in lines[1:]:
        state = _MARKED_WORD.match(line)
        body.append([state[0], *_WORD.findall(line, state.end())] if state else [line])
    while len(header) > _usual_width(body) and _CORNER.fullmatch(header[0]):
        header = header[1:]
        if header[0] in ("/", "\\") and len(header) > _usual_width(body):
            header = header[1:]
    return [_without_corner(header, body), *body]


def _without_corner(header: list[str], body: list[list[str]]) -> list[str]:
    """Drops the heading of the states' column. A heading that looks like a symbol stays, even if the rows are short."""
    first = _unwrapped(header[0].strip())
    is_symbol = len(first) == 1 and first.isalnum() and not first.isupper()
    if not first or (_CORNER.fullmatch(first) and len(first) > 1) or first == "δ":
        return header[1:]
    is_extra = len(header) >= _usual_width(body)
    return header[1:] if is_extra and (first == "q" or not is_symbol) else header


def _usual_width(body: list[list[str]]) -> int:
    """The commonest width of a row. The greater width wins a tie, since a cell is more often left out than added."""
    counts = Counter(map(len, body))
    return max(counts, key=lambda width: (counts[width], width))


def _unwrapped(cell: str) -> str:
    """The cell without the quotes of CSV and the markup of Markdown."""
    return _WRAPPED.sub(lambda wrapped: wrapped[wrapped.lastindex or 0], cell)
