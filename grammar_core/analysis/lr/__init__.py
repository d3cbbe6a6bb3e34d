"""LR automata, their lookaheads and their conflicts.

The speed comes from work that is left out:

- The items of a state that have one head and one prefix are handled as one (`prefixes.py`).
- States with the same nonterminals after their dots share a closure and its moves (`closure.py`), so the full table of
  transitions is never built.
- A lookahead set is computed only if a conflict could depend on it (`lalr.py`). A set of tokens is one integer.

`docs/lr-engine.md` works through a small example. An edit remakes only the states that it reaches, and
`docs/architecture.md` says how.
"""
