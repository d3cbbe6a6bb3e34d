"""`gramlens parse` on large inputs, beside the Python parser that ANTLR generates from the same grammar."""

import json
import resource
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from random import Random

from benchmarks.peers import shown, table

_JSON = r"""grammar Json;
top : value EOF ;
value : '{' (pair (',' pair)*)? '}' | '[' (value (',' value)*)? ']' | STRING | NUMBER | 'true' | 'false' | 'null' ;
pair : STRING ':' value ;
STRING : '"' ('\\' . | ~["\\])* '"' ;
NUMBER : '-'? [0-9]+ ('.' [0-9]+)? ;
WS : [ \n]+ -> skip ;
"""
_STATEMENTS = r"""grammar Statements;
top : statement* EOF ;
statement : 'if' '(' sum ')' statement ('else' statement)? | '{' statement* '}' | ID '=' sum ';' | sum ';' ;
sum : sum '(' sum ')' | '-' sum | sum ('*' | '/') sum | sum ('+' | '-') sum | '(' sum ')' | ID | NUMBER ;
ID : [a-z]+ ;
NUMBER : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> skip ;
WS : [ \n]+ -> skip ;
"""


def _records(size: int) -> str:
    random = Random(1)
    rows = ({"id": n, "name": f"item {n}", "tags": ["a", None, True], "at": random.random()} for n in range(size // 84))
    return json.dumps(list(rows)).replace("e-", "")


def _program(size: int) -> str:
    piece = "if (count - {0}) {{ total = (total + {0}) * -scale(count); }} else report(total / 2); /* step */\n"
    return "".join(piece.format(number) for number in range(size // 98))


_GRAMMARS: dict[str, tuple[str, Callable[[int], str]]] = {
    "Json": (_JSON, _records),
    "Statements": (_STATEMENTS, _program),
}


def _processor_time(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(folder: Path) -> None:
    rows, tools = [], Path(sys.executable).parent
    for name, (grammar, generate) in _GRAMMARS.items():
        file, text = folder / f"{name}.g4", folder / "input.txt"
        file.write_text(grammar, "utf-8")
        subprocess.run([tools / "antlr4", "-Dlanguage=Python3", "-no-listener", file], check=True)
        for size in (100_000, 1_000_000):
            text.write_text(generate(size), "utf-8")
            ours = _processor_time(tools / "gramlens", "parse", file, "--input", text, "--format=json")
            theirs = _processor_time(sys.executable, "-m", "benchmarks.antlr_peer", folder, name, text)
            rows.append(
                [name, f"{text.stat().st_size // 1000:,} KB", shown(ours), shown(theirs), f"{ours / theirs:.2f}"]
            )
    table("ANTLR inputs", ["Grammar", "Input", "`parse`", "ANTLR's Python parser", "Ratio"], rows)
