"""A table of words, and the lemmas, norms and readings that follow from it."""
