"""The process in which pygraphviz lays graphs out."""

import pygraphviz

from grammar_core.base.child_process import serve


def main() -> None:
    serve(lambda dot: pygraphviz.AGraph(string=dot).draw(format="svg", prog="dot"))
