"""Writes tables as a workbook. A value is stored exactly, or as text, or else it is an error."""

import datetime
import math
import os
import re
import shutil
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from spacy_ws.files.tables.batch import Added, Batch
from spacy_ws.files.tables.cells import Sink, Write, cell_text, spaced_columns
from spacy_ws.files.workbooks.cells import GENERAL, Cell
from spacy_ws.files.workbooks.limits import LONGEST_CELL, MOST_COLUMNS, MOST_ROWS
from spacy_ws.support.errors import InputError

_EXACT_NUMBERS = 10**15  # Excel keeps 15 digits
_TIME_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
# XlsxWriter escapes only the first of two escapes that share an underscore.
_OVERLAPPING_ESCAPES = re.compile(r"_x[0-9a-fA-F]{4}(_x[0-9a-fA-F]{4}_|[\0-\x08\x0b-\x1f])")
_USE_ANOTHER = "use --format csv, jsonl or parquet"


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
        is_new = first is None or (
            first.source != batch.source and bool(first.sheet or batch.sheet)
        )
        first = batch if is_new or first is None else first
        header, *rows = batch.stored or (
            list(map(Cell, values)) for values in [batch.names, *batch.cells_like(first)]
        )
        if is_new:
            sheets.start(batch.sheet)
        if is_new and batch.has_header:
            sheets.add_row([*header, *map(Cell, added)], batch.source)
        for old, *new in zip(rows, *spaced_columns(added), strict=True):
            sheets.add_row([*old, *map(Cell, new)], batch.source)


class _Sheets:
    """Writes a text as a string, whatever it starts with, so that it is never a formula."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._styles: dict[str | int, Any] = {}

    def start(self, title: str | None) -> None:
        from xlsxwriter.exceptions import XlsxInputError

        self._row = 0
        try:
            self._sheet = self._book.add_worksheet(title)
        except XlsxInputError:  # two workbooks have that title, or Excel would not allow it
            self._sheet = self._book.add_worksheet(f"Table {len(self._book.worksheets()) + 1}")

    def add_row(self, cells: list[Cell], source: str) -> None:
        if self._row == MOST_ROWS or len(cells) > MOST_COLUMNS:
            limits = f"{MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns"
            raise InputError(f"{source}: a sheet holds at most {limits}; {_USE_ANOTHER}")
        for place, cell in enumerate(cells):
            if cell.value is not None:
                self._add_cell(place, cell if cell.number is not None else _storable(cell), source)
        self._row += 1

    def _add_cell(self, place: int, cell: Cell, source: str) -> None:
        at, style = (self._row, place), self._style(cell.number_format)
        if cell.number is not None:
            self._sheet.write_number(*at, _AllDigits(cell.number), style)
        elif isinstance(cell.value, bool):
            self._sheet.write_boolean(*at, cell.value)
        elif found := _OVERLAPPING_ESCAPES.search(text := cell_text(cell.value)):
            raise InputError(f"{source}: {found[0]!r} would change in a workbook; {_USE_ANOTHER}")
        elif text and self._sheet.write_string(*at, text, style) != 0:  # as it was cut short
            problem = f"a cell holds at most {LONGEST_CELL:,} characters, and {text[:20]!r}..."
            size = len(text.encode("utf-16-le", "surrogatepass")) // 2
            raise InputError(f"{source}: {problem} counts as {size:,}; {_USE_ANOTHER}")

    def _style(self, number_format: str | int) -> Any:
        if number_format not in self._styles:
            self._styles[number_format] = self._book.add_format({"num_format": number_format})
        return self._styles[number_format]


class _AllDigits(float):
    """XlsxWriter prints 16 digits, and a float may need 17."""

    def __format__(self, spec: str) -> str:
        return float.__repr__(self).removesuffix(".0").upper()


def _storable(cell: Cell) -> Cell:
    """With a number, if Excel would give the very value back. It has no time zones, no days
    before 1900, and nothing below a millisecond."""
    value = cell.value
    if isinstance(value, str):
        return cell
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        is_exact = abs(value) < _EXACT_NUMBERS if isinstance(value, int) else math.isfinite(value)
        return cell._replace(number=value) if is_exact else cell
    kind = next((kind for kind in _TIME_FORMATS if isinstance(value, kind)), None)
    if kind is None or getattr(value, "tzinfo", None) or getattr(value, "year", 1900) < 1900:
        return cell
    from openpyxl.utils.datetime import from_excel, to_excel

    try:
        days = to_excel(value)
        back = from_excel(days, timedelta=kind is datetime.timedelta)
    except OverflowError:
        return cell
    if days < 0 or (back.date() if kind is datetime.date else back) != value:
        return cell
    has_format = cell.number_format != GENERAL
    return Cell(value, cell.number_format if has_format else _TIME_FORMATS[kind], days)
