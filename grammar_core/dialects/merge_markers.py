"""The lines that a merge leaves around a conflict in the text."""

MARKER = r"(?:<{7}|={7}|>{7})(?![<=>])[^\r\n]*"
