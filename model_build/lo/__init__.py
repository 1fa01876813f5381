"""The recipe for Lao."""
