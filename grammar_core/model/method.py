"""The parsing methods that a grammar can be judged by."""

from enum import StrEnum


class Method(StrEnum):
    LL1 = "ll1"
    LR0 = "lr0"
    SLR = "slr"
    LALR = "lalr"
    IELR = "ielr"
    LR1 = "lr1"
    OPERATOR = "operator"

    @property
    def label(self) -> str:
        return _LABELS[self]

    @property
    def is_lr(self) -> bool:
        return self not in (Method.LL1, Method.OPERATOR)


_LABELS = {
    Method.LL1: "LL(1)",
    Method.LR0: "LR(0)",
    Method.SLR: "SLR(1)",
    Method.LALR: "LALR(1)",
    Method.IELR: "IELR(1)",
    Method.LR1: "LR(1)",
    Method.OPERATOR: "operator precedence",
}
