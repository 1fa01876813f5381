"""Trains the second opinion of a bundled model, on gaps that its first pass doubts."""
