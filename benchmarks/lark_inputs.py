"""`gramlens parse` on large inputs, beside Lark itself with the same grammar and parser."""

import sys
from pathlib import Path

from benchmarks.large_inputs import compared, print_rows, program, records

JSON = r"""?start: value
?value: object | array | ESCAPED_STRING | SIGNED_NUMBER | "true" -> true | "false" -> false | "null" -> null
object: "{" [pair ("," pair)*] "}"
array: "[" [value ("," value)*] "]"
pair: ESCAPED_STRING ":" value
%import common (ESCAPED_STRING, SIGNED_NUMBER, WS)
%ignore WS
"""
STATEMENTS = r"""start: statement*
statement: "if" "(" sum ")" statement ["else" statement] | "{" statement* "}" | CNAME "=" sum ";" | sum ";"
?sum: product | sum "+" product -> add | sum "-" product -> subtract
?product: factor | product "*" factor -> multiply | product "/" factor -> divide
?factor: atom | "-" factor -> negate
?atom: CNAME | INT | "(" sum ")" | atom "(" sum ")" -> call
%import common (CNAME, INT, WS, C_COMMENT)
%ignore WS
%ignore C_COMMENT
"""
_RUNS = (
    ("JSON, LALR(1)", JSON, "lalr", records, (100_000, 1_000_000)),
    ("Statements, LALR(1)", STATEMENTS, "lalr", program, (100_000, 1_000_000)),
    ("JSON, Earley", JSON, "earley", records, (100_000,)),
)


def measure(folder: Path) -> None:
    rows: list[list[str]] = []
    file = folder / "grammar.lark"
    for name, grammar, parser, generate, sizes in _RUNS:
        comment = "// gramlens: method=lalr\n" if parser == "lalr" else ""
        file.write_text(comment + grammar, "utf-8")
        rows += compared(name, file, generate, sizes, [sys.executable, "-m", "benchmarks.lark_peer", file, parser])
    print_rows("Lark inputs", "Lark", rows)
