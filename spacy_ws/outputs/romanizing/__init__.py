"""Writes Japanese, Mandarin and Cantonese in Latin letters, from the readings of tokens."""
