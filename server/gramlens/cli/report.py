"""`gramlens report`: everything about a file, on one page that needs no network."""

import os
import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramlens import access
from gramlens.cli import loading
from gramlens.cli.terminal import FINE, complain, say
from gramlens.files import Unusable, full_path, look_on_disk
from gramlens.views.page.graphviz import HOW_TO_GET_GRAPHVIZ, find_graphviz
from gramlens.views.page.saved import is_large, saved_page
from gramlens.writing import write_file
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.dialects.registry import dialect_of_file

_STREAMS = {"stdout": 1, "stderr": 2}


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument("-o", "--output", metavar="PAGE.html", help="instead of the file's name with .html added")
    parser.add_argument("--full", action="store_true", help="of a large grammar, every state and diagram too")
    loading.add_method(parser)
    loading.add_dialect(parser)


def run(arguments: Namespace) -> int:
    document, source = loading.load_whole(arguments, needs_rules=False), Path(arguments.file)
    output = Path(arguments.output or f"{source.name.strip('-') or 'report'}.html")
    descriptor = _descriptor_named(output)
    try:
        if descriptor is None:
            _refuse_links(output, is_named=bool(arguments.output))
        is_source = output.exists() and source.exists() and output.samefile(source)
        if is_source or dialect_of_file(full_path(output), look_on_disk):
            raise Unusable(f"{output}: the report would replace a grammar; give it a name that ends in .html")
        page = saved_page(document, Explainer(document.analysis), arguments.full).encode("utf-8", "replace")
        if descriptor is None:
            write_file(output, page)
        else:
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(page)
    except OSError as error:
        raise Unusable(f"{output}: cannot be written: {error.strerror}") from None
    if find_graphviz() is None:
        complain(f"the page has no graphs. {HOW_TO_GET_GRAPHVIZ}")
    is_brief = is_large(document) and not arguments.full
    if descriptor != _STREAMS["stdout"]:
        say(f"{output}: written in brief; --full adds every state and diagram" if is_brief else f"{output}: written")
    return FINE


def _descriptor_named(path: Path) -> int | None:
    """To open `/dev/stdout` by its name would start the file behind it anew, even after `>>`."""
    name = re.fullmatch(r"/dev/(stdout|stderr)|/(?:dev|proc/self)/fd/([0-9]{1,6})", path.as_posix())
    return None if name is None else _STREAMS[name[1]] if name[1] else int(name[2])


def _refuse_links(output: Path, is_named: bool) -> None:
    """A folder could bring a link with the page's name, and so choose which file is replaced."""
    if not is_named and (output.is_symlink() or (output.exists() and not output.is_file())):
        raise Unusable(f"{output}: this is a link or no regular file, so it is left as it is; name the page with -o")
    if output.is_symlink() and (access.barrier(full_path(output)) or not _is_page(os.path.realpath(output))):
        raise Unusable(f"{output}: this is a link to something that is no HTML page, so it is left as it is")


def _is_page(path: str) -> bool:
    return path == os.devnull or path.lower().endswith((".html", ".htm"))
