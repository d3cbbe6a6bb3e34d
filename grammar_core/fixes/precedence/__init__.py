"""Works out the precedence that an author would declare, from the conflicts at hand and without a new automaton."""
