"""LR automata, their lookaheads and their conflicts.

The speed comes from work that is left out:

- The items of a state that have one head and one prefix are handled as one (`prefixes.py`).
- States with the same nonterminals after their dots share a closure and its moves (`closure.py`), so the full table of
  transitions is never built.
- A lookahead set is computed only if a conflict could depend on it (`lalr.py`). A set of tokens is one integer.

An edit remakes only what it reaches:

1. A nonterminal keeps its number while others come and go (`slots.py`), so a set of symbols means what it meant.
2. A nonterminal keeps its trie of prefixes unless its rule changed, or FIRST of a symbol in it. A closure is kept if
   all its tries are, and a state if its kernel and its closure are.
3. A state knows neither its number nor its neighbours. One breadth-first walk links the kept states with the new ones
   in a `Graph` (`lr0.py`). A fresh build is the same walk with nothing kept, so both give the same states and numbers.
4. The inclusions between lookahead sets are kept, except at states that came or went. They are solved again, which is
   quick, and safe when an edit takes tokens away.

Nothing that is kept is ever changed, so a cancelled run leaves no trace, and the trials of fixes share it all too.
Tokens have no gaps between their numbers, so to add or drop one remakes the states that the tokens after it reach.
"""
