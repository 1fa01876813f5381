"""Trains the grouping stage, for a model of any method."""
