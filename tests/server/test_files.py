"""Files as people save and paste them, odd terminals, and limits."""

import json
import os
import pty
import resource
import subprocess
import sys
from functools import partial

import pytest

from gramlens.views.plain import without_markup
from support.screens import document
from support.tools import EXAMPLES, tool

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "lone CR": lambda text: text.replace("\n", "\r").encode(),
    "form feeds": lambda text: text.replace("\n\n", "\n\f\n").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
REFUSED_BY_ITS_TOOL = {"byte-order mark": (".y", ".l", ".lark"), "form feeds": (".l",)}


def results(gramlens, folder):
    files = json.loads(gramlens("check", folder, "--format=json", status=1).stdout)["files"]
    return sorted(
        (
            each["dialect"],
            str(each["methods"]),
            [(d["code"], d["line"], d["column"], d["message"]) for d in each["diagnostics"]],
        )
        for each in files
    )


@pytest.mark.parametrize("way", SAVED)
def test_the_examples_give_the_same_however_they_are_saved(gramlens, tmp_path, way):
    (folder := tmp_path / "mes données").mkdir()
    for example in EXAMPLES:
        save = str.encode if example.suffix in REFUSED_BY_ITS_TOOL.get(way, ()) else SAVED[way]
        (folder / (example.stem + example.suffix.upper())).write_bytes(save(example.read_text("utf-8")))
    assert results(gramlens, folder) == results(gramlens, EXAMPLES[0].parent)


@pytest.mark.parametrize(
    "pasted",
    [
        "Grammar 4.2: sums\n\nE\u00a0–>\u00a0T E′\nE′ –> + T E′ ∣ ∈\nT –> id",
        "E → T E’\nE’ → + T E’ | Є\nT → id",
    ],
)
def test_a_pasted_textbook_grammar(pasted):
    assert document(pasted).grammar == document("E → T E'\nE' → + T E' | ε\nT → id").grammar


def test_curly_quotes_and_names_in_any_script():
    assert (
        document("выражение ::= “a” 式\n式 ::= ‘b’").grammar == document("выражение ::= \"a\" 式\n式 ::= 'b'").grammar
    )


@pytest.mark.parametrize("encoding", ["cp1252", "latin-1", "utf-16", "utf-8-sig"])
@pytest.mark.parametrize("command", [("format",), ("fix", "--apply=left-factor", "--write")])
def test_writing_keeps_encoding_line_ends_permissions_and_links(gramlens, tmp_path, encoding, command):
    target, link = tmp_path / "real", tmp_path / "g.y"
    target.write_bytes("/* café */\r\n%%\r\ns:  'a' 'b' | 'a' ;\r\n".encode(encoding))
    target.chmod(0o640)
    link.symlink_to(target)
    gramlens(command[0], "g.y", *command[1:])
    text = target.read_bytes().decode(encoding)
    assert (link.is_symlink(), target.stat().st_mode & 0o777, text.encode(encoding)) == (
        True,
        0o640,
        target.read_bytes(),
    )
    assert text.startswith("/* café */\r\n")
    assert "s:  'a' 'b'" not in text
    assert text.count("\n") == text.count("\r\n")


@pytest.mark.parametrize(("content", "said"), [(b"\x7fELF\0\0\1" * 9, "not a text file"), (None, "No such file")])
@pytest.mark.parametrize("command", ["check", "sets", "format", "report", "table"])
def test_an_unusable_file_gets_one_line(gramlens, tmp_path, content, said, command):
    if content:
        (tmp_path / "g.y").write_bytes(content)
    (line,) = gramlens(command, "g.y", status=2).stderr.splitlines()
    assert said in line


def test_an_empty_file_is_refused_only_where_it_is_named_and_must_build(gramlens, tmp_path):
    (tmp_path / "s.l").write_text(" \n")
    for command in ("check", "sets", "report", "table"):
        assert gramlens(command, "s.l", status=2).stderr == "gramlens: s.l: the file is empty\n"
    assert gramlens("check", ".").stdout == "s.l: empty, so not checked\n"
    assert gramlens("check", "--allow-empty", "s.l").stdout == "s.l: empty, so not checked\n"
    gramlens("format", "s.l")
    assert (tmp_path / "s.l").read_text() == " \n"


@pytest.mark.parametrize("text", ["\n", "%token_type {int}\nprogram ::= expr(A). { use(A); }\n"])
def test_format_as_a_filter_gives_back_what_it_leaves_alone(gramlens, text):
    assert gramlens("format", "-", "--dialect=yacc", input=text).stdout == text


@pytest.mark.parametrize("size", ["100_000_000_000", "9_223_372_036_854_775_807"])
def test_a_file_size_beyond_any_memory(gramlens_process, tmp_path, size):
    (tmp_path / "gramlens.toml").write_text(f"limits.file-size = {size}")
    (tmp_path / "g.grammar").write_text("S -> a")
    assert "no conflicts" in gramlens_process("check", "g.grammar", preexec_fn=capped).stdout
    assert "Accepted" in gramlens_process("parse", "g.grammar", "--input", "-", input="a", preexec_fn=capped).stdout


def test_standard_input_an_ascii_terminal_and_a_closed_pipe(gramlens_process, tmp_path):
    ascii_ = {"PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    assert "E -> E + x" in gramlens_process("check", "-", input="E → E + x | x", env=ascii_, status=1).stdout
    (tmp_path / "g.grammar").write_text("S → " + " | ".join(f"w{each} S" for each in range(300)) + " | x", "utf-8")
    done = subprocess.run(
        f"{tool('gramlens')} table g.grammar --items | head -1", shell=True, cwd=tmp_path, capture_output=True
    )
    assert (done.stdout, done.stderr) == (b"LR(1) item sets\n", b"")


@pytest.mark.parametrize("no_color", ["", "1"])
def test_colour_on_a_terminal_unless_it_is_not_wanted(no_color):
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run([tool("gramlens"), "check", "-"], input=b"E -> E x | x", stdout=theirs, env=environment)
    assert (b"\x1b[" in os.read(ours, 10_000)) == (not no_color)


def capped(memory=1_500_000_000):
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    resource.setrlimit(resource.RLIMIT_CPU, (40, 40))


WIDE = (
    "S → "
    + " | ".join(f"A{i}" for i in range(16))
    + "\n"
    + "".join(
        f"A{i} → " + " | ".join([*(f"t{j} A{i}" for j in range(16) if j != i), f"t{i}"]) + "\n" for i in range(16)
    )
)
DOUBLING = "".join(f"d{i} {{d{i + 1}}}{{d{i + 1}}}\n" for i in range(60)) + "d60 a\n%%\n{d0} ;\n"
PAST_A_LIMIT = {
    "file-size": ("g.y", "%%\ns: ;" + " " * 50_000_000),
    "nesting": ("g.ebnf", "a = " + "(" * 50_000 + '"x"' + ")" * 50_000 + ";"),
    "expansion": ("g.lark", 'start: "x" ~ 1000000000\n'),
    "expansion ": ("s.l", DOUBLING),
    "expansion  ": ("g.lark", 'start: X\nX: ((("x" ~ 900) ~ 900) ~ 900) ~ 900\n'),
    "states": ("g.grammar", "# gramlens: method=lalr\n" + WIDE),
    "scanner-states": ("s.l", "%%\n(a|b)*a(a|b){40} ;\n"),
    "scanner-states ": ("s.l", "%%\n" + "abcdefghi ;\n" * 20_000),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_past_a_limit_comes_a_refusal_that_names_its_setting(tmp_path, limit):
    name, text = PAST_A_LIMIT[limit]
    (tmp_path / name).write_text(text, "utf-8")
    done = subprocess.run(
        [tool("gramlens"), "check", name], cwd=tmp_path, preexec_fn=capped, capture_output=True, text=True
    )
    assert f"‘limits.{limit.strip()}’" in done.stdout + without_markup(done.stderr)
    assert "Traceback" not in done.stderr


def test_the_limits_on_searches(gramlens_process, tmp_path):
    (tmp_path / "g.grammar").write_text("S → a S | a S b | c", "utf-8")
    assert (
        "`limits.parse-steps`"
        in gramlens_process("parse", "g.grammar", "a" * 40, "--method=descent", status=2, preexec_fn=capped).stderr
    )
    (tmp_path / "gramlens.toml").write_text("limits.search-steps = 1")
    assert (
        "‘limits.search-steps’"
        in gramlens_process("explain", "g.grammar", "--method=lalr", status=1, preexec_fn=capped).stdout
    )


OPENINGS = {
    "g.y": "%%\ns: ",
    "g.grammar": "S → ",
    "g.ebnf": 's = "x" ',
    "s.l": "%%\na ",
    "t.l": "%%\n",
    "s.lexspec": "A = ",
    "G.g4": "grammar G; s : ",
    "g.lark": "start: ",
}


RUNS = {
    " ": 333_000,
    **dict.fromkeys(["x", "{", '"', "/*", "("], 33_300),
    **dict.fromkeys(["{\n", "'\n", "/* \n", "[", "<", "x ", "\\", "%", "|", "/"], 6_670),
    "a:\n": 3_330,
}
CHECK_EACH_WITHIN_A_CAP = """
import signal, sys
from gramlens.cli.main import run
for name in sys.argv[1:]:
    signal.setitimer(signal.ITIMER_PROF, 4.4)  # seconds of processor time, after which the signal ends the process
    run(["check", "--format=json", name])
"""


@pytest.mark.parametrize("unit", RUNS)
def test_no_input_takes_quadratic_time(tmp_path, unit):
    """Within the cap, there is no time for the square of such a length."""
    for name, opening in OPENINGS.items():
        (tmp_path / name).write_text(opening + unit * RUNS[unit] + ".", "utf-8")
    (tmp_path / "gramlens.toml").write_text('method = "ll1"')
    command = [sys.executable, "-c", CHECK_EACH_WITHIN_A_CAP, *OPENINGS]
    done = subprocess.run(command, cwd=tmp_path, preexec_fn=partial(capped, 250_000_000), capture_output=True)
    checked = [file["path"] for line in done.stdout.splitlines() for file in json.loads(line)["files"]]
    assert (checked, done.stderr) == (list(OPENINGS), b"")


def many(line, count=8000):
    return "".join(line.format(i) for i in range(count))


CROWDS = {
    "inclusive.l": many("%s C{}\n", 5000) + "%%\n" + many("a{} ;\n", 5000),
    "everywhere.l": many("%x C{}\n", 5000) + "%%\n" + many("<*>a{} ;\n", 5000),
    "undeclared.l": many("%x Cond{}\n", 12_000) + "%%\n" + many("<Dond{}>a ;\n", 12_000),
    "reductions.y": "%%\ns: " + many("a{} | ", 5000) + ";\n" + many("a{}: 'x';\n", 5000),
    "overlapping.lark": "// gramlens: method=lalr\nstart: " + many("A{} | ") + '"b"\n' + many("A{}: /a+/\n"),
}


@pytest.mark.parametrize("name", CROWDS)
def test_thousands_of_rivals_are_not_compared_in_pairs(tmp_path, name):
    (tmp_path / name).write_text(CROWDS[name], "utf-8")
    done = subprocess.run(
        [tool("gramlens"), "check", "--format=json", name], cwd=tmp_path, preexec_fn=capped, capture_output=True
    )
    assert len(json.loads(done.stdout)["files"][0]["diagnostics"]) >= 4999
