"""The columns that the command adds to a text, in JSON Lines and in tables alike."""

from typing import Any

from spacy_ws.engine.columns import Columns
from spacy_ws.engine.segmenter import Segmenter, engine_of, list_reader
from spacy_ws.engine.utf8.lists import Lists, Rows
from spacy_ws.outputs.rows import after_fields

KERNEL_TAGS = "tags"  # those of a lattice model, which stand in for fields if none are wanted


class ColumnReader:
    """Compiled code gives the first columns, up to one that it cannot give, and Python the rest.

    `with_terms` adds terms even without a mode.
    """

    def __init__(self, segmenter: Segmenter, wanted: Columns, with_terms: bool) -> None:
        self._segmenter, self._has_plain_terms = segmenter, with_terms and not wanted.mode
        has_sentences = wanted.sentences and not self._has_plain_terms
        self._rest = wanted._replace(
            fields=(), mode=None, sentences=wanted.sentences and not has_sentences
        )
        self.is_compiled = self._rest == Columns() and not self._has_plain_terms
        has_tags = bool(engine_of(segmenter).fields) and not wanted.fields
        self._names = {"tag": KERNEL_TAGS} if has_tags else {}
        first = Columns(("tag",) if has_tags else wanted.fields, wanted.mode, has_sentences)
        self._lists = list_reader(
            segmenter, first, engine=engine_of(segmenter) if has_tags else None
        )

    def first(self, rows: Rows) -> dict[str, Lists]:
        found = self._lists.columns(rows)
        return {self._names.get(name, name): lists for name, lists in found.items()}

    def rest(self, text: str) -> dict[str, Any]:
        return after_fields(self._segmenter, text, self._rest, self._has_plain_terms)
