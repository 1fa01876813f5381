"""Rows as JSON Lines: an object for each, with its text and the wanted columns."""

from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.outputs.formats._json_lines import json_lines
from spacy_ws.outputs.formats.columns import ColumnReader
from spacy_ws.support.json_text import to_json


class JsonLinesWriter:
    def __init__(self, columns: ColumnReader) -> None:
        self._columns, self.is_compiled = columns, columns.is_compiled

    def write(self, first_number: int, rows: Rows) -> bytes:
        tails = None if self.is_compiled else Rows.of(map(self._tail, rows.texts()))
        return json_lines(rows, self._columns.first(rows), tails)

    def _tail(self, text: str) -> str:
        return f", {to_json(self._columns.rest(text))[1:-1]}"
