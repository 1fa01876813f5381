"""The segmenter, and the way of a text through its stages."""
