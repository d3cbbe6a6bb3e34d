"""Counts a text's rules and declarations without reading them, so that a huge text is refused at once."""

import re


def heads_in(text: str, head: str) -> int:
    """Counts the matches of `head` outside `/* */` and `%{ %}`. When in doubt, it counts too few."""
    pattern = rf"(?P<skipped>(?s:/\*.*?(?:\*/|\Z)|%\{{.*?(?:%\}}|\Z)))|{head}"
    return sum(not found["skipped"] for found in re.finditer(pattern, text, re.M))


def before_epilogue(text: str) -> str:
    """The text up to its second `%%`, after which all is code."""
    return "\n".join(text.split("\n%%", 2)[: 1 if text.startswith("%%") else 2])
