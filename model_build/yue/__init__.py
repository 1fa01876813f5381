"""The recipe for Cantonese."""
