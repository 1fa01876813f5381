"""Corpus formats with a word or a character on each line, and a blank line after each sentence."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NoReturn, TypeVar

from spacy_ws.files.corpora.formats.by_line import each_line
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.recognition.corpus_signs import (
    CHARACTER_LINE,
    CHARACTER_TOKEN,
    ENTITY_LABEL,
    JUMAN,
    SPACE_ROW,
    has_entity_labels,
    word_rows,
)
from spacy_ws.files.recognition.sample import SAMPLE_LINES, Sample, share
from spacy_ws.support.errors import InputError
from spacy_ws.text.languages import UNSPACED, pattern_of

Row = TypeVar("Row")
Placed = TypeVar("Placed", bound=Any)  # a named tuple with a place, such as a sentence
TAG = r"[A-Za-z][A-Za-z0-9$_+-]{0,11}|[^ -~]*(詞|記号|接[頭尾]辞|特殊)\S*"
_ALPHABET = pattern_of(*(script for script in UNSPACED if script.is_alphabet))
_LONGEST_MEAN = 3.5  # characters in a word; a line of verse has more


def read_blocks_of(
    parse: Callable[[str], Row | None],
    join: Callable[[Sequence[Row]], Placed],
    lines: Iterable[str],
    name: str,
) -> Iterator[Placed]:
    """A blank line or EOS ends a sentence. `parse` gives None for a line to skip."""
    rows: list[Row] = []
    first_line = 0
    for number, line in enumerate(chain(lines, [""]), 1):
        is_end = line.strip() in ("", "EOS")
        first_line = first_line if rows else number
        try:
            if is_end and rows:
                yield join(rows)._replace(place=f"{name}, line {first_line}")
                rows = []
            elif not is_end and (row := parse(line)) is not None:
                rows.append(row)
        except InputError as error:
            raise InputError(f"{name}, line {first_line if is_end else number}: {error}") from None


def read_characters(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """BMES, BIES or BIO, with a character on each line, or a sentence of 我/B 们/E on each."""

    def parse(line: str) -> re.Match[str] | None:
        row = CHARACTER_LINE.fullmatch(line) or _of_space(line)
        if line.startswith("-DOCSTART-") or (row is None and line.startswith("# ")):
            return None
        return row or _refuse(line)

    def parse_sentence(line: str) -> Sentence:
        return _from_places(
            [CHARACTER_TOKEN.fullmatch(one) or _refuse(one) for one in line.split()]
        )

    lines = iter(lines)
    start = list(islice(lines, SAMPLE_LINES))
    if share(Sample(start).tokens, CHARACTER_TOKEN) > 0.5:
        return each_line(parse_sentence)(chain(start, lines), name)
    return read_blocks_of(parse, _from_places, chain(start, lines), name)


def _refuse(found: str) -> NoReturn:
    raise InputError(f"expected a character and one of B, M, E, S, I and O, found {found[:40]!r}")


def _of_space(line: str) -> re.Match[str] | None:
    return CHARACTER_LINE.fullmatch(" " + line) if line[:1].isspace() else None


def _from_places(rows: Iterable[re.Match[str]]) -> Sentence:
    words: list[str] = []
    tags: list[str] = []
    is_open = False
    for row in rows:
        place = row["place"].upper()
        if place in ("B", "S", "O"):
            words.append(row["text"])
            tags.append(row["tag"] or "")
        elif is_open:
            words[-1] += row["text"]
        else:
            raise InputError(f"{row['text']!r} is marked {place}, but no word is open before it")
        is_open = place not in ("S", "O", "E")
    return Sentence.from_words(words, tags=tags)


def is_by_word(sample: Sample) -> bool:
    """Only blank lines, EOS or entity labels tell it from a word list."""
    if has_entity_labels(sample):
        return True
    lines = word_rows(sample)
    if not lines or not (sample.has_blocks or sample.has("EOS")):
        return False
    words = [line.split()[0] for line in lines]
    size = sum(len(word) / (3 if _ALPHABET.match(word) or word.isascii() else 1) for word in words)
    has_one_shape = share(lines, r"\S+") > 0.98 or share(lines, rf"\S+\s+({TAG})(\s.*)?") > 0.9
    return has_one_shape and size <= _LONGEST_MEAN * len(words)


def read_words_by_line(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """A second column is the tag, unless it marks entities."""
    lines = iter(lines)
    start = list(islice(lines, SAMPLE_LINES))
    # Elsewhere, o is the tag of a word for a sound.
    entity_label = ENTITY_LABEL + "|o" * Sample(start).has(r"\S+\s+b-[a-z]+")

    def parse(line: str) -> tuple[str, str] | None:
        if SPACE_ROW.fullmatch(line):
            return " ", ""
        if with_comma := re.fullmatch(rf'("?)(\S+)\1,({ENTITY_LABEL})\s*', line):
            return with_comma[2], ""
        word, tag, *_ = *(line.split("\t") if "\t" in line else line.split()), ""
        is_label = re.fullmatch(f"{TAG}|{ENTITY_LABEL}", tag)
        if "\t" not in line and word.isascii() and tag and not is_label:
            word, tag = line, ""
        is_skipped = line.startswith(("-DOCSTART-", "# ")) and not re.fullmatch(
            rf"#\s({TAG})", line
        )
        tag = tag.strip()
        return None if is_skipped else (word, "" if re.fullmatch(entity_label, tag) else tag)

    def join(rows: Sequence[tuple[str, str]]) -> Sentence:
        return Sentence.from_words((word for word, _ in rows), tags=(tag for _, tag in rows))

    return read_blocks_of(parse, join, chain(start, lines), name)


def read_knp(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """KNP's or JUMAN's output, or the Kyoto corpus. Only the lines for morphemes count."""

    def parse(line: str) -> tuple[str, ...] | None:
        if row := JUMAN.fullmatch(line.rstrip(" ")):
            word, reading, lemma = (re.sub(r"^\\[ ␣]$", " ", one) for one in row.groups()[:3])
            minor = row["minor"] or row["old_minor"]
            tag = row["major"] if minor == "*" else f"{row['major']}-{minor}"
            return word, tag, word if lemma == "*" else lemma, reading
        if not re.match("[#*+@] |;;", line):
            raise InputError(f"not a line of KNP: {line[:40]!r}")
        return None

    def join(rows: Sequence[tuple[str, ...]]) -> Sentence:
        words, tags, lemmas, readings = zip(*rows, strict=True)
        return Sentence.from_words(words, tags=tags, lemmas=lemmas, readings=readings)

    return read_blocks_of(parse, join, lines, name)
