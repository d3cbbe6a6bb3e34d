"""The language that a Yacc file's actions are written in, and its names for the types of values."""

import re

from grammar_core.base.lazy import lazy
from grammar_core.dialects.yacc.declarations import Declarations
from grammar_core.dialects.yacc.members import member_type
from grammar_core.editing.terms import Refused
from grammar_core.syntax.host_code import words_of
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source

_ARITHMETIC = re.compile(r"(?:(?:(?:un)?signed|short|long|int|char|bool|float|double|size_t|u?int\d+_t|enum \w+) ?)+")


class Host:
    def __init__(self, source: Source, declared: Declarations, go: bool) -> None:
        self.source, self.declared, self.go = source, declared, go
        self._values = declared.variables.get("api.value.type")

    @lazy
    def language(self) -> str:
        """`c`, `c++` or `other`. It is that of the parser: a C parser may well be compiled as C++."""
        tree = self.source.tree
        spans = [tree.span_of(*use) for use in self.declared.uses("%language", "%skeleton")]
        words = " ".join(tree.text[start:end] for start, end in spans).lower()
        if re.search(r'c\+\+|\.cc"', words):
            return "c++"
        return "other" if self.go or re.search(r'java|[".]d"', words) else "c"

    @lazy
    def words(self) -> frozenset[str]:
        """The words outside the rules. A new variable must hide none of them, since a macro may use it."""
        blocks = self.source.tree.blocks
        return words_of("".join(block.text for block in blocks if block.node.kind is not Kind.RULE))

    @property
    def has_variants(self) -> bool:
        return self._values == "variant"

    @property
    def moves_values(self) -> bool:
        return self.declared.variables.get("api.value.automove", "false") != "false"

    @property
    def value_type(self) -> str:
        """The type that holds any value."""
        return "semantic_type" if self.language == "c++" else "YYSTYPE"

    def type_of(self, tag: str | None) -> str | None:
        """The type that a tag stands for. None if the tag is a member whose declaration is not plain, or not here."""
        if tag is None:
            return self.value_type
        return tag if self._values in ("variant", "union") else member_type(self.source.tree, tag)

    def joins_locations_by_macro(self) -> bool:
        """True for `YYLLOC_DEFAULT` over the stack, and False for the members of the C++ `location`."""
        if self.language == "c" and not self.declared.is_generalised:
            return True
        if self.language == "c++" and "YYLLOC_DEFAULT" not in self.source.tree.text:
            return False
        raise Refused("its actions use locations, and gramlens cannot tell how this parser joins them")

    def may_own_memory(self, tag: str) -> bool:
        return not self.has_variants and not _ARITHMETIC.fullmatch(self.type_of(tag) or "")
