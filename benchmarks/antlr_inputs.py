"""`gramlens parse` on large inputs, beside the Python parser that ANTLR generates from the same grammar."""

import subprocess
import sys
from pathlib import Path

from benchmarks.large_inputs import TOOLS, compared, print_rows, program, records

JSON = r"""grammar Json;
top : value EOF ;
value : '{' (pair (',' pair)*)? '}' | '[' (value (',' value)*)? ']' | STRING | NUMBER | 'true' | 'false' | 'null' ;
pair : STRING ':' value ;
STRING : '"' ('\\' . | ~["\\])* '"' ;
NUMBER : '-'? [0-9]+ ('.' [0-9]+)? ;
WS : [ \n]+ -> skip ;
"""
STATEMENTS = r"""grammar Statements;
top : statement* EOF ;
statement : 'if' '(' sum ')' statement ('else' statement)? | '{' statement* '}' | ID '=' sum ';' | sum ';' ;
sum : sum '(' sum ')' | '-' sum | sum ('*' | '/') sum | sum ('+' | '-') sum | '(' sum ')' | ID | NUMBER ;
ID : [a-z]+ ;
NUMBER : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> skip ;
WS : [ \n]+ -> skip ;
"""
_GRAMMARS = {"Json": (JSON, records), "Statements": (STATEMENTS, program)}


def measure(folder: Path) -> None:
    rows: list[list[str]] = []
    for name, (grammar, generate) in _GRAMMARS.items():
        file = folder / f"{name}.g4"
        file.write_text(grammar, "utf-8")
        subprocess.run([TOOLS / "antlr4", "-Dlanguage=Python3", "-no-listener", file], check=True)
        peer: list[str | Path] = [sys.executable, "-m", "benchmarks.antlr_peer", folder, name]
        rows += compared(name, file, generate, (100_000, 1_000_000), peer)
    print_rows("ANTLR inputs", "ANTLR's Python parser", rows)
