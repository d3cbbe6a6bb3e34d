"""Ways to prove that two versions are the same, one to a file. Each may fail, and none may be wrong."""
