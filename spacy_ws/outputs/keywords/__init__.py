"""Finds content words, and ranks them and their phrases."""
