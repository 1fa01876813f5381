"""A corpus in any form that users hand us, as a stream of sentences."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, Union

from spacy_ws.files.corpora.checks import has_spaces_between_words
from spacy_ws.files.corpora.formats.by_line import has_three_fields, parse_row
from spacy_ws.files.corpora.formats.catalogue import (
    BY_SUFFIX,
    CORPUS_FORMATS,
    ENTITY_EDGES,
    FORMATS,
    PLAIN_WORDS,
    RAW_TEXT,
    CorpusFormat,
)
from spacy_ws.files.corpora.formats.spans import has_spans, marks_entities, parse_annotated
from spacy_ws.files.corpora.misreading import SENTENCES_JUDGED, check_reading
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.corpora.spaces import has_signs_for_spaces, with_spaces
from spacy_ws.files.frames import Table, frame_rows, is_frame, plain
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.recognition.format import Format, announce, recognise
from spacy_ws.files.recognition.sample import SAMPLE_LINES, Sample
from spacy_ws.files.sources import Paths, Source, find_sources, is_path
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

# Paths, or else rows: lists of words, or mappings such as {"words": [...], "tags": [...]}.
Sentences = Union[Paths, Iterable[Sequence[str] | Mapping[str, Any]], Table, "Corpus"]
_WAY_OUT = " (or use --corpus-format words or raw, if that is its text)"


class Corpus:
    """Paths, a `datasets.Dataset`, a data frame or its column, or word lists or rows."""

    _has_plain_lines = False
    _is_judged = True
    _is_reading_plain_words = False
    takes_entities = False  # whose edges are then partial labels

    def __init__(
        self,
        sentences: Any,
        corpus_format: str | None = None,
        decoding: Decoding | None = None,
        column: str | None = None,
    ) -> None:
        if corpus_format is not None and corpus_format not in CORPUS_FORMATS:
            raise InputError(
                f"unknown corpus format {corpus_format!r}; choose from {', '.join(CORPUS_FORMATS)}"
            )
        self.corpus_format = corpus_format
        self.decoding = decoding or Decoding()
        self.column = column
        self.sources: list[Source] = []
        self._rows: Iterable[Any] = ()
        if isinstance(sentences, (str, os.PathLike, Source)):
            sentences = [sentences]
        if isinstance(sentences, dict):
            raise InputError(f"expected one split, such as data['train'], not {list(sentences)}")
        if hasattr(sentences, "with_format"):
            self._rows = sentences.with_format(None)
            self.column = column or _only_list_column(sentences)
            return
        items = frame_rows(sentences) if is_frame(sentences) else list(sentences)
        if is_frame(sentences) and not all(map(is_path, items)):
            self._take_frame(items)
            return
        if items and all(isinstance(item, Source) for item in items):
            self.sources = items
        elif items and all(isinstance(item, (str, os.PathLike)) for item in items):
            self.sources = find_sources(items)
        else:
            self._rows = items

    def unjudged(self) -> "Corpus":
        """For words that the caller will check in a surer way."""
        self._is_judged = False
        return self

    def _take_frame(self, rows: list[Any]) -> None:
        if rows and isinstance(rows[0], str):
            # A column of strings is read as the lines of a file would be.
            lines = [row if isinstance(row, str) else "" for row in rows]
            found = self._format("the column", Sample(filter(None, lines[:SAMPLE_LINES])))
            assert found.read
            self._rows = list(
                self._judged(found.read(lines, "the column"), found, "the column", "")
            )
            self._has_plain_lines = self.corpus_format is None and found is PLAIN_WORDS
            return
        self._rows = rows
        if rows and isinstance(rows[0], dict) and self.column is None:
            lists = [
                name
                for name, cell in rows[0].items()
                if isinstance(cell, list) and cell and isinstance(cell[0], str)
            ]
            self.column = _only_column(lists)

    @property
    def name(self) -> str:
        more = f" and {len(self.sources) - 1} more" if len(self.sources) > 1 else ""
        return self.sources[0].name + more if self.sources else "the corpus"

    def format_of(self, source: Source) -> CorpusFormat:
        """This may read its start."""
        if found := self._named_format(source.suffix):
            return found
        lines = islice(read_lines(source, self.decoding), SAMPLE_LINES)
        return self._format(source.name, Sample(lines, source.suffix))

    def _named_format(self, suffix: str) -> CorpusFormat | None:
        return CORPUS_FORMATS[self.corpus_format] if self.corpus_format else BY_SUFFIX.get(suffix)

    def _format(self, name: str, sample: Sample) -> CorpusFormat:
        found = self._named_format(sample.suffix) or recognise(sample, FORMATS, PLAIN_WORDS)
        if not isinstance(found, CorpusFormat) or found.read is None:
            raise found.refusal(name, sample, "corpus", _WAY_OUT)
        if found.name == "pos" and has_three_fields(sample):
            raise InputError(
                f"{name}: has word/tag/reading, not word/TAG; use --corpus-format kytea"
            )
        return found

    @property
    def is_empty(self) -> bool:
        return not self.sources and isinstance(self._rows, list) and not self._rows

    def texts(self, source: Source | None, sentences: list[Sentence]) -> list[str]:
        """The raw text of the latest part. In a plain file, only frequent spaces are labels."""
        is_plain = self._is_reading_plain_words and self.corpus_format is None
        if (is_plain if source else self._has_plain_lines) and not has_spaces_between_words(
            sentences
        ):
            return [" ".join(sentence.words) for sentence in sentences]
        return [sentence.text for sentence in sentences]

    def __iter__(self) -> Iterator[Sentence]:
        for _, sentences in self.parts():
            yield from sentences

    def parts(self) -> Iterator[tuple[Source | None, Iterator[Sentence]]]:
        """Each file with its sentences; for rows in memory, one part without a file."""
        if not self.sources:
            yield None, _not_blank(self._read_rows())
        read: list[tuple[str, Format, int]] = []
        for source in self.sources:
            yield source, self._read_file(source, read)
        announce(read, "sentence", "sentences")

    def _read_rows(self) -> Iterator[Sentence]:
        for number, row in enumerate(self._rows, 1):
            try:
                if self.takes_entities and has_spans(row := plain(row)):
                    sentence = parse_annotated(row).as_partial_labels()
                else:
                    sentence = parse_row(plain(row), self.column)
            except InputError as error:
                raise InputError(f"sentence {number}: {error}") from None
            yield sentence if sentence.place else sentence._replace(place=f"sentence {number}")

    def _read_file(self, source: Source, read: list[tuple[str, Format, int]]) -> Iterator[Sentence]:
        """Once it is through, it adds the file to `read`, if its format is worth saying."""
        found = self._named_format(source.suffix)
        if found and found.name == "spacy":
            from spacy_ws.files.corpora.formats.doc_bin import read_doc_bin

            sentences = read_doc_bin(source)
        else:
            lines = read_lines(source, self.decoding)
            may_be_edges = self.takes_entities and self.corpus_format in (None, "jsonl")
            is_sampled = found is None or found.name == "pos" or may_be_edges
            start = list(islice(lines, SAMPLE_LINES * is_sampled))
            if may_be_edges and marks_entities(start):
                found = ENTITY_EDGES
            else:
                found = self._format(source.name, Sample(start, source.suffix))
            assert found.read
            sentences = found.read(chain(start, lines), source.name)
            if found is not ENTITY_EDGES:
                sentences = self._judged(sentences, found, source.name, source.suffix)
        self._is_reading_plain_words, count = found is PLAIN_WORDS, 0
        for sentence in _not_blank(sentences):
            count += 1
            yield sentence
        if found not in (PLAIN_WORDS, RAW_TEXT):
            read.append((source.name, found, count))

    def _judged(
        self, sentences: Iterator[Sentence], found: CorpusFormat, name: str, suffix: str
    ) -> Iterator[Sentence]:
        """The first show whether the format was guessed rightly, and how spaces are written."""
        first = list(islice(sentences, SENTENCES_JUDGED))
        if found.name != "conllu" and self.corpus_format != "words" and has_signs_for_spaces(first):
            logger.info("%s: taking _ for a space", name)
            first, sentences = list(map(with_spaces, first)), map(with_spaces, sentences)
        if self._is_judged and not self._named_format(suffix):
            check_reading(first, found.title)
        return chain(first, sentences)


def _not_blank(sentences: Iterator[Sentence]) -> Iterator[Sentence]:
    return (sentence for sentence in sentences if sentence.text.strip())


def _only_list_column(dataset: Any) -> str | None:
    """The column of words, if the dataset has just one list of strings."""
    features = dataset.features or {}
    lists = [
        name
        for name, feature in features.items()
        if getattr(getattr(feature, "feature", None), "dtype", None) in ("string", "large_string")
    ]
    return _only_column(lists)


def _only_column(lists: list[str]) -> str | None:
    return lists[0] if len(lists) == 1 and lists[0] != "tags" else None
