"""Tells the language of a whole text."""
