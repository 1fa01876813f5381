"""Splits the lines of CSV and TSV into cells, and keeps each row as it is written."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from spacy_ws.support.errors import InputError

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


def split_records(lines: Iterator[str], delimiter: str, number: int, name: str) -> Iterator[Record]:
    """`lines` start with the header, which is line `number` of the file."""
    if delimiter == "\t":
        return _tsv_records(_Lines(lines), number)
    return _csv_records(_Lines(lines), delimiter, number, name)


def _fits(cells: list[str] | None, width: int) -> bool:
    """Empty cells may follow, as some programs end each row in a separator."""
    return cells is not None and len(cells) >= width and not "".join(cells[width:]).strip()


def _strict_cells(text: str, delimiter: str) -> list[str] | None:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:
        return None
    return rows[0] if len(rows) == 1 else None


def _csv_records(lines: _Lines, delimiter: str, number: int, name: str) -> Iterator[Record]:
    taken: list[str] = []

    def recorded() -> Iterator[str]:
        for line in iter(lines.take, ""):
            taken.append(line)
            yield line

    reader = csv.reader(recorded(), delimiter=delimiter, strict=True)
    has_padded_quote = re.compile(f'(?:^|[{delimiter}]) +"|" +(?:[{delimiter}\r\n])').search
    header: Record | None = None
    while line := lines.take():
        lines.put_back([line])
        record = None
        if '"' in line and has_padded_quote(line):
            record = _padded_record(lines, delimiter, number, header)
        if record is None:
            taken.clear()
            try:
                cells = next(reader)
            except csv.Error as error:
                raise InputError(f"{name}, line {number}: not valid CSV: {error}") from None
            record = Record(number, "".join(taken), cells)
        yield record
        number += len(taken) if not record.is_padded else record.text.count("\n") or 1
        header = header or record


def _padded_record(
    lines: _Lines, delimiter: str, number: int, header: Record | None
) -> Record | None:
    """In strict CSV, a quotation mark after a space is text. But no program writes that."""
    taken = [lines.take()]
    marks = taken[0].count('"')
    while marks % 2 and taken[-1] and len(taken) < _MOST_LINES_IN_A_CELL:
        taken.append(lines.take())
        marks += taken[-1].count('"')
    text = "".join(taken)
    padded, strict = _padded_cells(text.rstrip("\r\n"), delimiter), _strict_cells(text, delimiter)
    is_same = list(map(str.strip, strict or ())) == list(map(str.strip, padded or ()))
    if padded and not is_same and _fits(padded, len(header.cells if header else padded)):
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


def _tsv_records(lines: _Lines, number: int) -> Iterator[Record]:
    """Spreadsheets and pandas quote cells, and other tools leave quotation marks bare.

    So quotes count only where the row then has as many cells as the header.
    """

    def is_whole_row(line: str) -> bool:
        return width > 0 and _fits(line.split("\t"), width)

    width = 0
    while line := lines.take():
        text, cells = line, line.rstrip("\r\n").split("\t")
        if '"' in line:
            taken = [line]
            while _OPEN_QUOTE.search("".join(taken)) and len(taken) < _MOST_LINES_IN_A_CELL:
                taken.append(lines.take())
                if not taken[-1] or (is_whole_row(line) and is_whole_row(taken[-1])):
                    break
            quoted = _strict_cells("".join(taken), "\t")
            are_rows = len(taken) > 1 and is_whole_row(line) and is_whole_row(taken[-1])
            if quoted and _fits(quoted, width or len(quoted)) and not are_rows:
                text, cells = "".join(taken), quoted
            else:
                lines.put_back(taken[1:])
        yield Record(number, text, cells)
        number, width = number + (text.count("\n") or 1), width or len(cells)
