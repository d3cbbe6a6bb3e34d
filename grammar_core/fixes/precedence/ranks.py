"""The usual order of operators, and the ways in which languages differ over it."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from grammar_core.fixes.precedence import weights
from grammar_core.model.grammar import Associativity


class Rank(IntEnum):
    """Loosest first."""

    DANGLING = auto()
    ELSE = auto()
    STATEMENT = auto()
    SEQUENCE = auto()
    WORD_OR = auto()
    WORD_XOR = auto()
    WORD_AND = auto()
    WORD_NOT = auto()
    PIPE = auto()
    COMMA = auto()
    KEYWORD = auto()
    ASSIGNMENT = auto()
    CONDITIONAL = auto()
    EQUIVALENCE = auto()
    IMPLICATION = auto()
    COALESCING = auto()
    OR = auto()
    XOR = auto()
    AND = auto()
    NOT = auto()
    BIT_OR = auto()
    BIT_XOR = auto()
    BIT_AND = auto()
    EQUALITY = auto()
    ORDER = auto()
    TIGHT_BIT_OR = auto()
    TIGHT_BIT_XOR = auto()
    TIGHT_BIT_AND = auto()
    CONCATENATION = auto()
    SHIFT = auto()
    SUM = auto()
    PRODUCT = auto()
    UNARY = auto()
    POWER = auto()
    TIGHT_UNARY = auto()
    APPLICATION = auto()
    INCREMENT = auto()
    POSTFIX = auto()
    SIGIL = auto()


class Binding(NamedTuple):
    """One way in which an operator may be meant to bind: somewhere from `loosest` to `tightest`."""

    loosest: Rank
    tightest: Rank
    associativity: Associativity

    @property
    def rank(self) -> Rank | None:
        return self.loosest if self.loosest is self.tightest else None


def _left(rank: Rank) -> Binding:
    return Binding(rank, rank, Associativity.LEFT)


def _right(rank: Rank) -> Binding:
    return Binding(rank, rank, Associativity.RIGHT)


class Family(Enum):
    """Operators that bind alike in any one language."""

    SEQUENCE = auto()
    COMMA = auto()
    ASSIGNMENT = auto()
    EQUALS_SIGN = auto()
    CONDITIONAL = auto()
    EQUIVALENCE = auto()
    IMPLICATION = auto()
    ARROW = auto()
    COALESCING = auto()
    OR = auto()
    AND = auto()
    PLAIN_OR = auto()
    PLAIN_AND = auto()
    PLAIN_XOR = auto()
    WORD_OR = auto()
    WORD_AND = auto()
    WORD_XOR = auto()
    BIT_OR = auto()
    BIT_XOR = auto()
    BIT_AND = auto()
    CARET = auto()
    PIPE = auto()
    EQUALITY = auto()
    ORDER = auto()
    MEMBERSHIP = auto()
    RANGE = auto()
    CONCATENATION = auto()
    SHIFT = auto()
    SUM = auto()
    PRODUCT = auto()
    POWER = auto()
    SLASHES = auto()
    MEMBER = auto()
    UNKNOWN_INFIX = auto()
    SIGN = auto()
    UNARY = auto()
    NOT = auto()
    SIGIL = auto()
    KEYWORD = auto()
    UNKNOWN_PREFIX = auto()
    INCREMENT = auto()
    POSTFIX = auto()
    JUXTAPOSITION = auto()
    DANGLING = auto()
    ELSE = auto()
    NONE = auto()
    """It is no operator."""


BINDINGS: dict[Family, tuple[Binding, ...]] = {
    Family.SEQUENCE: (_left(Rank.SEQUENCE),),
    Family.COMMA: (_left(Rank.COMMA),),
    Family.ASSIGNMENT: (_right(Rank.ASSIGNMENT),),
    Family.EQUALS_SIGN: (_left(Rank.EQUALITY), _right(Rank.ASSIGNMENT)),
    Family.CONDITIONAL: (_right(Rank.CONDITIONAL),),
    Family.EQUIVALENCE: (_left(Rank.EQUIVALENCE),),
    Family.IMPLICATION: (_right(Rank.IMPLICATION),),
    Family.ARROW: (_right(Rank.IMPLICATION), _left(Rank.POSTFIX), _right(Rank.KEYWORD)),
    Family.COALESCING: (_right(Rank.COALESCING), _right(Rank.KEYWORD)),
    Family.OR: (_left(Rank.OR),),
    Family.AND: (_left(Rank.AND),),
    Family.PLAIN_OR: (_left(Rank.OR),),
    Family.PLAIN_AND: (_left(Rank.AND),),
    Family.PLAIN_XOR: (_left(Rank.XOR), _left(Rank.OR), _left(Rank.BIT_XOR)),
    Family.WORD_OR: (_left(Rank.WORD_OR), _left(Rank.OR)),
    Family.WORD_AND: (_left(Rank.WORD_AND), _left(Rank.AND)),
    Family.WORD_XOR: (_left(Rank.WORD_XOR), _left(Rank.XOR)),
    Family.BIT_OR: (_left(Rank.BIT_OR), _left(Rank.TIGHT_BIT_OR), _left(Rank.SUM), _right(Rank.PIPE)),
    Family.BIT_XOR: (_left(Rank.BIT_XOR), _left(Rank.TIGHT_BIT_XOR), _left(Rank.SUM)),
    Family.BIT_AND: (_left(Rank.BIT_AND), _left(Rank.TIGHT_BIT_AND), _left(Rank.PRODUCT)),
    Family.CARET: (_right(Rank.POWER), _left(Rank.BIT_XOR)),
    Family.PIPE: (_right(Rank.PIPE), _left(Rank.BIT_OR), _left(Rank.CONCATENATION)),
    Family.EQUALITY: (_left(Rank.EQUALITY),),
    Family.ORDER: (_left(Rank.ORDER),),
    Family.MEMBERSHIP: (_left(Rank.ORDER), _left(Rank.EQUALITY), _left(Rank.CONCATENATION)),
    Family.RANGE: (_left(Rank.CONCATENATION), _left(Rank.EQUIVALENCE)),
    Family.CONCATENATION: (_left(Rank.CONCATENATION), _left(Rank.SUM), _right(Rank.POWER)),
    Family.SHIFT: (_left(Rank.SHIFT), _left(Rank.PRODUCT)),
    Family.SUM: (_left(Rank.SUM),),
    Family.PRODUCT: (_left(Rank.PRODUCT),),
    Family.POWER: (_right(Rank.POWER),),
    Family.SLASHES: (_left(Rank.PRODUCT), _right(Rank.COALESCING), _right(Rank.CONCATENATION)),
    Family.MEMBER: (_left(Rank.POSTFIX), _left(Rank.SUM)),
    Family.UNKNOWN_INFIX: (Binding(Rank.CONDITIONAL, Rank.UNARY, Associativity.LEFT),),
    Family.SIGN: (_right(Rank.UNARY), _right(Rank.TIGHT_UNARY), _left(Rank.SUM)),
    Family.UNARY: (_right(Rank.UNARY), _right(Rank.TIGHT_UNARY), _right(Rank.NOT)),
    Family.NOT: (_right(Rank.NOT), _right(Rank.UNARY), _right(Rank.TIGHT_UNARY), _right(Rank.WORD_NOT)),
    Family.SIGIL: (_right(Rank.SIGIL), _right(Rank.TIGHT_UNARY), _right(Rank.UNARY)),
    Family.KEYWORD: (_right(Rank.STATEMENT), _right(Rank.KEYWORD), _right(Rank.TIGHT_UNARY)),
    Family.UNKNOWN_PREFIX: (_right(Rank.UNARY), _right(Rank.TIGHT_UNARY), _right(Rank.STATEMENT), _right(Rank.KEYWORD)),
    Family.INCREMENT: (_right(Rank.INCREMENT), _right(Rank.UNARY)),
    Family.POSTFIX: (_left(Rank.POSTFIX),),
    Family.JUXTAPOSITION: (_left(Rank.APPLICATION), _left(Rank.CONCATENATION)),
    Family.DANGLING: (_right(Rank.DANGLING), _right(Rank.KEYWORD)),
    Family.ELSE: (_right(Rank.ELSE), _right(Rank.KEYWORD)),
    Family.NONE: (Binding(Rank.DANGLING, Rank.SIGIL, Associativity.RIGHT),),
}
"""The ways in which each family binds in real languages, the commonest first."""


def rarity(family: Family, binding: Binding) -> float:
    """The cost of assuming that a family binds in this way. Its weight has a name such as `CARET_AS_BIT_XOR`."""
    return 0.0 if binding is BINDINGS[family][0] else getattr(weights, f"{family.name}_AS_{binding.loosest.name}")
