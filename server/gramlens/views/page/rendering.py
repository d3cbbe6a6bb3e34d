"""Fills the templates. Graphs are left as DOT, for whoever has a Graphviz."""

import re
from base64 import b64encode
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from importlib.resources import files
from inspect import signature
from typing import Any, NamedTuple
from urllib.parse import unquote

from jinja2 import Environment, PackageLoader
from markupsafe import Markup, escape

from gramlens.views.graph import Graph
from gramlens.views.page import file_views, grammar_views
from gramlens.views.page.graphs import address
from gramlens.views.page.subject import NotThere, Subject
from gramlens.views.plain import printable
from grammar_core.base.budget import LimitExceeded
from grammar_core.model.method import Method

_OF_ANY_FILE = {name: getattr(file_views, name) for name in ("overview", "menu", "source", "scanner", "pattern")}
_OF_A_GRAMMAR = {
    name: getattr(grammar_views, name)
    for name in (
        "classes",
        "conflicts",
        "conflict",
        "sets",
        "table",
        "rules",
        "rule",
        "automaton",
        "state",
        "items",
        "run",
    )
}
_NUMBERED = ("state", "pattern", "conflicts")
GRAPH_MARK = re.compile(r"<!--graph (\d+)-->")


class View(NamedTuple):
    html: str
    graphs: list[str]
    """The DOT for each `GRAPH_MARK` in it."""


def _prose(text: str) -> Markup:
    return Markup(re.sub(r"`(.+?)`(?!`)", r"<code>\1</code>", str(escape(printable(text)))))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals.update(address=address, Method=Method)
    environment.filters["prose"] = _prose
    return environment


def view_of(subject: Subject, where: str, live: bool, draws: bool = True) -> View:
    """`where` is an address without its `#`. Without `draws`, graphs that a view can do without are left out."""
    name, *arguments = map(unquote, where.split("/"))
    graphs: list[str] = []

    def drawn(graph: Graph | Callable[[], Graph]) -> Markup:
        graphs.append((graph if isinstance(graph, Graph) else graph()).dot)
        return Markup(f"<!--graph {len(graphs) - 1}-->")

    try:
        values = _values(subject, name, arguments)
    except (NotThere, LimitExceeded) as reason:
        name, values = "absent", {"reason": str(reason)}
    shared = {"subject": subject, "live": live, "drawn": drawn, "draws": draws}
    return View(_environment().get_template(f"{name}.html").render(values | shared), graphs)


def _values(subject: Subject, name: str, arguments: list[str]) -> dict[str, Any]:
    view = (_OF_ANY_FILE | (_OF_A_GRAMMAR if subject.document.grammar.rules else {})).get(name)
    fits = all(each.isascii() and each.isdigit() and len(each) < 10 for each in arguments if name in _NUMBERED)
    try:
        if view is None or not fits or (name == "table" and arguments and arguments[0] not in tuple(Method)):
            raise TypeError
        signature(view).bind(subject, *arguments)
    except TypeError:
        raise NotThere("There is no such view of this file.") from None
    values: dict[str, Any] = view(subject, *arguments)
    return values


def shell(title: str, views: dict[str, str]) -> str:
    """The page around the views. Its policy lets only its own style and script run, and nothing be fetched."""
    style, script = ((files(__package__) / name).read_text("utf-8") for name in ("page.css", "page.js"))
    hashes = [b64encode(sha256(each.encode()).digest()).decode() for each in (style, script)]
    policy = "default-src 'none'; style-src 'sha256-{}'; script-src 'sha256-{}'; base-uri 'none'; form-action 'none'"
    values = {"title": title, "views": views, "style": style, "script": script, "policy": policy.format(*hashes)}
    return _environment().get_template("shell.html").render(values)
