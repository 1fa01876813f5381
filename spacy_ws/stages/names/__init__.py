"""Finds the runs of fine words that are people's names, which the grouping then joins."""
