"""Reads and writes tables as Excel workbooks."""

import datetime
import math
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from spacy_ws.files.header import HEADER_REACH, find_column, header_with, names_at
from spacy_ws.files.sources import Source
from spacy_ws.files.tables.batch import Added, Batch, in_batches
from spacy_ws.files.tables.cells import Sink, Write, cell_text, spaced_rows
from spacy_ws.files.workbooks import GENERAL, Cell, Sheet, read_sheets
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 1_048_576, 16_384, 32_767
_EXACT_NUMBERS = 10**15  # Excel keeps 15 digits
_TIME_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
_USE_ANOTHER = "use --format csv, jsonl or parquet"


def read_workbook(source: Source, column: str) -> Iterator[Batch]:
    """Each sheet that has the column."""
    lacking: dict[str, list[str]] = {}
    has_any = False
    for sheet in read_sheets(source):
        top = list(islice(sheet.rows, HEADER_REACH))
        texts = [[cell.text for cell in row] for row in top]
        if (place := header_with(texts, column)) is not None:
            has_any, below = True, enumerate(chain(top[place + 1 :], sheet.rows), place + 2)
            yield from _batches(sheet, names_at(texts, place, sheet.name), below, column)
        elif any(texts):
            lacking[sheet.name] = next(filter(None, texts))
    if not has_any and not lacking:
        raise InputError(f"{source.name}: is empty; a table needs a header row")
    for name, names in lacking.items():
        if not has_any:
            find_column(names, column, name)  # which fails, and lists the names
        logger.warning("%s: left out, as it has no column %r", name, column)


def _batches(
    sheet: Sheet, names: list[str], rows: Iterator[tuple[int, list[Cell]]], column: str
) -> Iterator[Batch]:
    place = find_column(names, column, sheet.name)
    for count, some in enumerate(in_batches(row for row in rows if row[1])):
        number, widest = max(some, key=lambda row: len(row[1]), default=(0, []))
        if count and len(widest) > len(names):
            raise InputError(f"{sheet.name}, row {number}: has a cell beyond the header; name it")
        names = names + [""] * (len(widest) - len(names))
        table = [cells + [Cell(None)] * (len(names) - len(cells)) for _, cells in some]
        yield Batch(
            "xlsx",
            sheet.name,
            names,
            [None if cells[place].value is None else cells[place].text for cells in table],
            [[cell.value for cell in cells] for cells in table],
            needs_mark=True,
            sheet=sheet.title,
            number_formats=[[cell.number_format for cell in cells] for cells in table],
        )


def write_workbook(batches: Iterable[tuple[Batch, Added]], write: Write) -> None:
    """Each sheet of a workbook stays a sheet. Other sources share one."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "book.xlsx")
        book = Workbook(path, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        try:
            _fill(_Sheets(book), batches)
        except BaseException:
            with suppress(Exception):  # only this closes its files, so that they can be removed
                book.close()
            raise
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        with open(path, "rb") as file:
            shutil.copyfileobj(file, Sink(write))


def _fill(sheets: "_Sheets", batches: Iterable[tuple[Batch, Added]]) -> None:
    first: Batch | None = None
    for batch, added in batches:
        if first is None or (first.source != batch.source and (first.sheet or batch.sheet)):
            first = batch
            sheets.start(batch.sheet)
            sheets.add_row([*batch.names, *added], (), batch.source)
        rows = zip(batch.cells_like(first), spaced_rows(added), strict=True)
        for at, (old, new) in enumerate(rows):
            formats = batch.number_formats[at] if batch.number_formats else ()
            sheets.add_row([*old, *new], formats, batch.source)


class _Sheets:
    """Writes a text as a string, whatever it starts with, so that it is never a formula."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._styles: dict[str, Any] = {}

    def start(self, title: str | None) -> None:
        from xlsxwriter.exceptions import XlsxInputError

        self._row = 0
        try:
            self._sheet = self._book.add_worksheet(title)
        except XlsxInputError:  # two workbooks have that title, or Excel would not allow it
            self._sheet = self._book.add_worksheet(f"Table {len(self._book.worksheets()) + 1}")

    def add_row(self, values: list[Any], formats: Iterable[str], source: str) -> None:
        if self._row == _MOST_ROWS or len(values) > _MOST_COLUMNS:
            limits = f"{_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns"
            raise InputError(f"{source}: a sheet holds at most {limits}; {_USE_ANOTHER}")
        formats = iter(formats)
        for place, value in enumerate(values):
            self._add_cell(place, value, next(formats, ""), source)
        self._row += 1

    def _add_cell(self, place: int, value: Any, number_format: str, source: str) -> None:
        at = self._row, place
        if isinstance(value, bool):
            self._sheet.write_boolean(*at, value)
        elif _is_exact_number(value):
            self._sheet.write_number(*at, value, self._style(number_format or GENERAL))
        elif _is_local_time(value):
            style = self._style(number_format or _TIME_FORMATS[type(value)])
            self._sheet.write_datetime(*at, value, style)
        elif len(text := cell_text(value)) > _LONGEST_CELL:
            problem = f"a cell holds at most {_LONGEST_CELL:,} characters, and {text[:20]!r}..."
            raise InputError(f"{source}: {problem} has {len(text):,}; {_USE_ANOTHER}")
        elif text:
            self._sheet.write_string(*at, text)

    def _style(self, number_format: str) -> Any:
        if number_format not in self._styles:
            self._styles[number_format] = self._book.add_format({"num_format": number_format})
        return self._styles[number_format]


def _is_exact_number(value: Any) -> bool:
    if isinstance(value, int):
        return abs(value) < _EXACT_NUMBERS
    return isinstance(value, float) and math.isfinite(value)


def _is_local_time(value: Any) -> bool:
    """Excel has no time zones, and no days before 1900."""
    is_time = type(value) in _TIME_FORMATS and getattr(value, "tzinfo", None) is None
    return is_time and getattr(value, "year", 1900) >= 1900
