"""Tells one format from another, by the start of a file."""
