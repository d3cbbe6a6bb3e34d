"""Ways to prove that two versions are the same, one to a file. A proof may give up, but is never wrong."""
