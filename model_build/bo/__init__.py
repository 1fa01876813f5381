"""The recipe for Tibetan."""
