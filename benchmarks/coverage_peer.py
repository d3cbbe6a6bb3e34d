"""`MODE GRAMMAR INPUT...`: runs the inputs in one process, as `gramlens coverage` or with nothing counted."""

import math
import sys

from gramlens.cli import loading, main
from gramlens.cli.terminal import print_json
from gramlens.input_files import named_samples
from grammar_core.base.collector import tune_for_command
from grammar_core.project import parallel
from grammar_core.project.running import run_text

if __name__ == "__main__":
    mode, grammar, *inputs = sys.argv[1:]
    tune_for_command()
    parallel.SECONDS_ALONE = math.inf
    if mode == "coverage":
        sys.exit(main.run(["coverage", grammar, *inputs, "--no-examples", "--format=json"]))
    _, document = loading.load(grammar, None, None)
    loading.check_whole(document)  # as every command does
    samples = named_samples(document, inputs, [])
    outcomes = (run_text(document, sample.text, scan=True, most=0, needs_steps=False) for sample in samples)
    print_json([outcome.is_sentence or sys.exit(1) for outcome in outcomes])
