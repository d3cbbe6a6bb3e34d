"""`gramlens report`: everything about a file, on one page that needs no network."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, complain, say
from gramlens.files import Unusable
from gramlens.views.page.graphviz import HOW_TO_GET_GRAPHVIZ, find_graphviz
from gramlens.views.page.saved import is_large, saved_page
from gramlens.writing import write_file
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.dialects.registry import DIALECTS, dialect_of_file


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument("-o", "--output", metavar="PAGE.html", help="instead of the file's name with .html added")
    parser.add_argument("--full", action="store_true", help="of a large grammar, every state and diagram too")
    loading.add_method(parser)
    parser.add_argument("--dialect", choices=list(DIALECTS), help="instead of the one that the file's name suggests")


def run(arguments: Namespace) -> int:
    file, document = loading.load_whole(arguments, needs_rules=False)
    output = Path(arguments.output or f"{Path(file.path).name.strip('-') or 'report'}.html")
    try:
        if dialect_of_file(output.name) or (
            output.exists() and Path(file.path).exists() and output.samefile(file.path)
        ):
            raise Unusable(f"{output}: the report would replace a grammar; give it a name that ends in .html")
        page = saved_page(document, Explainer(document.analysis), arguments.full)
        write_file(output, page.encode("utf-8", "replace"))
    except OSError as error:
        raise Unusable(f"{output}: cannot be written: {error.strerror}") from None
    if find_graphviz() is None:
        complain(f"the page has no graphs. {HOW_TO_GET_GRAPHVIZ}")
    is_brief = is_large(document) and not arguments.full
    say(f"{output}: written in brief; --full adds every state and diagram" if is_brief else f"{output}: written")
    return FINE
