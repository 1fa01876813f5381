"""Encodes for transformers in steps, so that `tokenizers` never calls back into Python."""
