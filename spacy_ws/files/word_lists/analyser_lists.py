"""The dictionaries of Japanese analysers: MeCab, Sudachi, Kuromoji, Janome and KyTea."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from spacy_ws.files.escapes import kytea_fields
from spacy_ws.files.mecab_features import FEATURE_COUNTS, read_features
from spacy_ws.files.recognition.sample import Sample
from spacy_ws.files.rows import cells_of, declared_delimiter
from spacy_ws.files.word_lists.columns import (
    Row,
    heading_role,
    looks_like_tag,
    named_columns,
    split_rows,
)
from spacy_ws.files.word_lists.entries import Item, NoWord, Split, WordEntry
from spacy_ws.files.word_lists.list_file import NO_WORD, ListFile
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

_KYTEA = re.compile(r"((?:\\.|[^\\/\s,])+)/([^/\s,]*)((?:/[^/\s,]*){0,3})")
_JAPANESE_TAG = re.compile(r"\w{0,4}((名|動|形容|形状|副|助|連体|接続)詞|記号|接[頭尾]辞)(-\S+)?")
_LATIN_TAG = re.compile("[NV][A-Z]{1,3}|PROPN|ADJ|JJ|AD|n[rstz]?|vn?")  # and no unit, as kg is
_KANA = re.compile("[ぁ-ヿｦ-ﾟ ]+")
# The columns of a Sudachi dictionary without a header, by the names that a header gives them.
_SUDACHI_COLUMNS = (
    "indexform leftid rightid cost headword pos1 pos2 pos3 pos4 pos5 pos6 readingform "
    "normalizedform dictionaryform mode splita splitb wordstructure"
).split()
_SUDACHI_ESCAPE = re.compile(r"\\u(?:\{([0-9a-fA-F]{1,5})\}|([0-9a-cA-CeEfF][0-9a-fA-F]{3}))")


def _delimiter(sample: Sample) -> str:
    """A spreadsheet may have saved it with another."""
    return max(",\t;", key="".join(sample.entries).count)


def _is_row(line: str, has_comments: bool) -> bool:
    is_comment = has_comments and line.lstrip().startswith("#")
    return not (is_comment or re.fullmatch(r"[\s,;]*", line) or declared_delimiter(line))


def _sample_rows(sample: Sample, has_comments: bool = False) -> list[list[str]]:
    """Without empty cells at the end. There are none if a header names the column of words."""
    delimiter = _delimiter(sample)
    lines = (line.rstrip(f"{delimiter} ") for line in sample.entries if _is_row(line, has_comments))
    rows = [[cell.strip() for cell in cells_of(line, delimiter)] for line in lines]
    return [] if rows and _has_header(rows) else rows


def _has_header(rows: list[list[str]]) -> bool:
    is_first = bool(rows[0]) and heading_role(rows[0][0]) == "word"
    return is_first or named_columns(list(enumerate(rows, 1))) is not None


def _most(rows: list[list[str]], test: Callable[[list[str]], object]) -> bool:
    return 2 * sum(bool(test(cells)) for cells in rows) > len(rows)


def _rows(file: ListFile, least: int, kind: str, has_comments: bool = False) -> Iterator[Row]:
    lines = [line if _is_row(line, has_comments) else "" for line in file.lines]
    for number, cells in split_rows(lines, _delimiter(file.sample), file.name):
        if any(cells) and len(cells) < least:
            raise file.error(number, f"a {kind} entry has at least {least} columns")
        if cells and cells[0]:
            yield number, cells
        elif any(cells) and not lines[number - 1][:1].strip("\t").isspace():  # a space is a word
            file.leave_out(number, NO_WORD)


def _is_mecab_row(cells: list[str]) -> bool:
    """MeCab's own tools fill in the two ids and the cost, so those may be blank."""
    if len(cells) < 5 or not re.match(r"[^\d-]", cells[4]):
        return False
    are_numbers = all(re.fullmatch(r"(-?\d+|\*)?", cell) for cell in cells[1:4])
    return are_numbers and (any(cell.strip("*") for cell in cells[1:4]) or looks_like_tag(cells[4]))


def _is_short_row(cells: list[str]) -> bool:
    return len(cells) in (3, 4) and bool(looks_like_tag(cells[1]) or _KANA.fullmatch(cells[2]))


def is_mecab(sample: Sample) -> bool:
    """Lindera lets rows of a word, its tag and its reading stand among MeCab's."""
    rows = _sample_rows(sample)
    if _delimiter(sample) != ",":  # a table of counts has this shape too
        rows = [cells if looks_like_tag("".join(cells[4:5]) or "n") else [] for cells in rows]
    is_either = _most(rows, lambda cells: _is_mecab_row(cells) or _is_short_row(cells))
    return is_either and any(map(_is_mecab_row, rows))


def read_mecab_list(file: ListFile) -> Iterator[Item]:
    for number, cells in _rows(file, 3, "MeCab"):
        if not any(cells[4:]) and not re.fullmatch(r"-?\d*", cells[1]):
            yield WordEntry(cells[0], None, cells[1], None, cells[2] or None)
        elif len(cells) < 5:
            raise file.error(number, "a MeCab entry has at least 5 columns")
        else:
            yield _mecab_entry(cells)


def _mecab_entry(cells: list[str]) -> WordEntry:
    features = cells[4:]
    while len(features) > 1 and not features[-1]:  # as a spreadsheet pads its rows
        features.pop()
    # People leave off IPADIC's pronunciation, or add columns of their own after it.
    if 8 <= len(features) < 17 and _KANA.fullmatch(features[7]):
        features = [*features, ""][:9]
    elif len(features) not in FEATURE_COUNTS:
        features = cells[4:]
    tag, lemma, norm, reading = (one or None for one in read_features(features))
    return WordEntry(cells[0], None, tag, lemma, reading, norm)


def _heading(cell: str) -> str:
    return cell.lower().replace("_", "")


def is_sudachi(sample: Sample) -> bool:
    """Its fifth column is the word, where MeCab's is the tag."""

    def is_entry(cells: list[str]) -> bool:
        is_numbered = len(cells) >= 18 and re.fullmatch(r"(-?\d[\d.,]*)?", cells[1])
        return bool(is_numbered and cells[4]) and (
            unicodedata.normalize("NFKC", cells[4]).lower() == cells[0].lower() != cells[5]
            or (
                len(cells) in (18, 19)
                and bool(re.search("詞|記号|接[頭尾]辞|空白", cells[5]))
                and "詞" not in cells[4]
            )
        )

    rows = _sample_rows(sample)
    has_header = rows and {"indexform", "leftid"} <= set(map(_heading, rows[0]))
    return bool(has_header) or _most(rows, is_entry)


def read_sudachi(file: ListFile) -> Iterator[Item]:
    """An entry whose left id is -1 is only a part of others, and is never looked up."""
    rows, names = [cells for _, cells in _rows(file, 5, "Sudachi")], _SUDACHI_COLUMNS
    if rows and "indexform" in map(_heading, rows[0]):
        names = list(map(_heading, rows.pop(0)))
    records = [dict(zip(names, map(_unescaped, cells), strict=False)) for cells in rows]
    words = [record.get("headword") or record.get("indexform", "") for record in records]
    for word, record in zip(words, records, strict=True):
        tag = "-".join(filter(None, (record.get(f"pos{level}") for level in range(1, 5))))
        # The dictionary form is the number of its row, or the word with its tag and reading.
        lemma, norm = (record.get(name, "") for name in ("dictionaryform", "normalizedform"))
        if re.fullmatch(r"U?\d{1,9}", lemma):
            lemma = "".join(words[int(lemma.lstrip("U")) :][:1])
        lemma, norm = (re.sub(",.+,.*", "", one) for one in (lemma, norm))
        if record.get("leftid") == "-1":
            yield NoWord(word)
        elif word:
            yield WordEntry(
                word, None, *(one or None for one in (tag, lemma, record.get("readingform"), norm))
            )


def _unescaped(cell: str) -> str:
    return "" if cell == "*" else _SUDACHI_ESCAPE.sub(lambda m: chr(int(m[1] or m[2], 16)), cell)


def _squeezed(text: str) -> str:
    return "".join(text.split())


def is_kuromoji(sample: Sample) -> bool:
    def is_entry(cells: list[str]) -> object:
        is_split = len(cells) in (4, 5) and _squeezed(cells[0]) == _squeezed(cells[1])
        return is_split and not cells[2].isdigit()

    return _most(_sample_rows(sample, has_comments=True), is_entry)


def read_kuromoji(file: ListFile) -> Iterator[Item]:
    """A word, its pieces, their readings, and a tag."""
    for number, (word, pieces, sounds, tag, *_) in _rows(file, 4, "Kuromoji", has_comments=True):
        parts, readings = pieces.split(), sounds.split()
        if "".join(parts) != _squeezed(word):
            logger.warning(
                "%s, line %d: the pieces do not spell %r; keeping it whole", file.name, number, word
            )
            parts, readings = [word], ["".join(readings)]
        readings = readings if len(readings) == len(parts) else [""] * len(parts)
        tag = re.sub(r"\s+#.*", "", tag)
        entries = [
            WordEntry(p, None, tag or None, None, r or None)
            for p, r in zip(parts, readings, strict=True)
        ]
        yield Split(tuple(entries)) if len(entries) > 1 else entries[0]


def is_janome(sample: Sample) -> bool:
    rows = _sample_rows(sample)
    return _most(rows, lambda c: len(c) in (3, 4) and "詞" in c[1] and _KANA.fullmatch(c[2]))


def read_janome(file: ListFile) -> Iterator[Item]:
    """The simple form, which Lindera reads too: a word, its tag and its reading."""
    for number, cells in _rows(file, 3, "Janome"):
        word, tag, reading, *_ = cells
        if _is_mecab_row(cells):
            yield _mecab_entry(cells)
        elif number > 1 or tag != "品詞":
            yield WordEntry(word, None, tag or None, None, reading or None)


def _is_kytea_entry(line: str) -> bool:
    """A word may hold a slash too, as km/h and 入力/出力 do."""
    if not (found := _KYTEA.fullmatch(line)):
        return False
    word, tag, rest = found.groups()
    if not tag.isascii():
        is_reading = re.fullmatch("[ぁ-ゖー&]+", tag) and not _KANA.fullmatch(word)
        return bool(_JAPANESE_TAG.fullmatch(tag) or is_reading or _KANA.fullmatch(rest[1:]))
    has_reading = _KANA.fullmatch(rest[1:].replace("&", ""))
    return bool(has_reading) or bool(not word.isascii() and _LATIN_TAG.fullmatch(tag))


def is_kytea(sample: Sample) -> bool:
    """With several on a line, it is a corpus."""
    is_sure = sample.most(lambda line: "詞" in line and _is_kytea_entry(line), 0)
    return (is_sure or sample.most(_is_kytea_entry)) and not sample.most(r"\S+/\S+\s+\S+/.*")


def read_kytea_list(file: ListFile) -> Iterator[Item]:
    """`word/tag/reading`, where either label may be missing. Other lines are plain words."""
    is_throughout = file.sample.most(_is_kytea_entry, 0.8)
    for number, line in file.numbered():
        if not (_is_kytea_entry(line) or (is_throughout and _KYTEA.fullmatch(line))):
            yield WordEntry(line)
            continue
        try:
            word, tag, reading = kytea_fields(line)
        except InputError as error:
            raise file.error(number, str(error)) from None
        if not reading and _KANA.fullmatch(tag):
            tag, reading = "", tag
        yield WordEntry(word, None, tag or None, None, reading or None)
