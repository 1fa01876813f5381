"""Reads and writes the entries of a `WordTable`."""

import json
from collections.abc import Iterable, Sequence
from os.path import commonprefix
from typing import NamedTuple, TypeVar

import numpy as np

from spacy_ws.stages.lexicon._lexicon import (
    COUNT_SHIFT,
    EVIDENCE_COUNT,
    EVIDENCE_SHIFT,
    IS_LAST,
    IS_OPEN,
    MOST_ENTRIES,
    PRIOR_COUNT,
    PRIOR_SHIFT,
)
from spacy_ws.stages.lexicon.section import WordTable
from spacy_ws.storage.trie import trie_tables
from spacy_ws.support.errors import InputError
from spacy_ws.text.spelling import in_katakana, plain_reading

__all__ = ["EVIDENCE_COUNT", "MOST_ENTRIES", "PRIOR_COUNT", "Analysis", "Listing", "Packer"]

Kind = TypeVar("Kind", bound=WordTable)
LONGEST_STRING = (1 << COUNT_SHIFT) - 1
MOST_TAGS = 1 << 15  # of each table, so that both fit in 16 bits
_ROW_SIZE, _MARKS_SHIFT = 4, 16


class Analysis(NamedTuple):
    tag: int
    lemma: str
    norm: str
    reading: str
    prior: int = 0


class Listing(NamedTuple):
    """All that a table says of one word."""

    analyses: Sequence[Analysis]
    is_open: bool
    evidence: int = 0


class Packer:
    """Adds to a table, or starts one. `is_whole` stores each string whole, and "" as none."""

    def __init__(self, old: WordTable | None, is_whole: bool = False) -> None:
        self._is_whole = is_whole
        self._values: dict[str, int] = old.reader.trie.items() if old else {}
        self._entries: list[int] = old.entries.tolist() if old else [0, 0, 0, IS_LAST << 16]
        self._edits: list[int] = old.edits.tolist() if old else [0]
        self._offsets: dict[tuple[int, str], int] = {}
        self._rows: dict[tuple[int, ...], int] = {}

    def get(self, key: str) -> Listing | None:
        if key not in self._values:
            return None
        analyses, marks, at = [], [0], self._values[key] * _ROW_SIZE
        while not marks[-1] & IS_LAST:
            lemma_edit, norm_edit, reading_edit, packed = self._entries[at : at + _ROW_SIZE]
            lemma = self._with_ending(key, lemma_edit)
            kept, head = self._edit(reading_edit)
            reading = head + in_katakana(key[len(key) - kept :])
            marks.append(packed >> _MARKS_SHIFT)
            analyses.append(
                Analysis(
                    packed & 0xFFFF,
                    lemma,
                    self._with_ending(lemma, norm_edit),
                    reading if reading_edit else plain_reading(key),
                    marks[-1] >> PRIOR_SHIFT & PRIOR_COUNT - 1,
                )
            )
            at += _ROW_SIZE
        return Listing(analyses, bool(marks[1] & IS_OPEN), marks[1] >> EVIDENCE_SHIFT)

    def put(self, key: str, listing: Listing) -> None:
        rows: list[int] = []
        marks = listing.is_open * IS_OPEN | listing.evidence << EVIDENCE_SHIFT
        for analysis in listing.analyses:
            marks |= analysis.prior << PRIOR_SHIFT
            rows += [*self._edits_of(key, analysis), analysis.tag | marks << _MARKS_SHIFT]
            marks = 0
        rows[-1] |= IS_LAST << _MARKS_SHIFT
        following = len(self._entries) // _ROW_SIZE
        self._values[key] = self._rows.setdefault(tuple(rows), following)
        if self._values[key] == following:
            self._entries += rows

    def pack(self, kind: type[Kind], tags: Sequence[str], pos: Iterable[int]) -> Kind:
        if len(tags) > MOST_TAGS:
            raise InputError(f"a model can hold at most {MOST_TAGS:,} different tags")
        return kind(
            trie=trie_tables(self._values),
            entries=np.array(self._entries, np.uint32),
            edits=np.array(self._edits, np.uint32),
            names=json.dumps(list(tags)).encode(),
            pos=bytes(pos),
        )

    def _edit(self, offset: int) -> tuple[int, str]:
        count, length = divmod(self._edits[offset], 1 << COUNT_SHIFT)
        return count, "".join(map(chr, self._edits[offset + 1 : offset + 1 + length]))

    def _with_ending(self, text: str, offset: int) -> str:
        dropped, ending = self._edit(offset)
        return text[: max(len(text) - dropped, 0)] + ending

    def _edits_of(self, key: str, analysis: Analysis) -> list[int]:
        _, lemma, norm, reading, _ = analysis
        if self._is_whole:
            return [self._offset(0, text) if text else 0 for text in (lemma, norm, reading)]
        reading_edit = 0
        if reading and reading != plain_reading(key):
            kept = len(commonprefix([in_katakana(key)[::-1], reading[::-1]]))
            reading_edit = self._offset(kept, reading[: len(reading) - kept])
        return [self._ending_edit(key, lemma), self._ending_edit(lemma, norm), reading_edit]

    def _ending_edit(self, text: str, target: str) -> int:
        if text == target:
            return 0
        kept = len(commonprefix([text, target]))
        return self._offset(len(text) - kept, target[kept:])

    def _offset(self, count: int, text: str) -> int:
        if len(text) > LONGEST_STRING or count > 0xFF:
            raise InputError(f"the lemma or reading {text[:20]!r}... is too long")
        offset = self._offsets.setdefault((count, text), len(self._edits))
        if offset == len(self._edits):
            self._edits += [count << COUNT_SHIFT | len(text), *map(ord, text)]
        return offset
