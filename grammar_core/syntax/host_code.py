"""Words in the C-like code of actions, and the headers that it includes."""

import posixpath
import re
from functools import lru_cache

STRING = r'"(?:[^"\\\r\n]++|\\\r\n|\\.)*+"' + r"|'(?:[^'\\\r\n]++|\\\r\n|\\.)*+'"
LINE_COMMENT = r"//(?:[^\\\r\n]++|\\[ \t]*(?:\r\n?|\n)|\\)*+"
NOT_CODE = rf"{STRING}|{LINE_COMMENT}|/\*.*?(?:\*/|\Z)"


def without_strings(code: str) -> str:
    """`code` with its strings and comments blanked, every offset kept."""
    return re.sub(NOT_CODE, lambda found: " " * len(found[0]), code, flags=re.S)


@lru_cache(maxsize=4096)
def words_of(code: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d]\w*", without_strings(code)))


def included_by(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r'#[ \t]*include[ \t]*"([^"\r\n]+)"', text))


def is_header_of(header: str, grammar: str) -> bool:
    stem = re.sub(r"(?:[-_.]tab|\.yy?)?\.h\w*$", "", posixpath.basename(header))
    return stem in ("y", grammar.rpartition(".")[0])
