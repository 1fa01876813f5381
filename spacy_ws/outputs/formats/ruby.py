"""Furigana as HTML."""

from collections.abc import Iterable
from html import escape

from spacy_ws.outputs.furigana import Piece

# HTML needs no closing tags after the last paragraph, so a page can be written as a stream.
PAGE_START = (
    '<!DOCTYPE html><meta charset="utf-8"><title>Furigana</title>'
    '<meta name="viewport" content="width=device-width">'
    "<style>p{white-space:pre-wrap;line-height:2.2;min-height:1em;margin:0}</style>"
)


def paragraph(pieces: Iterable[Piece], language: str | None) -> str:
    """The language lets a browser choose the right shapes for Han characters."""
    marked = (
        f"<ruby>{escape(written)}<rt>{escape(over)}</rt></ruby>" if over else escape(written)
        for written, over in pieces
    )
    attribute = f' lang="{escape(language)}"' if language else ""
    return f"<p{attribute}>{''.join(marked)}</p>"
