"""Reads what users give us: texts, corpora, word lists and game records."""
