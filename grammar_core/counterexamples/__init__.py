"""Examples and causes for conflicts, and the classes that a grammar belongs to."""
