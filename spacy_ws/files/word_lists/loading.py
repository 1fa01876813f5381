"""Reads word lists, in any of the formats of catalogue.py."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from spacy_ws.engine.fields import likely_pos
from spacy_ws.engine.segmenter import UserWord
from spacy_ws.files.escapes import split_escaped
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.recognition.format import Format, announce, recognise
from spacy_ws.files.recognition.sample import Sample
from spacy_ws.files.sources import Paths, Source, find_sources, peeked
from spacy_ws.files.word_lists.catalogue import LIST_FORMATS, PLAIN_LIST, ListFormat
from spacy_ws.files.word_lists.columns import named_columns
from spacy_ws.files.word_lists.entries import Item, NoWord, Split, WordEntry, WordList
from spacy_ws.files.word_lists.list_file import MOST_NAMED, ListFile
from spacy_ws.files.workbooks.cells import Cell
from spacy_ws.files.workbooks.sheets import is_workbook, read_sheets
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.text.characters import fold

_FIELDS = re.compile(r"\S\s+\S|/.*詞")
_CEDICT_POS = {"name": "PROPN", "common": None}
_LABELS = ("tag", "lemma", "norm", "reading")


def read_word_list(paths: Paths, decoding: Decoding, needs_counts: bool = False) -> WordList:
    """One list from all the files that `paths` names. A fixed split gives its pieces."""
    sources = find_sources(paths)
    items = read_items(sources, decoding, needs_counts)
    entries = [
        entry for item in items for entry in (item.pieces if isinstance(item, Split) else [item])
    ]
    return WordList(", ".join(source.path.name for source in sources), entries)


def load_words(
    path: Paths, *, encoding: str | None = None, language: str | None = None
) -> list[UserWord]:
    """The words of any list that `--words` reads, with their labels, for `with_words`.

    `language`, such as "ja", helps to detect an older encoding.
    """
    return read_user_words(path, Decoding(encoding, language))


def read_user_words(paths: Paths, decoding: Decoding) -> list[Any]:
    """Words for `with_words`. A bar between pieces, as in 東京|都庁, makes a fixed split."""
    words: dict[Any, Any] = {}
    for item in read_items(find_sources(paths), decoding, needs_counts=False):
        pieces = item.pieces if isinstance(item, Split) else _cut_at_bars(item)
        # Of a word's several entries, as in HanLP or MeCab, the first is the usual one.
        key = tuple(piece.word for piece in pieces)
        words[key] = words.pop(key, None) or _user_word(pieces)
    return list(words.values())


def read_items(
    sources: Iterable[Source], decoding: Decoding, needs_counts: bool
) -> list[WordEntry | Split]:
    items: list[WordEntry | Split] = []
    read = []
    for file in (file for source in sources for file in _files(source, decoding, needs_counts)):
        found, own = _read_file(file)
        words = [item for item in own if not isinstance(item, NoWord)]
        if len(words) < len(own):
            example = next(item.word for item in own if isinstance(item, NoWord))
            logger.info(
                "%s: left out %d that it marks as no words, such as %r",
                file.name,
                len(own) - len(words),
                example,
            )
        items += words
        if found is not PLAIN_LIST:
            read.append((file.name, found, len(words)))
    announce(read, "entry", "entries")
    return items


def _files(source: Source, decoding: Decoding, needs_counts: bool) -> list[ListFile]:
    with peeked(source) as (start, opened):
        if not is_workbook(source, start):
            lines = read_lines(opened, decoding)
            return [ListFile(source.name, source.suffix, lines, needs_counts)]
        # Each sheet is read as if it were saved with tabs.
        sheets = [
            ListFile(sheet.name, "", map(_tabbed, sheet.rows), needs_counts)
            for sheet in read_sheets(opened)
        ]
    filled = [sheet for sheet in sheets if sheet.sample.entries]
    headed = list(filter(_has_header, filled))
    for sheet in filled:
        if headed and sheet not in headed:
            logger.warning("%s: left out, as no header names its column of words", sheet.name)
    return headed or filled or [ListFile(source.name, "", [], needs_counts)]


def _tabbed(cells: list[Cell]) -> str:
    return "\t".join(re.sub("[\t\r\n]+", " ", cell.text) for cell in cells)


def _has_header(sheet: ListFile) -> bool:
    rows = [line.split("\t") for line in sheet.sample.entries]
    return named_columns(list(enumerate(rows, 1))) is not None


def _read_file(file: ListFile) -> tuple[Format, list[Item]]:
    found = recognise(file.sample, LIST_FORMATS, PLAIN_LIST)
    if found is PLAIN_LIST:  # its later lines may have more to them than its first
        later = (line for line in file.lines[len(file.sample.entries) :] if _FIELDS.search(line))
        both = Sample(
            [*sorted(later, key=lambda line: "\t" not in line)[:100], *file.sample.entries]
        )
        found = recognise(both, LIST_FORMATS, PLAIN_LIST)
    if not isinstance(found, ListFormat):
        raise found.refusal(file.name, file.sample, "word list")
    items = list(_short_enough(found.read(file), file))
    file.report(kept=len(items))
    if not items:
        raise InputError(f"{file.name}: the word list is empty")
    return found, items


def _short_enough(items: Iterable[Item], file: ListFile) -> Iterator[Item]:
    from spacy_ws.storage.trie import MAX_KEY_LENGTH  # which needs numpy

    count = 0
    for item in items:
        word = "".join(one.word for one in item.pieces) if isinstance(item, Split) else item.word
        # Folding never makes a word of a few characters that long.
        if len(word) < 16 or len(fold(word)) <= MAX_KEY_LENGTH:
            yield item
        else:
            count += 1
            place = file.line_of(word) if count <= MOST_NAMED else ""
            file.leave_out(place, f"{word[:20]!r}... is over {MAX_KEY_LENGTH} characters")


def _cut_at_bars(entry: WordEntry) -> tuple[WordEntry, ...]:
    """A label that is not split in the same way belongs to no one piece, unless it is the tag."""
    if "|" not in entry.word:
        return (entry,)
    words = split_escaped(entry.word, "|")
    if "|".join(words) != entry.word:  # bars at the edge or doubled, as in (|| or |ω・)
        words = [entry.word]
    words = [word.replace("\\|", "|") for word in words]
    if len(words) == 1:
        return (entry._replace(word=words[0]),)
    columns = ((label or "").split("|") for label in (entry.lemma, entry.reading, entry.norm))
    rows = zip(
        *(one if len(one) == len(words) else [""] * len(words) for one in columns), strict=True
    )
    return tuple(
        WordEntry(word, None, entry.tag, *row)._replace(pos=entry.pos)
        for word, row in zip(words, rows, strict=True)
    )


def _user_word(pieces: tuple[WordEntry, ...]) -> Any:
    word = tuple(piece.word for piece in pieces) if len(pieces) > 1 else pieces[0].word
    labels: dict[str, Any] = {name: [getattr(piece, name) for piece in pieces] for name in _LABELS}
    labels["pos"] = [likely_pos(piece.pos or "") for piece in pieces]
    if pieces[0].reading and pieces[0].tag in _CEDICT_POS:
        labels["pos"] = list(map(_CEDICT_POS.get, labels.pop("tag")))
    labels = {name: values for name, values in labels.items() if any(values)}
    return {"word": word, **labels} if labels else word
