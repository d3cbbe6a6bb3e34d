"""Builds a grammar and its scanner with Bison, flex and a compiler: to run them, or to see what breaks them."""

import re

from support.tools import run, tool


def built_pair(grammar, scanner, folder, *flags, name="g", clean=()):
    """The program. The scanner finds the tokens in `NAME.tab.h`, and `flags` go to GCC.

    If `clean` has `grammar`, Bison must find no conflict. If it has `scanner`, flex must say nothing.
    """
    folder.mkdir(exist_ok=True)
    (folder / f"{name}.y").write_text(grammar, "utf-8", newline="")
    (folder / f"{name}.l").write_text(scanner, "utf-8", newline="")
    strict = ("-Werror=conflicts-sr", "-Werror=conflicts-rr") if "grammar" in clean else ()
    run(tool("bison"), "-d", *strict, f"{name}.y", cwd=folder)
    said = run(tool("flex"), f"{name}.l", cwd=folder, errors="replace").stderr
    assert "scanner" not in clean or not said, said
    run(tool("gcc"), *flags, "-o", name, f"{name}.tab.c", "lex.yy.c", cwd=folder)
    return folder / name


def _generate(files, folder, generator="bison"):
    """The files are `g.y`, and perhaps `s.l`. Gives the names of the sources to compile."""
    for name, text in files.items():
        (folder / name).write_text(text)
    header = "--header=g.tab.h" if generator == "bison" else "-d"
    run(tool(generator), header, "-o", "g.tab.c", "g.y", cwd=folder)
    if "s.l" in files:
        run(tool("flex"), "-o", "s.c", "s.l", cwd=folder)
    return ["g.tab.c", *(["s.c"] if "s.l" in files else [])]


def _compile(compiler, sources, folder):
    return run(tool(compiler), "-fsyntax-only", *sources, cwd=folder, check=False)


def compiles(files, folder, compiler="gcc"):
    return _compile(compiler, _generate(files, folder), folder).returncode == 0


def refused_names(names, files, folder, compiler="gcc"):
    """The names that the compiler refuses at the place where Bison declares the tokens.

    One bad name spoils the rest of its enumeration, so each gets one of its own, which the messages call by its number.
    """
    sources, header = _generate(files, folder), folder / "g.tab.h"
    text = header.read_text()
    is_scoped = "namespace yy {" in text
    form = "struct Kinds{0} {{ enum {{ {1} = 300 }}; }};" if is_scoped else "enum {{ {1} = 300 }};"
    lines = [f'#line 1 "name{number}"\n{form.format(number, name)}\n' for number, name in enumerate(names)]
    place = text.index("namespace yy {" if is_scoped else "/* Token kinds.")
    header.write_text(text[:place] + "".join(lines) + '#line 1 "rest"\n' + text[place:])
    messages = _compile(compiler, sources, folder).stderr
    return {names[int(number)] for number in re.findall(r"(?m)^name(\d+):", messages)}


def java_complaints(text, folder):
    """The words of what javac says of a grammar's parser."""
    (folder / "g.y").write_text(text)
    run(tool("bison"), "-o", "YYParser.java", "g.y", cwd=folder)
    done = run(tool("javac"), "-J-XX:TieredStopAtLevel=1", "-Xmaxerrs", "999", "YYParser.java", cwd=folder, check=False)
    return set(re.findall(r"\w+", done.stderr))


def first_token(files, folder, text, generator="bison"):
    """The number that the built scanner returns first for a text."""
    _generate(files, folder, generator)
    (folder / "main.c").write_text('#include <stdio.h>\nint yylex(void);\nint main(void) { printf("%d", yylex()); }')
    run(tool("gcc"), "-w", "-o", "s", "s.c", "main.c", cwd=folder)
    return int(run(folder / "s", input=text).stdout)
