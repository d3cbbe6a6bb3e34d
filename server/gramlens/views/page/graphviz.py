"""Draws DOT as SVG. Graphviz is optional, because pygraphviz has no wheel for musl or for Windows on Arm."""

import os
import shutil
import subprocess
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from gramlens.files import Unusable

HOW_TO_GET_GRAPHVIZ = "Install Graphviz, or gramlens with its extra: gramlens[graphs]."


@cache
def find_graphviz() -> Callable[[str], str] | None:
    """The library if it loads, else the system's `dot`, which is slower since it starts anew for each graph."""
    try:
        _start_library()
    except ImportError:
        program = shutil.which("dot")
        return partial(_by_program, program) if program else None
    return _by_library


def _start_library() -> None:
    """Its font library, which is older than most systems' own, grumbles about their settings when it first runs."""
    kept = os.dup(2)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        _by_library("digraph { a }")
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def _by_library(dot: str) -> str:
    import pygraphviz

    return _element(pygraphviz.AGraph(string=dot).draw(format="svg", prog="dot"))


def _by_program(program: str, dot: str) -> str:
    done = subprocess.run([program, "-Tsvg"], input=dot.encode("utf-8", "replace"), capture_output=True)
    if b"</svg>" not in done.stdout:
        reason = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise Unusable(f"{program} could not draw a graph: {reason or 'it gave no SVG'}")
    return _element(done.stdout)


def _element(document: bytes) -> str:
    return document[document.index(b"<svg") :].decode()
