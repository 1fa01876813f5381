"""Rows as plain text, with spaces between words."""

from bisect import bisect_left
from operator import itemgetter
from typing import Any, TypeVar

from spacy_ws.engine.columns import Columns
from spacy_ws.engine.segmenter import Segmenter, list_reader
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.outputs.formats._spaced import spaced_lines

Row = TypeVar("Row", bound=tuple[Any, ...])
NO_LANGUAGE = "und"  # the standard code for an undetermined one


class SpacedWriter:
    """`with_terms` writes terms in place of words, even without a mode."""

    def __init__(self, segmenter: Segmenter, wanted: Columns, with_terms: bool) -> None:
        self._segmenter, self._wanted, self._with_terms = segmenter, wanted, with_terms
        self._lists = list_reader(segmenter, Columns(mode=wanted.mode))
        self.is_compiled = wanted == Columns(mode=wanted.mode) and with_terms == bool(wanted.mode)

    def write(self, first_number: int, rows: Rows) -> bytes:
        if self.is_compiled:
            return spaced_lines(
                (self._lists.terms if self._with_terms else self._lists.words)(rows)
            )
        return "".join(map(self._lines, rows.texts())).encode(errors="surrogatepass")

    def _lines(self, row: str) -> str:
        """One for each sentence or for all, with tabs between any language, words and entities."""
        segmenter, wanted = self._segmenter, self._wanted
        parts = segmenter.sentences(row, offsets=True) if wanted.sentences else []
        spans = segmenter.spans(row) if parts and not self._with_terms else []
        names = segmenter.entities(row) if wanted.entities else []
        lines = []
        for text, start, end in parts or [(row, 0, len(row))]:
            if self._with_terms:
                words = segmenter.terms(text, mode=wanted.mode)
            elif wanted.romanize:
                words = romanized_words(segmenter, text, wanted)
            elif parts:  # as they are without sentences
                words = [row[first:last] for first, last in _starting_in(spans, 0, start, end)]
            else:
                words = segmenter.segment(row)
            cells = [*language_cells(segmenter, text)] if wanted.detect_language else []
            cells.append(" ".join(words))
            for one in _starting_in(names, 2, start, end):
                cells.append(f"{one.kind} {' '.join(one.text.split())}")
            lines.append("\t".join(cells) + "\n")
        return "".join(lines)


def romanized_words(segmenter: Segmenter, text: str, wanted: Columns) -> list[str]:
    return segmenter.romanize(text, wanted.style, sandhi=wanted.sandhi).split()


def language_cells(segmenter: Segmenter, text: str) -> tuple[str, str]:
    code, score = segmenter.detect_language(text)
    return code or NO_LANGUAGE, str(score)


def _starting_in(rows: list[Row], place: int, start: int, end: int) -> list[Row]:
    """They are in the order of their starts, which they have at that place."""
    key = itemgetter(place)
    return rows[bisect_left(rows, start, key=key) : bisect_left(rows, end, key=key)]
