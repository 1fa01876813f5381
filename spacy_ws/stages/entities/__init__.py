"""Finds people, places and organisations."""
