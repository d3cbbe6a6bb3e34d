"""Sentences of a grammar: the shortest, all of one length, samples through a production, and their text."""
