"""Words in the C-like code of actions, and the headers that it includes."""

import posixpath
import re

from grammar_core.base.derived import derived
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block

STRING = r'"(?:[^"\\\r\n]++|\\\r\n|\\.)*+"' + r"|'(?:[^'\\\r\n]++|\\\r\n|\\.)*+'"
LINE_COMMENT = r"//(?:[^\\\r\n]++|\\[ \t]*(?:\r\n?|\n)|\\)*+"
NOT_CODE = rf"{STRING}|{LINE_COMMENT}|/\*.*?(?:\*/|\Z)"


def without_strings(code: str) -> str:
    """`code` with its strings and comments blanked, every offset kept."""
    return re.sub(NOT_CODE, lambda found: " " * len(found[0]), code, flags=re.S)


def words_of(code: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d]\w*", without_strings(code)))


@derived
def code_words(block: Block) -> frozenset[str]:
    """The words of a block's actions and other host code."""
    code = (node for node in block.node.walk() if node.kind in (Kind.ACTION, Kind.MID_RULE, Kind.CODE))
    return frozenset().union(*(words_of(block.text[node.start : node.end]) for node in code))


def included_by(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r'#[ \t]*include[ \t]*"([^"\r\n]+)"', text))


def is_header_of(header: str, grammar: str) -> bool:
    stem = re.sub(r"(?:[-_.]tab|\.yy?)?\.h\w*$", "", posixpath.basename(header))
    return stem in ("y", grammar.rpartition(".")[0])
