"""The names that a fix's title gives for generated classes and members are those in ANTLR's Java."""

import re

from grammar_core.editing.draft import Draft
from support.screens import document
from support.tools import run, tool

GRAMMAR = """
grammar G;
file : head=item (',' rest+=item)* tail? EOF ;
item : N (M | tail) M? | '(' item ')' | op=('+' | PLUS_PLUS) N ;
tail : (N | M '!')+ | ';' ;
sum_of : sum_of '+' right=sum_of # add
       | N # Name
       | N N M # Name
       | '(' sum_of ')' # Nested ;
PLUS : '+' ;
PLUS_PLUS : '++' ;
N : [a-z] ;
M : [0-9] ;
"""


def generated(folder):
    (folder / "G.g4").write_text(GRAMMAR, "utf-8")
    run(tool("antlr4"), "-no-listener", "G.g4", cwd=folder)
    java, found = (folder / "GParser.java").read_text("utf-8"), {}
    for owner, body in re.findall(r"public static class (\w+) extends \w+ \{(.*?)\n\t\}", java, re.S):
        found[owner, ""] = False
        for kind, name, call in re.findall(
            r"\n\t\tpublic (List<\w+>|\w+Context|Token|TerminalNode) (\w+)(\(\)|;| =)", body
        ):
            if not (name == "item" and call == ";"):  # a `+=` label comes with a field for its last value
                found[owner, name + "()" * (call == "()")] = kind.startswith("List")
    return found


def test_the_classes_accessors_and_labels_are_antlrs(tmp_path):
    read = document(GRAMMAR, "G.g4")
    draft, ours = Draft(read.dialect.writer(read.source).in_place()), {}
    for name in read.rule_indexes:
        ours |= draft.writer.generated_names(name, draft[name])
    assert ours == generated(tmp_path)
