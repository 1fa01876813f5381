"""The recipe for Khmer."""
