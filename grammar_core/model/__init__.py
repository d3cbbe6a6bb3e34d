"""What a grammar is, apart from its notation and its positions. Everything here is immutable."""
