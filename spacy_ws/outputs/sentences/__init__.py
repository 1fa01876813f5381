"""Cuts text into sentences."""
