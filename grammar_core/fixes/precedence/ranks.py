"""The usual order of operators, and the ways in which languages differ over it."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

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
    rarity: float = 0.0
    """What it costs to assume it: nothing for the commonest way, 1 for one that is about a third as common."""

    @property
    def rank(self) -> Rank | None:
        return self.loosest if self.loosest is self.tightest else None


def _left(rank: Rank, rarity: float = 0.0) -> Binding:
    return Binding(rank, rank, Associativity.LEFT, rarity)


def _right(rank: Rank, rarity: float = 0.0) -> Binding:
    return Binding(rank, rank, Associativity.RIGHT, rarity)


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
    Family.EQUALS_SIGN: (_left(Rank.EQUALITY), _right(Rank.ASSIGNMENT, 0.7)),
    Family.CONDITIONAL: (_right(Rank.CONDITIONAL),),
    Family.EQUIVALENCE: (_left(Rank.EQUIVALENCE),),
    Family.IMPLICATION: (_right(Rank.IMPLICATION),),
    Family.ARROW: (_right(Rank.IMPLICATION), _left(Rank.POSTFIX, 0.8), _right(Rank.KEYWORD, 1)),
    Family.COALESCING: (_right(Rank.COALESCING), _right(Rank.KEYWORD, 1.2)),
    Family.OR: (_left(Rank.OR),),
    Family.AND: (_left(Rank.AND),),
    Family.PLAIN_OR: (_left(Rank.OR),),
    Family.PLAIN_AND: (_left(Rank.AND),),
    Family.PLAIN_XOR: (_left(Rank.XOR), _left(Rank.OR, 0.6), _left(Rank.BIT_XOR, 1)),
    Family.WORD_OR: (_left(Rank.WORD_OR), _left(Rank.OR, 0.7)),
    Family.WORD_AND: (_left(Rank.WORD_AND), _left(Rank.AND, 0.7)),
    Family.WORD_XOR: (_left(Rank.WORD_XOR), _left(Rank.XOR, 0.7)),
    Family.BIT_OR: (_left(Rank.BIT_OR), _left(Rank.TIGHT_BIT_OR, 0.6), _left(Rank.SUM, 1.2), _right(Rank.PIPE, 1.3)),
    Family.BIT_XOR: (_left(Rank.BIT_XOR), _left(Rank.TIGHT_BIT_XOR, 0.6), _left(Rank.SUM, 1.2)),
    Family.BIT_AND: (_left(Rank.BIT_AND), _left(Rank.TIGHT_BIT_AND, 0.6), _left(Rank.PRODUCT, 1.2)),
    Family.CARET: (_right(Rank.POWER), _left(Rank.BIT_XOR, 1.6)),
    Family.PIPE: (_right(Rank.PIPE), _left(Rank.BIT_OR, 0.3), _left(Rank.CONCATENATION, 1)),
    Family.EQUALITY: (_left(Rank.EQUALITY),),
    Family.ORDER: (_left(Rank.ORDER),),
    Family.MEMBERSHIP: (_left(Rank.ORDER), _left(Rank.EQUALITY, 0.1), _left(Rank.CONCATENATION, 1)),
    Family.RANGE: (_left(Rank.CONCATENATION), _left(Rank.EQUIVALENCE, 0.7)),
    Family.CONCATENATION: (_left(Rank.CONCATENATION), _left(Rank.SUM, 0.6), _right(Rank.POWER, 1.5)),
    Family.SHIFT: (_left(Rank.SHIFT), _left(Rank.PRODUCT, 1.2)),
    Family.SUM: (_left(Rank.SUM),),
    Family.PRODUCT: (_left(Rank.PRODUCT),),
    Family.POWER: (_right(Rank.POWER),),
    Family.SLASHES: (_left(Rank.PRODUCT), _right(Rank.COALESCING, 0.7), _right(Rank.CONCATENATION, 0.9)),
    Family.MEMBER: (_left(Rank.POSTFIX), _left(Rank.SUM, 1.2)),
    Family.UNKNOWN_INFIX: (Binding(Rank.CONDITIONAL, Rank.UNARY, Associativity.LEFT),),
    Family.SIGN: (_right(Rank.UNARY), _right(Rank.TIGHT_UNARY, 0.7), _left(Rank.SUM, 1)),
    Family.UNARY: (_right(Rank.UNARY), _right(Rank.TIGHT_UNARY, 0.5), _right(Rank.NOT, 1.4)),
    Family.NOT: (_right(Rank.NOT), _right(Rank.UNARY, 0.2), _right(Rank.TIGHT_UNARY, 0.8), _right(Rank.WORD_NOT, 1.2)),
    Family.SIGIL: (_right(Rank.SIGIL), _right(Rank.TIGHT_UNARY, 0.5), _right(Rank.UNARY, 0.8)),
    Family.KEYWORD: (_right(Rank.STATEMENT), _right(Rank.KEYWORD, 0.3), _right(Rank.TIGHT_UNARY, 2)),
    Family.UNKNOWN_PREFIX: (
        _right(Rank.UNARY),
        _right(Rank.TIGHT_UNARY, 0.3),
        _right(Rank.STATEMENT, 0.4),
        _right(Rank.KEYWORD, 0.5),
    ),
    Family.INCREMENT: (_right(Rank.INCREMENT), _right(Rank.UNARY, 0.6)),
    Family.POSTFIX: (_left(Rank.POSTFIX),),
    Family.JUXTAPOSITION: (_left(Rank.APPLICATION), _left(Rank.CONCATENATION, 0.6)),
    Family.DANGLING: (_right(Rank.DANGLING), _right(Rank.KEYWORD, 0.8)),
    Family.ELSE: (_right(Rank.ELSE), _right(Rank.KEYWORD, 0.8)),
    Family.NONE: (Binding(Rank.DANGLING, Rank.SIGIL, Associativity.RIGHT),),
}
