"""The lossless syntax tree that every dialect reads into."""
