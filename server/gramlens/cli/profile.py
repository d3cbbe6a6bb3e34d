"""`gramlens profile`: what each decision of a grammar does on some inputs."""

from argparse import ArgumentParser, Namespace

from gramlens.cli import loading
from gramlens.cli.progress import with_progress
from gramlens.cli.samples import add_inputs, samples_of
from gramlens.cli.terminal import FINE, FOUND, UNUSABLE, columns, print_json, say
from gramlens.files import Unusable
from gramlens.views.profiles import ProfileReport, profile_json, profile_text
from grammar_core.model.inputs import CannotRun
from grammar_core.project.profiling import profile_of, profiler_of
from grammar_core.project.samples import Standing


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    add_inputs(parser, "the `inputs` setting")
    parser.add_argument("--most", type=int, default=10, metavar="N", help="how many decisions each list has (10)")
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    document = loading.load_whole(arguments)
    try:
        profiler_of(document)
        samples, refusals = samples_of(document, arguments)
        if not samples and not refusals:
            raise Unusable(f"{arguments.file}: name the inputs to profile, here or with `inputs` in gramlens.toml")
        if not samples and arguments.format != "json":
            return UNUSABLE
        profile = profile_of(document, with_progress(iter(samples), "Profiling", len(samples)))
    except CannotRun as reason:
        raise Unusable(f"{arguments.file}: {reason}") from None
    report = ProfileReport(document, profile)
    if arguments.format == "json":
        print_json(profile_json(report) | {"refused": refusals})
    else:
        say(profile_text(report, arguments.file, columns(), max(arguments.most, 1), "a higher --most shows"))
    standings = {run.standing for run in profile.runs}
    if refusals or Standing.OVER_LIMIT in standings:
        return UNUSABLE
    return FOUND if Standing.REJECTED in standings else FINE
