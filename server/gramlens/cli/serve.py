"""`gramlens serve`: the language server."""

from argparse import ArgumentParser, Namespace
from typing import NoReturn


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted for editors that pass it; it is the only way")
    parser.add_argument("--restricted", action="store_true", help="run no git, and read nothing outside the workspace")
    parser.add_argument(
        "--log-level",
        choices=("error", "info", "debug"),
        default="error",
        help="how much to log on standard error; debug adds every message, with the text of your files",
    )


def run(arguments: Namespace) -> NoReturn:
    from gramlens import access
    from gramlens.live.worker import Worker

    if arguments.restricted:
        access.restrict_to([])  # until the editor names its folders
    worker = Worker()  # it starts up while pygls, which is slow to import, is imported
    from gramlens.lsp.main import serve

    serve(worker, arguments.log_level)
