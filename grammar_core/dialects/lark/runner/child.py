"""The main module of the process that has Lark."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from grammar_core.base.child_process import serve, without_packages
from grammar_core.base.collector import tune_for_lark
from grammar_core.dialects.lark.runner.match_timer import MatchTooLong, matches_limited
from grammar_core.dialects.lark.runner.messages import LarkFailure, ParserOptions, Recording, Request, SlowMatch

# With interegular, Lark spends seconds on warnings that nobody would see. This must come before Lark is imported.
without_packages("interegular", "regex")

from lark.exceptions import LarkError  # noqa: E402

from grammar_core.dialects.lark.runner.building import BuiltParser  # noqa: E402
from grammar_core.dialects.lark.runner.recording import Recorder  # noqa: E402

_PARSERS_KEPT = 8
_SECONDS_TO_A_TERMINAL = 0.2


def main() -> None:
    tune_for_lark()
    serve(partial(_answer, lru_cache(_PARSERS_KEPT)(_built)))


def _built(options: ParserOptions) -> BuiltParser | LarkFailure:
    """A failure is a result, so that it is kept too. It can take as long as a build."""
    try:
        return BuiltParser(options)
    except MatchTooLong:
        raise
    except Exception as error:
        return LarkFailure(_reason(error), is_in_build=True)


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, LarkError | re.error) else repr(error)


def _answer(build: Callable[..., BuiltParser | LarkFailure], request: Request) -> Recording | LarkFailure | SlowMatch:
    parser = None
    try:
        with matches_limited(request.match_seconds):
            if isinstance(built := build(request.options), LarkFailure):
                return built
            parser = built
            return Recorder(parser, request).run()
    except MatchTooLong as stop:
        return _slow_terminal(parser, request.text, stop.arguments) if parser else SlowMatch("", None)
    except Exception as error:
        return LarkFailure(_reason(error))


def _slow_terminal(parser: BuiltParser, text: str, arguments: dict[str, Any]) -> SlowMatch:
    """Earley's lexer tries one terminal at a time. The others join them into one pattern, so each is tried alone."""
    if "term" in arguments:
        return SlowMatch(parser.ours(arguments["term"].name), arguments.get("index"))
    if "pos" not in arguments:
        return SlowMatch("", None)
    for terminal in arguments["self"].terminals:
        try:
            with matches_limited(_SECONDS_TO_A_TERMINAL):
                _match(terminal.pattern.to_regexp(), text, arguments["pos"])
        except MatchTooLong:
            return SlowMatch(parser.ours(terminal.name), arguments["pos"])
    return SlowMatch("", arguments["pos"])


def _match(pattern: str, text: str, offset: int) -> None:
    re.compile(pattern).match(text, offset)
