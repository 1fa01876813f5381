"""Chooses each word's tag, part of speech and entry in the lexicon."""
