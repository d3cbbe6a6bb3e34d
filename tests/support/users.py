"""Runs the command without the superuser's exemptions, which tests in a container would otherwise have."""

import os

from support.tools import run, tool


def as_ordinary_user(*words, **options):
    unprivileged = [tool("setpriv"), "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    return run(*unprivileged, tool("gramlens"), *words, check=False, **options)
