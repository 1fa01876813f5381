"""Reads Japanese aloud: words by their context, set phrases, and numbers with their counters."""
