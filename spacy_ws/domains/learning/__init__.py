"""Learns a domain from its raw text, and from answers about its strings."""
