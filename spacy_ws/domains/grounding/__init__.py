"""Learns a dictionary from text that is paired with what it describes."""
