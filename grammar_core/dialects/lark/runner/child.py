"""The main module of the process that has Lark."""

import gc
import re
from functools import lru_cache
from typing import Any

from grammar_core.base.child_process import serve, without_packages
from grammar_core.dialects.lark.runner.match_timer import MatchTooLong, matches_limited
from grammar_core.dialects.lark.runner.messages import Recording, Refused, Request, Stuck

# With interegular, Lark spends seconds on warnings that nobody would see. This must come before Lark is imported.
without_packages("interegular", "regex")

from lark.exceptions import LarkError  # noqa: E402

from grammar_core.dialects.lark.runner.building import BuiltParser  # noqa: E402
from grammar_core.dialects.lark.runner.recording import Recorder  # noqa: E402

_built = lru_cache(maxsize=8)(BuiltParser)
_SECONDS_TO_A_SUSPECT = 0.2


def main() -> None:
    gc.freeze()
    gc.set_threshold(200_000, 5, 20)
    serve(_answer)


def _answer(request: Request) -> Recording | Refused | Stuck:
    parser = None
    try:
        with matches_limited(request.match_seconds):
            parser = _built(request.recipe)
            return Recorder(parser, request).run()
    except MatchTooLong as stop:
        return _culprit(parser, request.text, stop.arguments) if parser else Stuck("", None)
    except (LarkError, re.error) as error:
        return Refused(str(error))
    except Exception as error:
        return Refused(repr(error))


def _culprit(parser: BuiltParser, text: str, arguments: dict[str, Any]) -> Stuck:
    """Earley's lexer tries one terminal at a time. The others join them into one pattern, so each is tried alone."""
    if "term" in arguments:
        return Stuck(parser.ours(arguments["term"].name), arguments.get("index"))
    if "pos" not in arguments:
        return Stuck("", None)
    for terminal in arguments["self"].terminals:
        try:
            with matches_limited(_SECONDS_TO_A_SUSPECT):
                _match(terminal.pattern.to_regexp(), text, arguments["pos"])
        except MatchTooLong:
            return Stuck(parser.ours(terminal.name), arguments["pos"])
    return Stuck("", arguments["pos"])


def _match(pattern: str, text: str, offset: int) -> None:
    re.compile(pattern).match(text, offset)
