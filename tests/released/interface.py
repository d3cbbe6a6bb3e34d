"""Prints, as JSON, what a program can rely on in the installed gramlens. Each `format-N.json` has it for a release.

At a release, put files that use what it added in `stored/format-N`, and then run
`PYTHONPATH=tests .venv/bin/python tests/released/interface.py > tests/released/format-N.json`.
"""

import argparse
import inspect
import json
import re
import subprocess
import sysconfig
import tempfile
from itertools import takewhile
from pathlib import Path

import grammar_core
from gramlens.cli.main import COMMANDS, command_parser
from support.command import run_in_process

ROOT = Path(grammar_core.__file__).parents[1]
GRAMLENS = Path(sysconfig.get_path("scripts"), "gramlens")
STORED = Path(__file__).parent / "stored"
FILES = {
    "g.y": "%%\ne: e '+' e | 'n' ;\n",
    "g.grammar": "%left +\nE → E + E | n\n",
    "ll.grammar": "S → a S | a\n",
    "s.lexspec": "WORD → [a-z]+\n",
    "left.y": "%left '+'\n%%\ne: e '+' e | 'n' ;\n",
    "t.lexspec": "WORD → [a-y]+\n",
    "nfa.table": "a b\n→ p {p,q} p\n* q - -\n",
}
JSON_CALLS = (
    "check g.y",
    "check ll.grammar",
    "sets g.y",
    "explain g.y",
    "fix g.y",
    "format --check g.y",
    "table g.y",
    "table g.grammar --method operator",
    "parse g.grammar n",
    "sentences g.y",
    "scan s.lexspec word",
    "regex a*",
    "regex a* aa",
    "automaton nfa.table",
    "automaton nfa.table ba",
    "check absent.y",
    "diff g.y left.y",
    "diff s.lexspec t.lexspec",
    "fix ll.grammar --apply left-factor --steps",
    "parse g.grammar n+",
    "scan s.lexspec --dfa",
    "scan s.lexspec word! --steps",
    "sets ll.grammar --steps --terminals",
    "table g.y --items",
    "table ll.grammar",
)


def gramlens(*words, cwd=ROOT):
    return run_in_process(*words, cwd=cwd).stdout


def api():
    for name in grammar_core.__all__:
        thing = vars(grammar_core)[name]
        yield name
        if inspect.isclass(thing) and issubclass(thing, tuple):
            yield f"{name}{thing._fields}"  # a program may unpack it, so it cannot grow
        elif inspect.isfunction(thing):
            for place, each in enumerate(inspect.signature(thing).parameters.values()):
                where = "keyword" if each.kind is each.KEYWORD_ONLY else place
                yield f"{name}: {where} {each.replace(annotation=each.empty)}"


def command_line():
    for command in COMMANDS:
        yield command
        for action in command_parser(command)._actions:
            for flag in action.option_strings or [action.metavar or action.dest]:
                yield f"{command} {flag}" + (" (no value)" if action.nargs == 0 else "")
                yield from (f"{command} {flag} {choice}" for choice in action.choices or ())
                if action.default not in (None, False, argparse.SUPPRESS, [], ""):
                    yield f"{command} {flag} is by default {action.default}"


def shape(value, path):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from shape(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from shape(inner, f"{path}[]")
    else:
        yield f"{path} is {type(value).__name__}"


def json_fields():
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text, "utf-8")
        for call in JSON_CALLS:
            yield from shape(json.loads(gramlens(*call.split(), "--format=json", cwd=folder)), f"{call}: ")


def protocol():
    body = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}})
    with subprocess.Popen([GRAMLENS, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
        server.stdin.flush()
        headers = b"".join(takewhile(bytes.strip, server.stdout))
        answer = json.loads(server.stdout.read(int(re.search(rb"Content-Length: (\d+)", headers)[1])))
    capabilities = answer["result"]["capabilities"]
    return [*capabilities, *capabilities["executeCommandProvider"]["commands"]]


def extension():
    contributed = json.loads((ROOT / "vscode-extension/package.json").read_text("utf-8"))["contributes"]
    yield from (f"command {each['command']}" for each in contributed["commands"])
    yield from (f"language {each['id']}" for each in contributed["languages"])
    yield from (f"setting {name}" for name in contributed["configuration"]["properties"])


def stored_meanings(folder):
    """How each stored file is read. A key of `gramlens.toml` that is not known is complained of."""
    for file in sorted(folder.glob("*.grammar")):
        sets = json.loads(gramlens("sets", file.name, "--format=json", cwd=folder))
        yield f"{file.name}: {json.dumps(sets, ensure_ascii=False)}"
    for file in sorted(folder.glob("*.lexspec")):
        tokens = json.loads(gramlens("scan", file.name, "if x1 <= 42", "--format=json", cwd=folder))["tokens"]
        yield f"{file.name}: {[(each['rule'], each['text']) for each in tokens]}"
    for file in sorted(folder.glob("*.table")):
        table = json.loads(gramlens("automaton", file.name, "--format=json", cwd=folder))["table"]
        yield f"{file.name}: {[table[part] for part in ('names', 'starts', 'accepting', 'moves')]}"
    for file in json.loads(gramlens("check", ".", "--format=json", cwd=folder))["files"]:
        serious = {each["code"] for each in file["diagnostics"] if each["severity"] in ("error", "warning")}
        yield f"{file['path']}: {json.dumps(file['methods'])} {sorted(serious)}"


def interface():
    parts = {
        "Python API": api(),
        "command line": command_line(),
        "JSON": json_fields(),
        "codes and fixes": re.findall(r"^  ([a-z0-9-]+)", gramlens("help"), re.M),
        "protocol": protocol(),
        "VS Code": extension(),
        "stored files": [fact for folder in STORED.iterdir() for fact in stored_meanings(folder)],
    }
    return {name: sorted(set(facts)) for name, facts in parts.items()}


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1, ensure_ascii=False))
