"""Segments lines of UTF-8 into lines of words, buffer to buffer."""

from spacy_ws.engine._utf8 import segment_lines

__all__ = ["segment_lines"]
