"""Every weight by which `declare-precedence` ranks its guesses. `python3 tasks.py bench precedence` scores them.

A weight is a cost unless its comment says otherwise, and costs add up. A cost of 1 means that authors do it so about a
third as often. Read a weight as `weights.NAME` at the time of use, so that the benchmark can override it.
"""

# The usual order of operators. The school operators are those that hardly any language ranks otherwise, such as `+`.
OUT_OF_ORDER = 1.6  # two levels are reversed, or follow the conventions of different languages
SAME_RANK_APART = 0.8  # a new level is apart from a declared one of the same rank
SAME_LINE_APART = 2.0  # new levels are apart although they have one rank, or one `%token` line
MISSING_COMPARISONS_APART = 0.5  # `==` and `<` are both missing from a file with levels, and get two lines
OFTEN_SHARED_TOGETHER = 0.5  # ranks that often share a level do so, such as those of `==` and `<`
SCHOOL_RANKS_TOGETHER = 3.2  # two school operators of different ranks share a level
UNKNOWN_RANK_TOGETHER = 0.5  # an operator of unknown rank shares a level
OTHER_RANKS_TOGETHER = 1.5  # any other two ranks share a level
NO_CONFLICT_FACTOR = 0.02  # scales the order of two levels that are in no conflict, which only affects the looks
DECLARED_MISFIT = 1.7  # a declared level is taken to fit nowhere in the usual order
SCHOOL_MISFIT_FACTOR = 3.0  # scales that for a school operator

# Associativity
CONFLICT_LEFT_OPEN = 6.0  # operators in conflict share a `%precedence` line, which settles nothing
RIGHT_COMPARISON = 2.2  # a comparison is `%right`
UNUSUAL_COMPARISON = 0.7  # a comparison is `%left` where the file has `%nonassoc`, or the reverse
UNUSUAL_ASSOCIATIVITY = 0.9  # another operator does not have its usual associativity
SCHOOL_OPERATOR_NOT_LEFT = 1.5  # instead of that, for a school operator that groups to the left
UNUSUAL_NONASSOC = 1.4  # added to either for `%nonassoc`

# Reducing where the two sides are not both operators, so that authors want a shift
REDUCE_DANGLING = 2.5  # the token can continue the same alternative, as `else` does
REDUCE_CLOSED = 1.2  # the alternative does not end with an operand
REDUCE_BEFORE_NON_OPERATOR = 0.8  # the token is no operator
NONASSOC_FACTOR = 2.0  # scales these where the input becomes an error

# The order of the file's alternatives
AGAINST_LISTED_ORDER = 0.45  # two levels are ranked against the order in which a rule lists them
LISTED_APART_FACTOR = 0.5  # scales that where they share a level
DEFAULT_DIRECTION = 0.1  # from -1 to 1: how surely a rule without two declared levels lists the loosest first
DIRECTION_PER_LEVEL = 0.25  # how much each declared level adds to the trust in a rule's direction, up to 1
DIRECTION_EXPONENT = 3.0  # the power of that trust, so that an untidy order counts for little
FAR_FROM_NEIGHBOURS = 0.1  # a level is ranked beyond those of the alternatives next to it
SEPARATE_TOKENS_JOIN = 1.0  # tokens with a `%token` line of their own, or that only name a level, join a declared one

# Evidence that an alternative takes its `%prec` from a declared level. These are subtracted from the cost.
LEVEL_HAS_ITS_INFIX = 2.5  # the level has the alternative's infix operator
LEVEL_HAS_ITS_PREFIX = 0.6  # the level has its prefix operator
LEVEL_ALL_UNUSED = 3.5  # no token of the level is used
LEVEL_PARTLY_UNUSED = 0.6  # some token of the level is not used
LEVEL_NAMED_FOR_PREFIX = 1.5  # added to either if a prefix operator meets a name such as `UMINUS`
LEVEL_MARKS_NEXT_ALTERNATIVE = 1.8  # an adjacent alternative of the same form and rule or body has a `%prec` for it
LEVEL_MARKS_SIMILAR_ALTERNATIVE = 1.3  # such an alternative has, but is not adjacent
LEVEL_MARKS_SAME_FORM = 0.7  # any other alternative of the same form has

# Thresholds
PLAUSIBLE_MARGIN = 2.8  # a placement that costs this much more than the best is not offered
CLEAR_MARGIN = 1.4  # the evidence is strong if every other placement costs this much more
SHARE_ON_ONE_LEVEL = 0.75  # a rule that names operators can have one `%prec` if this share of them is on one level

# A family of operators binds with a rank that is not its commonest. `ranks.Family` lists the ranks of each.
EQUALS_SIGN_AS_ASSIGNMENT = 0.7
ARROW_AS_POSTFIX = 0.8
ARROW_AS_KEYWORD = 1.0
COALESCING_AS_KEYWORD = 1.2
PLAIN_XOR_AS_OR = 0.6
PLAIN_XOR_AS_BIT_XOR = 1.0
WORD_OR_AS_OR = 0.7
WORD_AND_AS_AND = 0.7
WORD_XOR_AS_XOR = 0.7
BIT_OR_AS_TIGHT_BIT_OR = 0.6
BIT_OR_AS_SUM = 1.2
BIT_OR_AS_PIPE = 1.3
BIT_XOR_AS_TIGHT_BIT_XOR = 0.6
BIT_XOR_AS_SUM = 1.2
BIT_AND_AS_TIGHT_BIT_AND = 0.6
BIT_AND_AS_PRODUCT = 1.2
CARET_AS_BIT_XOR = 1.6
PIPE_AS_BIT_OR = 0.3
PIPE_AS_CONCATENATION = 1.0
MEMBERSHIP_AS_EQUALITY = 0.1
MEMBERSHIP_AS_CONCATENATION = 1.0
RANGE_AS_EQUIVALENCE = 0.7
CONCATENATION_AS_SUM = 0.6
CONCATENATION_AS_POWER = 1.5
SHIFT_AS_PRODUCT = 1.2
SLASHES_AS_COALESCING = 0.7
SLASHES_AS_CONCATENATION = 0.9
MEMBER_AS_SUM = 1.2
SIGN_AS_TIGHT_UNARY = 0.7
SIGN_AS_SUM = 1.0
UNARY_AS_TIGHT_UNARY = 0.5
UNARY_AS_NOT = 1.4
NOT_AS_UNARY = 0.2
NOT_AS_TIGHT_UNARY = 0.8
NOT_AS_WORD_NOT = 1.2
SIGIL_AS_TIGHT_UNARY = 0.5
SIGIL_AS_UNARY = 0.8
KEYWORD_AS_KEYWORD = 0.3
KEYWORD_AS_TIGHT_UNARY = 2.0
UNKNOWN_PREFIX_AS_TIGHT_UNARY = 0.3
UNKNOWN_PREFIX_AS_STATEMENT = 0.4
UNKNOWN_PREFIX_AS_KEYWORD = 0.5
INCREMENT_AS_UNARY = 0.6
JUXTAPOSITION_AS_CONCATENATION = 0.6
DANGLING_AS_KEYWORD = 0.8
ELSE_AS_KEYWORD = 0.8
