"""Rows as JSON Lines: an object for each, with its text and the wanted columns."""

from spacy_ws.engine.columns import Columns
from spacy_ws.engine.segmenter import Segmenter, engine_of, list_reader
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.outputs.formats._json_lines import json_lines
from spacy_ws.outputs.rows import after_fields
from spacy_ws.support.json_text import to_json

KERNEL_TAGS = "tags"  # those of a lattice model, which stand in for fields if none are wanted


class JsonLinesWriter:
    """`with_terms` adds terms even without a mode."""

    def __init__(self, segmenter: Segmenter, wanted: Columns, with_terms: bool) -> None:
        self._segmenter, self._has_plain_terms = segmenter, with_terms and not wanted.mode
        # Compiled code writes the first columns, up to one that it cannot give.
        has_sentences = wanted.sentences and not self._has_plain_terms
        first = Columns(wanted.fields, wanted.mode, has_sentences)
        self._later = wanted._replace(
            fields=(), mode=None, sentences=wanted.sentences and not has_sentences
        )
        self.is_compiled = self._later == Columns() and not self._has_plain_terms
        engine = engine_of(segmenter) if has_kernel_tags(segmenter, wanted) else None
        self._names = {"tag": KERNEL_TAGS} if engine else {}
        first = first._replace(fields=("tag",)) if engine else first
        self._lists = list_reader(segmenter, first, engine=engine)

    def write(self, first_number: int, rows: Rows) -> bytes:
        found = self._lists.columns(rows)
        columns = {self._names.get(name, name): lists for name, lists in found.items()}
        tails = None if self.is_compiled else Rows.of(map(self._tail, rows.texts()))
        return json_lines(rows, columns, tails)

    def _tail(self, text: str) -> str:
        later = after_fields(self._segmenter, text, self._later, self._has_plain_terms)
        return f", {to_json(later)[1:-1]}"


def has_kernel_tags(segmenter: Segmenter, wanted: Columns) -> bool:
    return bool(engine_of(segmenter).fields) and not wanted.fields
