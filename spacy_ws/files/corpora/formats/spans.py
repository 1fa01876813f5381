"""Text whose entities are marked by offsets or by character, with no word of its other words."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple

from spacy_ws.files.corpora.formats.by_word import read_blocks_of
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.json_values import parse_json
from spacy_ws.files.recognition.corpus_signs import (
    CHARACTER_TOKEN,
    has_entity_labels,
    is_of_entities,
)
from spacy_ws.files.recognition.sample import SAMPLE_LINES, Sample, share
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.text.languages import UNSPACED, pattern_of

Span = tuple[int, int, str]
Row = tuple[str, str, str]  # a character or a word, its place in an entity, and that one's label
_SPAN_KEYS = ("spans", "entities", "label", "labels")
_HAS_SPANS = re.compile(rf'"({"|".join(_SPAN_KEYS)})"\s*:\s*\[\s*(\[\s*\d|{{)')
_HAS_WORDS = re.compile(r'"(words|tokens)"\s*:\s*\[\s*"')
_LONG_WORD = re.compile(pattern_of(*UNSPACED).pattern + "{2}.*")
_LABELLED_LINE = re.compile(
    r"(?P<text>\S+|\s?)(?:[\t ,]+\S+)*?[\t ,]+(?P<place>O|[BIMESLU](?=$|[-_]))[-_]?(?P<tag>\S*)"
)


class Annotated(NamedTuple):
    text: str
    spans: tuple[Span, ...] = ()  # in order, and without whitespace at their edges
    categories: Mapping[str, float] = {}  # of the whole text
    place: str = ""

    def edges(self) -> set[int]:
        return {edge for start, end, _ in self.spans for edge in (start, end)}

    def as_partial_labels(self) -> Sentence:
        """Only the entities' edges are known."""
        edges = self.edges()
        unknown = tuple(at for at in range(1, len(self.text)) if at not in edges)
        return Sentence(self.text, tuple("".join(self.text.split())), None, unknown, self.place)


def marks_entities(lines: Sequence[str]) -> bool:
    if any(map(_HAS_SPANS.search, lines)):
        return not any(map(_HAS_WORDS.search, lines))
    # With a word on each line, the labels of entities come with those of all words.
    sample = Sample(lines)
    return is_of_entities(sample) or (has_entity_labels(sample) and not sample.has(_LONG_WORD))


def read_partial_labels(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    return (one.as_partial_labels() for one in read_annotated(lines, name))


def read_annotated(lines: Iterable[str], name: str) -> Iterator[Annotated]:
    """JSON Lines, or else BIO labels."""
    lines = iter(lines)
    start = list(islice(lines, SAMPLE_LINES))
    sample, lines = Sample(start), chain(start, lines)
    if re.match(r'\{\s*"|\[\s*("|\{|\[|$)', sample.first):
        return _read_json_lines(lines, name)
    if share(sample.tokens, CHARACTER_TOKEN) > 0.5:
        return _read_inline(lines, name)
    return read_blocks_of(_parse_labelled_line, _from_rows, lines, name)


def annotated(text: str, spans: Iterable[Span], categories: Mapping[str, float]) -> Annotated:
    """A span that is given twice counts once."""
    trimmed = set()
    for start, end, label in spans:
        if not 0 <= start < end <= len(text):
            raise InputError(
                f"the span {start}-{end} is no part of a text of {len(text)} characters"
                + _utf16_hint(text)
            )
        if not (own := text[start:end].strip()):
            raise InputError(f"the span {start}-{end} holds only whitespace")
        first = text.index(own, start)
        trimmed.add((first, first + len(own), label))
    for left, right in pairwise(in_order := sorted(trimmed)):
        if right[0] < left[1]:
            shown = (f"{a}-{b} {text[a:b][:20]!r} ({label})" for a, b, label in (left, right))
            raise InputError("the spans {} and {} overlap; keep one of them".format(*shown))
    return Annotated(text, tuple(in_order), categories)


def _utf16_hint(text: str) -> str:
    has_astral = any(character > "\uffff" for character in text)
    return "; offsets must count an emoji as one character, not as two" * has_astral


def _read_json_lines(lines: Iterable[str], name: str) -> Iterator[Annotated]:
    """Prodigy's rows that were not accepted are left out, but for a rejected category."""
    skipped = Counter[str]()
    for number, line in enumerate(lines, 1):
        place = f"{name}, line {number}"
        try:
            if line.strip() == "[" or re.match(r"\s*\[\s*[{\[]", line):
                raise InputError("this is one JSON array; export JSON Lines, with a text on each")
            row = _as_object(parse_json(line)) if line.strip() else None
            answer = row.get("answer", "accept") if row else None
            if row and answer == "reject" and isinstance(row.get("label"), str):
                yield Annotated(parse_annotated(row).text, (), {row["label"]: 0}, place)
            elif row and answer == "accept":
                yield parse_annotated(row)._replace(place=place)
            elif row:
                skipped[str(answer)] += 1
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    for answer, count in skipped.items():
        logger.info("%s: left out %d texts whose answer is %r", name, count, answer)


def _as_object(row: Any) -> Mapping[str, Any]:
    """spaCy's own examples are a text and an object."""
    if isinstance(row, list) and len(row) == 2 and isinstance(row[1], dict):
        return {"text": row[0], **row[1]}
    if not isinstance(row, dict) or not row:
        raise InputError(f'expected an object with "text", found {repr(row)[:40]}')
    return row


def has_spans(row: Any) -> bool:
    """For a row in memory."""
    is_bare = isinstance(row, Mapping) and not row.get("words")
    return is_bare and any(isinstance(row.get(key), list) for key in _SPAN_KEYS)


def parse_annotated(row: Mapping[str, Any]) -> Annotated:
    text = row.get("text", row.get("data"))
    if not isinstance(text, str):
        raise InputError(f'expected "text"; there are {list(row)}')
    spans, categories = list[Span](), dict[str, float]()
    for key in (*_SPAN_KEYS, "accept", "cats"):
        value = row.get(key)
        if key == "cats" and isinstance(value, dict):
            if not all(isinstance(one, (int, float)) and 0 <= one <= 1 for one in value.values()):
                raise InputError('each value in "cats" must be a number from 0 to 1')
            categories |= value
            continue
        for item in value if isinstance(value, list) else [] if value is None else [value]:
            if isinstance(item, (str, int)) and key not in ("spans", "entities"):
                categories[str(item)] = 1
            else:
                spans.append(_span(item, text))
    return annotated(text, spans, categories)


def _span(item: Any, text: str) -> Span:
    cells = item
    if isinstance(item, dict):
        start, end = (item.get(key, item.get(f"{key}_offset")) for key in ("start", "end"))
        cells = [start, end, item.get("label", item.get("kind"))]
    if not isinstance(cells, (list, tuple)) or list(map(type, cells)) != [int, int, str]:
        raise InputError(f"a span needs a whole start and end, and a label: {repr(item)[:60]}")
    start, end, label = cells
    if not label.strip():
        raise InputError(f"the span {start}-{end} has an empty label")
    said = item.get("text") if isinstance(item, dict) else None
    if isinstance(said, str) and said.strip() != text[start:end].strip():
        raise InputError(
            f"the span {start}-{end} is {text[start:end][:20]!r}, not {said[:20]!r} as it says"
            + _utf16_hint(text)
        )
    return start, end, label.strip()


def _parse_labelled_line(line: str) -> Row | None:
    """A line with only a label after whitespace stands for a space."""
    if found := _LABELLED_LINE.fullmatch(line.rstrip()):
        is_start = found["text"] == "-DOCSTART-"
        return None if is_start else (found["text"] or " ", found["place"], found["tag"])
    if line.startswith("# "):
        return None
    raise InputError(f"expected a character and a label such as B-PER or O, found {line[:40]!r}")


def _read_inline(lines: Iterable[str], name: str) -> Iterator[Annotated]:
    """A sentence on each line, as 王/B-PER 明/I-PER 来/O."""
    for number, line in enumerate(lines, 1):
        try:
            rows = [_parse_labelled_line(f"{one[0]}\t{one[2:]}") for one in line.split()]
            if rows:
                yield _from_rows(list(filter(None, rows)))._replace(place=f"{name}, line {number}")
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None


def _from_rows(rows: Sequence[Row]) -> Annotated:
    """An I that follows no entity of its kind starts one, as in the scheme IOB1."""
    text, spans, open_label = "", list[Span](), None
    for number, (piece, place, tag) in enumerate(rows):
        before, label = rows[number - 1][0] if number else "", tag or "ENTITY"
        are_words = len(before) + len(piece) > 2 and (before[-1:] + piece[0]).isascii()
        text += " " * (are_words and before[-1:].isalnum() and piece[0].isalnum()) + piece
        if place in "IMEL" and label == open_label:
            spans[-1] = spans[-1][0], len(text), label
        elif place in "MEL":
            raise InputError(f"{piece!r} is marked {place}-{label}, but no such entity is open")
        elif place != "O":
            spans.append((len(text) - len(piece), len(text), label))
        open_label = label if place in "BIM" else None
    return annotated(text, spans, {})
