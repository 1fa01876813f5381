"""Subword vocabularies that are learned inside words, and run without spacy-ws."""
