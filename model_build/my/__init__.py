"""The recipe for Burmese."""
