"""Scores a segmentation against gold labels."""
