"""What is true of Bison, byacc and goyacc."""

from grammar_core.model.conventions import Conventions

CONVENTIONS = Conventions(
    primes_start_symbol=False,
    counts_accept_state=True,
    makes_default_reductions=True,
    resolves_conflicts=True,
    refuses_empty_language=True,
    code_names_tokens=True,
    declares_expected_conflicts=True,
    declares_method=True,
    undefined_token="YYUNDEF",
)
