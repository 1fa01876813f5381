"""The segmenter, its stages and its outputs."""
