"""A semi-Markov model over a lattice of words and tags."""
