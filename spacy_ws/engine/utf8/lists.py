"""Reads rows of UTF-8 as columns of lists of strings, for Arrow and for the command alike."""

import threading
from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple
from unicodedata import normalize

from spacy_ws.engine.columns import SENTENCES, TERMS, WORDS, Columns
from spacy_ws.engine.fields import field_bits
from spacy_ws.engine.plan import Cutter, Engine, TermFinder
from spacy_ws.engine.utf8._fields import Table
from spacy_ws.engine.utf8._rows import segment_rows, split_lines, term_rows
from spacy_ws.text.canonical import is_composed


class Rows(NamedTuple):
    """Row i is data[offsets[i]:offsets[i + 1]]. It may hold lone surrogates."""

    data: Any
    offsets: Any  # int64

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Rows":
        encoded = [text.encode(errors="surrogatepass") for text in texts]
        return cls(b"".join(encoded), array("q", [0, *accumulate(map(len, encoded))]))

    @classmethod
    def of_lines(cls, lines: str) -> "Rows":
        """Each ends in LF."""
        data, offsets = split_lines(lines.encode(errors="surrogatepass"))
        return cls(data, array("q", offsets))

    def between(self, start: int, end: int) -> str:
        return str(memoryview(self.data)[start:end], "utf-8", "surrogatepass")

    def texts(self) -> list[str]:
        return [self.between(start, end) for start, end in pairwise(self.offsets)]


class Lists(NamedTuple):
    """A list of strings for each row, in Arrow's layout. The ends are int32, and start with 0."""

    row_ends: Any
    is_null: Any  # a byte for each string, or none
    ends: Any
    text: Any


class ListReader:
    """Gives the words and any fields, terms and sentences. Threads may share it.

    `allocate` is Arrow's. With it, a lone surrogate in a label or a term becomes a question mark.
    """

    def __init__(
        self,
        engine: Engine,
        wanted: Columns,
        finder: TermFinder | None,
        composes_terms: bool,
        cutter: Cutter | None,
        allocate: Callable[[int], Any] | None = None,
    ) -> None:
        self._engine, self._wanted, self._allocate = engine, wanted, allocate
        self._finder, self._composes_terms, self._cutter = finder, composes_terms, cutter
        self._own = threading.local()

    def columns(self, rows: Rows) -> dict[str, Lists]:
        found = self.labels(rows)[0] if self._wanted.fields else {WORDS: self.words(rows)}
        if self._finder:
            found[TERMS] = self.terms(rows)
        if self._cutter:
            found[SENTENCES] = Lists(*segment_rows(self._engine, *rows, self._cutter))
        return found

    def words(self, rows: Rows) -> Lists:
        return Lists(*segment_rows(self._engine, *rows))

    def labels(self, rows: Rows) -> tuple[dict[str, Lists], Any]:
        """The words and their fields, and where each word starts, in bytes from the first row."""
        fields = self._wanted.fields
        if not hasattr(self._own, "table"):
            bits = [field_bits([name]) for name in fields]
            self._own.table = Table(self._engine, bits, self._allocate)
        starts, columns = self._own.table.label_rows(*rows)
        found = dict(zip([WORDS, *fields], map(Lists._make, columns), strict=True))
        return found, memoryview(starts).cast("i")

    def terms(self, rows: Rows) -> Lists:
        assert self._finder
        # Every part of a composed text is composed, so one look mostly serves for all the rows.
        if self._composes_terms and not is_composed(
            rows.between(rows.offsets[0], rows.offsets[-1])
        ):
            rows = Rows.of(normalize("NFC", text) for text in rows.texts())
        is_query, keeps_surrogates = self._wanted.mode == "query", self._allocate is None
        return Lists(*term_rows(self._finder, *rows, is_query, keeps_surrogates))
