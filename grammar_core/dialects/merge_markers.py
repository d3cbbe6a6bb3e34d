"""The lines that a merge leaves around a conflict in the text."""

MARKER = r"(?:<{7}|={7}|>{7})(?![<=>])[^\r\n]*"
MESSAGE = "This line is left from a merge. Keep one version, and remove the markers."
