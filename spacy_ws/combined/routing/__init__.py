"""Sends each stretch of a text to one of several models."""
