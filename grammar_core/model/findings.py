"""What a check reports. A finding is tied to the grammar's structure, so it outlives edits that keep the structure."""

from enum import StrEnum
from typing import NamedTuple, TypeAlias

from grammar_core.model.method import Method


class Severity(StrEnum):
    ERROR = "error"
    """The file's own generator would refuse it."""
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"


class Code(StrEnum):
    """The codes that several parts refer to. A code that only its own check needs is a plain string in that file."""

    SYNTAX_ERROR = "syntax-error"
    INVISIBLE_CHARACTER = "invisible-character"
    BAD_DECLARATION = "bad-declaration"
    BAD_REFERENCE = "bad-reference"
    BAD_IMPORT = "bad-import"
    BAD_LABEL = "bad-label"
    BAD_SETTING = "bad-setting"
    OTHER_TOOL = "other-tool"
    TERMINALS_READ = "terminals-read"
    DOUBTFUL_NOTATION = "doubtful-notation"
    UNDEFINED_SYMBOL = "undefined-symbol"
    UNREACHABLE_RULE = "unreachable-rule"
    UNPRODUCTIVE_RULE = "unproductive-rule"
    UNUSED_TOKEN = "unused-token"
    DUPLICATE_ALTERNATIVE = "duplicate-alternative"
    CYCLE = "cycle"
    LEFT_RECURSION = "left-recursion"
    COMMON_PREFIX = "common-prefix"
    LL1_CONFLICT = "ll1-conflict"
    SHIFT_REDUCE = "shift-reduce"
    REDUCE_REDUCE = "reduce-reduce"
    OPERATOR_CONFLICT = "operator-conflict"
    NEVER_REDUCED = "never-reduced"
    EXPECT_MISMATCH = "expect-mismatch"
    USELESS_PRECEDENCE = "useless-precedence"
    FAILED_EXAMPLE = "failed-example"
    SHADOWED_TOKEN = "shadowed-token"
    OVERLAPPING_TOKENS = "overlapping-tokens"
    EMPTY_MATCH = "empty-match"
    UNCOVERED_INPUT = "uncovered-input"
    UNUSED_DEFINITION = "unused-definition"
    RECURSIVE_DEFINITION = "recursive-definition"
    UNUSED_CONDITION = "unused-condition"
    UNDECLARED_TOKEN = "undeclared-token"
    UNRETURNED_TOKEN = "unreturned-token"
    DEPRECATED = "deprecated"
    LIMIT_REACHED = "limit-reached"
    CHECK_FAILED = "check-failed"


class InRule(NamedTuple):
    """A place in `Grammar.rules[rule]`: its head if `path` is empty, else an alternative, a term of it, and so on."""

    rule: int
    path: tuple[int, ...] = ()


class InLexer(NamedTuple):
    """`LexSpec.rules[rule]`, or the first use of a name in it."""

    rule: int
    mention: str = ""


class Declares(StrEnum):
    SYMBOL = "symbol"
    PRECEDENCE = "precedence"
    START = "start"
    CONDITION = "condition"
    EXAMPLE = "example"
    EXPECT = "expect"
    EXPECT_RR = "expect-rr"


class Declared(NamedTuple):
    """The place where something is declared."""

    what: Declares
    name: str = ""


Site: TypeAlias = InRule | InLexer | Declared


class ConflictId(NamedTuple):
    """Two competing productions of the grammar as a method sees it: the name of a conflict."""

    method: Method
    production: int
    rival: int
    dot: int = 0


class FindingGroup(NamedTuple):
    """One cause, which all its findings carry. People are shown it once; programs get each finding."""

    name: str
    """Unique in the file."""
    headline: str
    site: Site
    """What is to blame."""
    example: ConflictId | None = None
    subject: str = ""
    """That of the finding to show it by, where the others only follow from one."""
    """The conflict that shows the cause best."""


class Finding(NamedTuple):
    code: str
    severity: Severity
    message: str
    site: Site
    related: tuple[tuple[Site, str], ...] = ()
    subject: str = ""
    """The symbol that a fix would work on."""
    detail: str = ""
    """What only an expert needs, such as state numbers."""
    pair: ConflictId | None = None
    group: FindingGroup | None = None
