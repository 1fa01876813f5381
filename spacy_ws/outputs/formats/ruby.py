"""Furigana as HTML."""

from collections.abc import Iterable
from html import escape

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.engine.utf8.lists import Rows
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


class RubyWriter:
    is_compiled = False

    def __init__(self, segmenter: Segmenter) -> None:
        segmenter.furigana("")  # so that a model without readings is refused at once
        self._segmenter = segmenter

    def write(self, first_number: int, rows: Rows) -> bytes:
        furigana, detect_language = self._segmenter.furigana, self._segmenter.detect_language
        lines = (paragraph(furigana(text), detect_language(text)[0]) for text in rows.texts())
        return "".join(f"{line}\n" for line in lines).encode(errors="surrogatepass")
