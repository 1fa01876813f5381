"""Reads the sheets of an Excel workbook, a row at a time."""

import datetime
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache, partial
from itertools import islice
from typing import Any, NamedTuple

from spacy_ws.files.sources import Source, seekable
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

GENERAL = "General"
_ROWS_AT_ONCE = 500
# Excel writes a control character as _x000D_, and openpyxl leaves it so.
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F|FFF[EF])_")


class Cell(NamedTuple):
    value: Any  # None if it is empty
    number_format: str = GENERAL

    @property
    def text(self) -> str:
        if isinstance(self.value, bool):
            return str(self.value).upper()
        return "" if self.value is None else str(self.value)


class Sheet(NamedTuple):
    name: str  # for messages
    title: str
    rows: Iterator[list[Cell]]  # from row 1, without the empty cells at their ends


def is_workbook(source: Source, start: bytes) -> bool:
    """A workbook is a zip archive. A pipe has no name to tell it by."""
    is_named = source.suffix in (".xlsx", ".xlsm") or not source.repeatable
    return is_named and start.startswith(b"PK\x03\x04")


def read_sheets(source: Source) -> Iterator[Sheet]:
    """The sheets that are not hidden. Use each before asking for the next."""
    with source.open() as plain, seekable(plain) as stream, ExitStack() as stack:

        @cache
        def book(data_only: bool) -> Any:
            from openpyxl import load_workbook

            with _reporting_damage(source.name):
                loaded = load_workbook(stream, read_only=True, data_only=data_only)
            return stack.enter_context(closing(loaded))

        def rows(place: int, data_only: bool) -> Iterator[Any]:
            sheet = book(data_only).worksheets[place]
            sheet.reset_dimensions()  # some programs state a size that leaves cells out
            return iter(sheet.iter_rows())

        sheets = book(False).worksheets
        for place, sheet in enumerate(sheets):
            name = f"{source.name}, sheet {sheet.title}" if len(sheets) > 1 else source.name
            if sheet.sheet_state == "visible":
                cells = _cells(rows(place, False), partial(rows, place, True))
                yield Sheet(name, sheet.title, _guarded(cells, name))
            else:
                logger.warning("%s: skipped, as it is hidden", name)


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():  # about styles and extensions, which we do not read
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        problem = f"not an .xlsx workbook, or damaged ({str(error)[:80]}); save it as CSV"
        raise InputError(f"{name}: {problem}") from None


def _guarded(rows: Iterator[list[Cell]], name: str) -> Iterator[list[Cell]]:
    while True:
        with _reporting_damage(name):
            some = list(islice(rows, _ROWS_AT_ONCE))
        if not some:
            return
        yield from some


def _cells(rows: Iterator[Any], open_results: Callable[[], Iterator[Any]]) -> Iterator[list[Cell]]:
    """A formula gives its stored result. Those take a second pass, which starts at the first."""
    results = None
    for number, row in enumerate(rows):
        if results is None and any(cell.data_type == "f" for cell in row):
            results = islice(open_results(), number, None)
        computed = row if results is None else next(results)
        cells = [_cell(cell, result) for cell, result in zip(row, computed, strict=True)]
        while cells and not cells[-1].text.strip():
            cells.pop()
        yield cells


def _cell(cell: Any, result: Any) -> Cell:
    value, number_format = result.value, cell.number_format or GENERAL
    if value is None and cell.data_type == "f" and result.data_type != "str":
        # Never calculated, as when pandas took a text that starts with = for a formula.
        value = getattr(cell.value, "text", cell.value)
    if isinstance(value, str):
        return Cell(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), value))
    if type(value) is int and re.fullmatch("00+", number_format):  # a code such as 007
        return Cell(f"{value:0{len(number_format)}}")
    is_midnight = isinstance(value, datetime.datetime) and value.time() == datetime.time()
    if is_midnight and "h" not in number_format.lower():
        value = value.date()
    return Cell(value, number_format)
