"""Unsupervised segmentation by the normalised variation of branching entropy."""
