"""The five ways to decide gaps."""
