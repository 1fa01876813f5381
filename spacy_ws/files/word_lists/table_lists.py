"""Word lists in TSV and CSV."""

import re
from collections.abc import Iterator
from functools import partial

from spacy_ws.files.header import HEADER_REACH
from spacy_ws.files.recognition.sample import Sample, share
from spacy_ws.files.rows import cells_of, declared_delimiter
from spacy_ws.files.word_lists.columns import (
    Row,
    column_role,
    find_columns,
    heading_role,
    is_romanised,
    looks_like_tag,
    named_columns,
    split_rows,
)
from spacy_ws.files.word_lists.entries import Item, WordEntry
from spacy_ws.files.word_lists.list_file import NO_WORD, ListFile
from spacy_ws.support.progress import logger

TABBED = re.compile(r"\s*\S[^\t]*\t\s*\S.*")
# A word, then a count or a tag. But 1,200 is a number, and 価格1,200 ends in one.
_COUNTED = re.compile(r"[^,]*[^\d,],\s*\d+(\.\d+)?(,[^,]*)?|[^,]+,[a-z]{1,4}(,\d+)?")
_POINT_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def is_tsv(sample: Sample) -> bool:
    return sample.most(TABBED) or (sample.suffix != ".csv" and sample.most(TABBED, 0))


def is_csv(sample: Sample) -> bool:
    top = [_loose_cells(line) for line in sample.entries[:HEADER_REACH]]
    is_first = bool(top) and len(top[0]) > 1 and "word" in map(heading_role, top[0])
    named = named_columns(list(enumerate(top, 1)))
    has_header = is_first or bool(named and len(top[named[0] - 1]) > 1)
    return sample.suffix in (".csv", ".tsv") or has_header or sample.most(_is_counted, 0.8)


def _loose_cells(line: str) -> list[str]:
    return [cell.strip() for cell in cells_of(line.replace(";", ","))]


def _is_counted(line: str) -> bool:
    return bool(_COUNTED.fullmatch(line) or _COUNTED.fullmatch(line.replace(";", ",")))


def has_padded_cells(sample: Sample) -> bool:
    """As in `云端, 5, n`, whose spaces are no separators."""
    return sample.most(r"[^\t,;]+([,;] +[^\s,;]+ *)+")


def read_tsv(file: ListFile) -> Iterator[Item]:
    return _read_table(file, file.lines, "\t")


def read_csv(file: ListFile) -> Iterator[Item]:
    lines, sample = list(file.lines), file.sample.entries
    delimiter = ";" if sum(line.count(";") - line.count(",") for line in sample) > 0 else ","
    if lines and (declared := declared_delimiter(lines[0].lstrip())):
        delimiter, lines[0] = declared, ""
    return _read_table(file, lines, delimiter)


def _read_table(file: ListFile, lines: list[str], delimiter: str) -> Iterator[Item]:
    rows: list[Row] = [row for row in split_rows(lines, delimiter, file.name) if any(row[1])]
    if not rows:
        return
    skip, columns = find_columns(rows)
    if skip and not any(map(column_role, rows[skip - 1][1][1:])):  # else it is beyond doubt
        logger.warning("%s: taking line %d as a header", file.name, rows[skip - 1][0])
    if not skip and "tag" in columns and _are_readings(_column(rows, columns["tag"])):
        columns["reading"] = columns.pop("tag")
        logger.info("%s: taking column %d as readings", file.name, columns["reading"] + 1)
    if _is_word_column_in_doubt(rows, skip, columns, delimiter):
        logger.warning(
            "%s: taking words from column %d only; head another column `word` to change that",
            *(file.name, columns["word"] + 1),
        )
    places = [columns.get(role, -1) for role in WordEntry._fields]
    counts = (cells[places[1]] for _, cells in rows[skip:] if 0 <= places[1] < len(cells))
    is_whole = all("." not in count or _POINT_GROUPED.fullmatch(count) for count in counts)
    for number, cells in rows[skip:]:
        word, count, *labels = (cells[k] if 0 <= k < len(cells) else "" for k in places)
        if is_whole and _POINT_GROUPED.fullmatch(count):
            file.bad_count(number, f"{count} may be thousands; remove the point")
            count = ""
        if word:
            yield WordEntry(word, file.count(count, number), *(label or None for label in labels))
        elif not lines[number - 1][:1].strip("\t").isspace():  # UniDic lists a space as a word
            file.leave_out(number, NO_WORD)


def _column(rows: list[Row], k: int) -> list[str]:
    return [cells[k] for _, cells in rows[:200] if any(cells[k : k + 1])]


def _are_readings(cells: list[str]) -> bool:
    """Tags in kana would repeat."""
    are_kana = share(cells, "[ぁ-ヿ ]+") > 0.9 and len(set(cells)) > max(1, 0.8 * len(cells))
    return are_kana or share(cells, is_romanised) > 0.8


def _is_word_column_in_doubt(
    rows: list[Row], skip: int, columns: dict[str, int], delimiter: str
) -> bool:
    """Whether another column holds text that could as well be the words."""
    if skip:  # the header may name only the readings
        is_named = column_role("".join(rows[skip - 1][1][columns["word"] :][:1])) == "word"
        return not is_named and columns.get("reading", 0) > columns["word"] + 1
    column = partial(_column, rows)
    if columns["word"] > 0 and share(column(0), r"[\d.]+") < 0.5 and column(0):
        return True
    if "tag" not in columns:
        return False
    others = column(columns["tag"])
    are_tags = share(others, looks_like_tag) > 0.5 or 2 * len(set(others)) <= len(others)
    return not are_tags and (delimiter != "\t" or share(others, str.isascii) < 0.5)
