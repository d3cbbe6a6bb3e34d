import argparse
import platform
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

import psutil

from benchmarks import (
    ambiguities,
    antlr_inputs,
    coverage,
    covering_sets,
    differences,
    explanations,
    generation,
    growth,
    lark_inputs,
    latency,
    precedence,
    reports,
    scanners,
)
from benchmarks.generated import scanner, sql_like

_ON_A_FILE: dict[str, tuple[Callable[[Path], None], str, Callable[[], str]]] = {
    "latency": (latency.measure, "generated.y", sql_like),
    "memory": (latency.memory, "generated.y", sql_like),
    "scanner": (scanners.measure, "generated.l", scanner),
    "diff": (differences.measure, "generated.y", lambda: sql_like(0.05)),
    "report": (reports.measure, "generated.y", sql_like),
}
_IN_A_FOLDER: dict[str, Callable[[Path], None]] = {
    "growth": growth.measure,
    "generate": generation.measure,
    "scan": scanners.scan,
    "antlr-inputs": antlr_inputs.measure,
    "lark-inputs": lark_inputs.measure,
    "coverage": coverage.measure,
}
_ON_FILES: dict[str, Callable[[list[Path], Path], None]] = {
    "explain": explanations.measure,
    "ambiguities": ambiguities.measure,
    "covering": covering_sets.measure,
}


def main() -> None:
    names = [*_ON_A_FILE, *_ON_FILES, *_IN_A_FOLDER, "precedence"]
    parser = argparse.ArgumentParser(prog="python3 tasks.py bench")
    parser.add_argument("part", nargs="?", choices=names, help="only this part")
    parser.add_argument("files", nargs="*", type=Path, metavar="file", help="instead of a generated one")
    parser.add_argument(
        "--weight",
        action="append",
        default=[],
        type=precedence.weight,
        metavar="NAME=VALUE",
        help="overrides a weight, for `precedence`",
    )
    arguments = parser.parse_intermixed_args()
    if arguments.part not in (*_ON_FILES, "precedence") and arguments.files[1:]:
        parser.error("only `explain`, `ambiguities`, `covering` and `precedence` take several files")
    if arguments.part != "precedence" and arguments.weight:
        parser.error("only `precedence` takes a weight")
    print(f"{platform.machine()}, {psutil.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        for name in [arguments.part] if arguments.part else names:
            if name == "precedence":
                precedence.measure(arguments.files, dict(arguments.weight))
                continue
            if name in _ON_FILES:
                _ON_FILES[name](arguments.files, Path(folder))
                continue
            if name in _IN_A_FOLDER:
                _IN_A_FOLDER[name](Path(folder))
                continue
            measure, file_name, generate = _ON_A_FILE[name]
            if arguments.files:
                measure(Path(shutil.copy(arguments.files[0], folder)))
            else:
                Path(folder, file_name).write_text(generate(), "utf-8")
                measure(Path(folder, file_name))


if __name__ == "__main__":
    main()
