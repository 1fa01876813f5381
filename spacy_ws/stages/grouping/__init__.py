"""Joins fine words into coarse ones."""
