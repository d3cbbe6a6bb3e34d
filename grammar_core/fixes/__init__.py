"""The fixes, the engine that runs them, and the transformations that several of them share."""
