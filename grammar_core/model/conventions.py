"""What is true of the tool that a grammar is written for. Each dialect sets these; the defaults are a textbook's."""

from typing import NamedTuple

from grammar_core.model.codes import Severity


class Conventions(NamedTuple):
    primes_start_symbol: bool = True
    """Whether the augmenting rule is `S' → S`, or a start rule like `Goal → List` itself, rather than `$accept`.

    Only textbooks do this, so `remove-left-recursion` then also offers their order of rewriting.
    """
    counts_accept_state: bool = False
    """Whether the state after the end marker has a number."""
    accepts_eagerly: bool = False
    """Whether the parser accepts as soon as it can, so that the end marker is in no conflict."""
    makes_default_reductions: bool = False
    """Whether a state's commonest reduction also takes the tokens that it has no action for."""
    resolves_conflicts: bool = False
    """Whether the tool builds an LR parser despite conflicts, by preferring a shift."""
    refuses_reduce_reduce: bool = False
    """Whether such a conflict keeps the tool from building the LR parser that it offers."""
    refuses_empty_language: bool = False
    merges_duplicate_alternatives: bool = False
    """Whether the tool writes optional terms out, and keeps one of the alternatives that then come out the same."""
    allows_direct_left_recursion: bool = False
    """Whether the tool is top-down, and itself rewrites direct left recursion. It refuses any other."""
    order_is_precedence: bool = False
    """Whether an earlier alternative binds tighter."""
    silent_tool: str = ""
    """The tool's name, if its usual parser accepts an ambiguous grammar and takes one parse in silence."""
    starts_anywhere: bool = False
    """Whether code chooses the start rule, so that each rule in the `start` setting is one."""
    code_names_tokens: bool = False
    """Whether actions refer to tokens and start conditions by their bare names, so that `x` is never `'x'`."""
    declares_expected_conflicts: bool = False
    declares_method: bool = False
    """Whether a file can ask for another kind of LR table."""
    warns_of_repeated_patterns: bool = False
    """Whether two scanner rules with one pattern get a warning, however mild other shadowed rules are."""
    names_empty_tokens: bool = True
    """Whether a tree in LISP form shows a token that has no text by its name, as in `<DEDENT>`, and not as nothing."""
    undefined_token: str | None = None
    """The token that the tool itself defines for input that is no token."""
    severities: tuple[tuple[str, Severity], ...] = ()
    """For the codes that this tool takes more or less seriously than a textbook does."""

    def severity(self, code: str, usual: Severity) -> Severity:
        return dict(self.severities).get(code, usual)
