"""The one reader of CSV and TSV. It gives each row's cells, and its text as it is written."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from spacy_ws.support.errors import InputError

_LONGEST_CELL = 2**31 - 1
_MOST_LINES_IN_A_CELL = 1000  # where a quotation mark need not open anything
_OPEN_QUOTE = re.compile(r'(?:^|\t)"(?:[^"]|"")*\Z')


class Record(NamedTuple):
    number: int  # of its first line
    text: str
    cells: list[str]
    is_padded: bool = False  # as `1, "a, b"` is, which other readers would misread


class _Lines:
    """Lines that can be put back. "" is the end."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines, self._ahead = lines, deque[str]()

    def take(self) -> str:
        return self._ahead.popleft() if self._ahead else next(self._lines, "")

    def put_back(self, lines: list[str]) -> None:
        self._ahead.extendleft(filter(None, reversed(lines)))


def split_records(
    lines: Iterator[str], delimiter: str, number: int, name: str, is_ragged: bool = False
) -> Iterator[Record]:
    """`lines` keep their ends, and the first is line `number` of the file.

    That is the header, whose width settles what a doubtful quotation mark means. A word list
    `is_ragged`: it may have no header, and its rows may leave off their last cells.
    """
    csv.field_size_limit(_LONGEST_CELL)
    if delimiter == "\t":
        return _tsv_records(_Lines(lines), number, is_ragged)
    return _csv_records(_Lines(lines), delimiter, number, name, is_ragged)


def glimpse(lines: Iterable[str], delimiter: str) -> Iterator[tuple[list[str], int]]:
    """Rows, each with the number of its last line, to tell what a file is. Nothing is refused."""
    csv.field_size_limit(_LONGEST_CELL)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    with suppress(csv.Error):
        yield from ((cells, reader.line_num) for cells in reader)


def cells_of(line: str, delimiter: str = ",") -> list[str]:
    """A glimpse of one line, so that an open quotation mark cannot swallow the next."""
    return next((cells for cells, _ in glimpse([line], delimiter)), [])


def declared_delimiter(line: str) -> str | None:
    """Excel takes it from a first line such as `sep=;`."""
    found = re.fullmatch(r'"?sep=([,;|\t])"?\s*', line)
    return found[1] if found else None


def _fits(cells: list[str], width: int) -> bool:
    """Empty cells may follow, as some programs end each row in a separator."""
    return len(cells) >= width and not "".join(cells[width:]).strip()


def _strict_cells(text: str, delimiter: str) -> list[str] | None:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:
        return None
    return rows[0] if len(rows) == 1 else None


def _csv_records(
    lines: _Lines, delimiter: str, number: int, name: str, is_ragged: bool
) -> Iterator[Record]:
    taken: list[str] = []

    def recorded() -> Iterator[str]:
        for line in iter(lines.take, ""):
            taken.append(line)
            yield line

    reader = csv.reader(recorded(), delimiter=delimiter, strict=True)
    has_padded_quote = re.compile(f'(?:^|[{delimiter}]) +"|" +(?:[{delimiter}\r\n])').search
    width = 0

    def quoted_record(line: str) -> Record:
        lines.put_back([line])
        taken.clear()
        if has_padded_quote(line) and (padded := _padded_record(lines, delimiter, number, width)):
            return padded
        try:
            cells = next(reader)
        except csv.Error as error:
            raise InputError(f"{name}, line {number}: not valid CSV: {error}") from None
        return Record(number, "".join(taken), cells)

    while line := lines.take():
        if '"' not in line:
            record = Record(number, line, line.rstrip("\r\n").split(delimiter))
            yield record
            number += 1
        else:
            record = quoted_record(line)
            yield record
            number += len(taken) or record.text.count("\n") or 1
        if not (width or is_ragged):
            width = len(record.cells)


def _padded_record(lines: _Lines, delimiter: str, number: int, width: int) -> Record | None:
    """In strict CSV, a quotation mark after a space is text. But no program writes that."""
    taken = [lines.take()]
    marks = taken[0].count('"')
    while marks % 2 and taken[-1] and len(taken) < _MOST_LINES_IN_A_CELL:
        taken.append(lines.take())
        marks += taken[-1].count('"')
    text = "".join(taken)
    padded, strict = _padded_cells(text.rstrip("\r\n"), delimiter), _strict_cells(text, delimiter)
    is_same = list(map(str.strip, strict or ())) == list(map(str.strip, padded or ()))
    if padded and not is_same and _fits(padded, width or len(padded)):
        return Record(number, text, padded, is_padded=True)
    lines.put_back(taken)
    return None


def _padded_cells(text: str, delimiter: str) -> list[str] | None:
    cell = re.compile(rf'(?: *"((?:[^"]|"")*)" *|([^{delimiter}\r\n]*))([{delimiter}]|\Z)')
    cells, at = [], 0
    while found := cell.match(text, at):
        quoted, bare, ending = found.groups()
        cells.append(bare.strip(" ") if quoted is None else quoted.replace('""', '"'))
        if not ending:
            return cells
        at = found.end()
    return None


def _tsv_records(lines: _Lines, number: int, is_ragged: bool) -> Iterator[Record]:
    width = 0
    while line := lines.take():
        record = Record(number, line, line.rstrip("\r\n").split("\t"))
        if '"' in line:
            record = _quoted_record(record, lines, width, is_ragged) or record
        yield record
        number += record.text.count("\n") or 1
        if is_ragged or not width:
            width = max(width, len(record.cells))


def _quoted_record(bare: Record, lines: _Lines, width: int, is_ragged: bool) -> Record | None:
    """Spreadsheets and pandas quote the cells of TSV, and other tools leave quotation marks bare.

    So quotes count only where the row then has as many cells as the header.
    """
    if is_ragged:
        width = max(width or len(bare.cells), 2)

    def are_two_rows(first: str, last: str) -> bool:
        return width > 0 and all(_fits(line.split("\t"), width) for line in (first, last))

    taken = [bare.text]
    while _OPEN_QUOTE.search("".join(taken)) and len(taken) < _MOST_LINES_IN_A_CELL:
        taken.append(lines.take())
        if not taken[-1] or are_two_rows(bare.text, taken[-1]):
            break
    cells = _strict_cells("".join(taken), "\t") or []
    is_one_row = len(taken) == 1 or not are_two_rows(bare.text, taken[-1])
    is_fitting = _fits(cells, width or len(cells))
    if is_ragged and cells:
        # A list may have `"` as a word, and no word holds a tab or a line end.
        is_as_wide = len(taken) == 1 and len(cells) == len(bare.cells)
        is_fitting = (is_fitting or is_as_wide) and not re.search("[\t\n]", cells[0])
    if cells and is_one_row and is_fitting:
        return Record(bare.number, "".join(taken), cells)
    lines.put_back(taken[1:])
    return None
