"""`gramlens coverage` beside running the same inputs with nothing counted, in processor time and at two sizes."""

import sys
from pathlib import Path

from benchmarks import antlr_inputs, lark_inputs
from benchmarks.large_inputs import program, records
from benchmarks.peers import shown, table
from benchmarks.usage import usage_of

_BISON = """%token IF ELSE ID NUMBER
%nonassoc ')'
%nonassoc ELSE
%left '+' '-'
%left '*' '/'
%nonassoc '('
%%
top: %empty | top statement ;
statement: IF '(' sum ')' statement | IF '(' sum ')' statement ELSE statement | '{' top '}' | ID '=' sum ';' | sum ';' ;
sum: sum '(' sum ')' | '-' sum | sum '*' sum | sum '/' sum | sum '+' sum | sum '-' sum | '(' sum ')' | ID | NUMBER ;
"""
_FLEX = r"""%%
"if"  return IF;
"else"  return ELSE;
[a-z]+  return ID;
[0-9]+  return NUMBER;
"/*"[^*]*"*/"|[ \n]+  ;
.  return yytext[0];
"""
_LALR = "// gramlens: method=lalr\n"
_RUNS = (
    ("ANTLR, JSON", {"Json.g4": antlr_inputs.JSON}, records, 10),
    ("ANTLR, statements", {"Statements.g4": antlr_inputs.STATEMENTS}, program, 10),
    ("Lark LALR(1), JSON", {"json.lark": _LALR + lark_inputs.JSON}, records, 10),
    ("Lark LALR(1), statements", {"statements.lark": _LALR + lark_inputs.STATEMENTS}, program, 10),
    ("Lark Earley, JSON", {"earley.lark": lark_inputs.JSON}, records, 1),
    ("Bison and flex, statements", {"statements.y": _BISON, "statements.l": _FLEX}, program, 10),
)
_FILE_SIZE, _ROUNDS = 4_000, 3


def measure(folder: Path) -> None:
    rows = []
    for name, files, generate, fewest in _RUNS:
        for file, text in files.items():
            (folder / file).write_text(text, "utf-8")
        for count in (fewest, 10 * fewest):
            inputs = [folder / f"input{number}.txt" for number in range(count)]
            for path in inputs:
                path.write_text(generate(_FILE_SIZE), "utf-8")
            peer, arguments = (sys.executable, "-m", "benchmarks.coverage_peer"), (folder / next(iter(files)), *inputs)
            pairs = [[usage_of(*peer, mode, *arguments) for mode in ("coverage", "plain")] for _ in range(_ROUNDS)]
            counted, plain = map(min, zip(*pairs, strict=True))
            cells = [f"{shown(each.seconds)}, {each.megabytes:.0f} MB" for each in (counted, plain)]
            rows.append([name, f"{count} of 4 KB", *cells, f"{counted.seconds / plain.seconds:.2f}"])
    table("Coverage", ["Grammar", "Inputs", "`coverage --no-examples`", "Running them", "Ratio of times"], rows)
