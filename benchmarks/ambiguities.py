"""A whole `gramlens check` of an ANTLR grammar, with its search for ambiguities, beside ANTLR's own run on the file."""

import json
import re
import shutil
import subprocess
from pathlib import Path

from benchmarks import peers
from benchmarks.large_inputs import TOOLS
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS

_STATEMENTS = 200


def measure(files: list[Path], folder: Path) -> None:
    rows = []
    for file in files or [_generated(folder)]:
        generate: list[str | Path] = [TOOLS / "antlr4", "-Xexact-output-dir", "-o", folder, "-lib", folder]
        for other in file.parent.glob("*.g4"):
            shutil.copy(other, folder)
        if lexer := lexer_of(file):
            subprocess.run([*generate, lexer], capture_output=True, check=True)
        peer, taken = peers.seconds(*generate, file), peers.seconds(GRAMLENS, "check", file)
        answer = json.loads(subprocess.run([GRAMLENS, "check", "--format=json", file], capture_output=True).stdout)
        severities = [found["severity"] for found in answer["files"][0]["diagnostics"] if found["code"] == "ambiguity"]
        counts = severities.count("information"), severities.count("hint")
        rows.append([file.name, *map(str, counts), shown(taken), shown(peer), f"{taken / peer:.2f}"])
    peers.table("Ambiguities", ["Grammar", "Notes", "Hints", "`check`", "ANTLR", "Ratio"], rows)


def _generated(folder: Path) -> Path:
    """Each statement ends with an expression, and some can begin as one goes on."""
    names = [f"statement{number}" for number in range(_STATEMENTS)]
    rules = [f"{name} : '{name}' (NAME '=')? sum (',' sum)* ','? ;" for name in names]
    lines = ["grammar Generated;", f"file : ({' | '.join(names)} | sum)* EOF ;", *rules]
    lines += ["sum : '-' sum | sum ('+' | '-') sum | '(' sum ')' | NAME ;", "NAME : [a-z]+ ;", "GAP : ' ' -> skip ;"]
    file = folder / "source" / "Generated.g4"
    file.parent.mkdir()
    file.write_text("\n".join(lines), "utf-8")
    return file


def lexer_of(grammar: Path) -> Path | None:
    """The file beside a parser grammar that its `tokenVocab` names."""
    named = re.search(r"\btokenVocab\s*=\s*'?(\w+)", grammar.read_text("utf-8", "replace"))
    return lexer if named and (lexer := grammar.with_name(f"{named[1]}.g4")).exists() else None
