"""The kinds of LR conflict. A group of conflicts has just one, and every view names it in these words."""

from enum import Enum


class Shape(Enum):
    OPERATOR = "an operator without precedence"
    OPERATOR_IN_RULE = "an operator whose precedence is hidden in a rule of its own"
    DANGLING_ELSE = "a dangling else"
    OPEN_END = "an operand that ends in a whole expression, with no closing token"

    TWO_BASES = "a list that can start both empty and with one item"
    EMPTY_ITEM = "a list of what can be empty"
    LIST_OF_LISTS = "a list of lists"
    DOUBLE_RECURSION = "a rule that joins two of itself"
    RIGHT_RECURSION = "a right-recursive list whose next item begins like what follows it"
    SEPARATOR = "a separator that can also come after the list"
    NULLABLE_NEIGHBOURS = "a pair of optional neighbours that begin alike"
    ADJACENCY = "a pair of neighbours with no token between them"

    MID_RULE_ACTION = "a mid-rule action that must run before the parser can know"
    EMPTY_TOO_EARLY = "an optional part that must be skipped before the parser can know"
    WRAPPER_TOO_EARLY = "a rule that one alternative uses where another spells it out"
    KEYWORD_AS_NAME = "a keyword that is also a name"
    SPECIAL_FORM = "a special form that begins like the general one"
    CONTINUATION = "a token that can both continue a rule and follow it"
    EARLY_CHOICE = "an alternative that must be finished while another can still go on"

    DUPLICATE = "an alternative that is written twice"
    REDUNDANT_ALTERNATIVE = "an alternative that another already covers"
    PARENTHESES_TWICE = "a pair of brackets that two rules both give"
    TWIN_RULES = "a rule that is used beside a wider copy of itself"
    OVERLAP = "a pair of alternatives that end alike"

    MERGED_STATES = "a conflict that only LALR has"
    """It takes a search to see this, so only an explanation has this shape."""

    @property
    def words(self) -> str:
        return self.value

    @property
    def spelling(self) -> str:
        """The name that programs get."""
        return self.name.lower().replace("_", "-")
