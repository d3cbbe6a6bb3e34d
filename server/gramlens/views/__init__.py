"""Results as people read them, the same in a terminal and in an editor."""
