"""Cures an LR conflict by rewrites that keep the language.

`search.py` chains moves, and builds the parser of each result. `candidates.py` says which moves could bear on a
conflict. The moves are in `substitution.py`, `lists.py`, `markers.py`, `closing.py` and `right_context.py`. One that
drops an alternative has `subsumption.py` prove that no sentence goes with it. Last, `review.py` judges each result, for
which `behaviour.py` runs the old and the new parser side by side.
"""
