"""Learns a user's domain from the text that they have."""
