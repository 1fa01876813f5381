"""Rows as CoNLL-U: a sentence for each row, or for each of its sentences."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from spacy_ws.engine.columns import LANGUAGE, LANGUAGE_SCORE, WORDS, Columns
from spacy_ws.engine.segmenter import Segmenter, engine_of, list_reader
from spacy_ws.engine.token import KINDS, Entity
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.outputs.covering import covering
from spacy_ws.outputs.formats._conllu import conllu
from spacy_ws.outputs.formats.spaced import language_cells, romanized_words

_LABELS = ["", *(f"{edge}-{kind}" for kind in KINDS for edge in "BI")]


class ConlluWriter:
    """Without fields, the only labels are the tags of a lattice model."""

    def __init__(self, segmenter: Segmenter, wanted: Columns) -> None:
        self._segmenter, self._wanted = segmenter, wanted
        engine = None if wanted.fields else engine_of(segmenter)
        self._lists = list_reader(segmenter, Columns(wanted.fields or ("tag",)), engine=engine)
        self.is_compiled = wanted == Columns(wanted.fields)

    def write(self, first_number: int, rows: Rows) -> bytes:
        columns, starts = self._lists.labels(rows)
        heads, names = list[str](), None
        if self.is_compiled:
            ends = array("i", columns[WORDS].row_ends[4:])
            heads += (f"# sent_id = {n}\n" for n in range(first_number, first_number + len(ends)))
        else:
            ends, names = array("i"), bytearray(len(starts))
            for row, text in enumerate(rows.texts()):
                offset = rows.offsets[row]
                for head, end in self._sentences(first_number + row, text):
                    heads.append(head)
                    ends.append(bisect_left(starts, offset + end))
                self._mark_names(text, offset, starts, names)
        return conllu(rows.data, starts, columns, Rows.of(heads), ends, names, Rows.of(_LABELS))

    def _sentences(self, number: int, text: str) -> Iterator[tuple[str, int]]:
        """The comments of each, and its end in bytes."""
        segmenter, wanted = self._segmenter, self._wanted
        whole = [(text, 0, len(text))]
        parts = segmenter.sentences(text, offsets=True) if wanted.sentences else whole
        ends = _in_bytes(text, [end for _, _, end in parts])
        for place, (sentence, _, _) in enumerate(parts, 1):
            comments = {"sent_id": f"{number}-{place}" if wanted.sentences else str(number)}
            if wanted.detect_language:
                comments[LANGUAGE], comments[LANGUAGE_SCORE] = language_cells(segmenter, sentence)
            if wanted.romanize:
                comments["translit"] = " ".join(romanized_words(segmenter, sentence, wanted))
            yield "".join(f"# {name} = {value}\n" for name, value in comments.items()), next(ends)

    def _mark_names(self, text: str, offset: int, starts: Sequence[int], names: bytearray) -> None:
        found = self._segmenter.entities(text) if self._wanted.entities else []
        edges = _in_bytes(text, [edge for one in found for edge in (one.start, one.end)])
        placed = (Entity(*one[:2], offset + next(edges), offset + next(edges)) for one in found)
        for entity, own in covering(placed, starts):
            first = _LABELS.index(f"B-{entity.kind}")
            names[own] = [first] + [first + 1] * (own.stop - own.start - 1)


def _in_bytes(text: str, offsets: list[int]) -> Iterator[int]:
    """They must be in order."""
    done = size = 0
    for offset in offsets:
        size, done = size + len(text[done:offset].encode(errors="surrogatepass")), offset
        yield size
