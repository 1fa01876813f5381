"""Segments lines of UTF-8 into lines of words, buffer to buffer."""

from spacy_ws.engine.utf8._rows import segment_lines

__all__ = ["segment_lines"]
