"""Derived data lives on what it derives from, and few caches are global."""

import ast
import gc
import sys
from weakref import ref

import pytest

from gramlens.views.page.rendering import view_of
from gramlens.views.page.subject import Subject
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.fixes.engine.application import apply_fix
from grammar_core.navigation.formatting import formatted
from support.screens import document
from support.tools import ROOT

MOST_GLOBAL_CACHES = 30
CACHES = {"cache", "lru_cache", "History", "Owner", "WeakKeyDictionary", "WeakValueDictionary", "WeakSet"}
CONTAINERS = {"dict", "list", "set", "defaultdict", "OrderedDict", "deque"}


def _names_in(node):
    return {getattr(inner, "id", None) or getattr(inner, "attr", None) for inner in ast.walk(node)}


def _is_empty_container(value):
    if isinstance(value, ast.Call):
        return _names_in(value.func) & CONTAINERS and (not value.args or "defaultdict" in _names_in(value.func))
    return ast.unparse(value) in ("{}", "[]")


def global_caches(scope):
    """The names of the cached functions, and of the containers that wait to be filled, in a module and its classes."""
    for node in scope.body:
        if isinstance(node, ast.ClassDef):
            yield from global_caches(node)
        elif isinstance(node, ast.FunctionDef):
            if any(_names_in(decorator) & CACHES for decorator in node.decorator_list):
                yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(node.value, ast.Call | ast.Dict | ast.List):
            is_cache = isinstance(node.value, ast.Call) and _names_in(node.value.func) & CACHES
            if is_cache or _is_empty_container(node.value):
                yield ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)


def test_each_kind_of_global_cache_is_found():
    source = """
@cache
def a(): ...
class Holder:
    @functools.lru_cache(maxsize=4)
    def b(self): ...
c = lru_cache(8)(Lines)
d: dict[str, int] = {}
e = WeakKeyDictionary()
f = defaultdict(list)
TABLE = {"x": 1}
def plain():
    local = cache(len)
"""
    assert list(global_caches(ast.parse(source))) == list("abcdef")


def test_few_caches_are_global():
    files = [path for folder in ("grammar_core", "server") for path in (ROOT / folder).rglob("*.py")]
    found = [f"{path.stem}.{name}" for path in files for name in global_caches(ast.parse(path.read_text("utf-8")))]
    assert 0 < len(found) <= MOST_GLOBAL_CACHES, found


FOLDER = {
    "g.y": "%token NUM\n%%\n// gramlens: accepts 1+1\ne: e '+' e { $$ = $1; } | NUM ;\n",
    "g.l": "%%\n[0-9]+ return NUM;\n\"+\" return '+';\n",
    "G.g4": "grammar G;\nimport Words;\n// gramlens: accepts a+a\ne : e '+' e | WORD ;\n",
    "Words.g4": "lexer grammar Words;\nWORD : [a-z]+ ;\n",
    "g.lark": '%import common.WORD\nstart: start "+" start | WORD\n',
    "g.grammar": "E → E + E | id\n",
}


def _use_every_way(opened):
    opened.diagnostics()
    formatted(opened)
    apply_fix(opened, "declare-precedence", None)
    view_of(Subject(opened, Explainer(opened.analysis)), "run/lalr/a", live=True)


@pytest.mark.parametrize("name", ["g.y", "g.l", "G.g4", "g.lark", "g.grammar"])
def test_a_closed_document_is_freed_with_all_that_was_derived_from_it(name):
    first = document(FOLDER[name], name, FOLDER)
    text = first.text + "\n"
    users = sys.getrefcount(text)
    _use_every_way(first)
    last = first.with_text(text)
    _use_every_way(last)
    owners = [ref(owner) for owner in (first, last, last.analysis, last.source.tree, last.history)]
    owners += [ref(first.source.tree), *map(ref, last.analysis.verdicts), ref(last.partner or last)]
    del first, last
    gc.collect()
    assert [owner() for owner in owners if owner() is not None] == []
    assert sys.getrefcount(text) == users


def test_a_new_version_shares_what_its_edit_left_alone():
    first = document(FOLDER["g.y"], "g.y", FOLDER)
    second = first.with_text(first.text + "f: NUM ;\n")
    assert second.source.meaning.declared is first.source.meaning.declared
    assert second.partner is first.partner
    assert document(FOLDER["g.y"], "g.y", FOLDER).partner is not first.partner
