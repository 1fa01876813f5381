"""Reads the sheets of an Excel workbook, a row at a time."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby, repeat
from operator import attrgetter
from typing import NamedTuple
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from spacy_ws.files.sources import Source, seekable
from spacy_ws.files.workbooks.book import Book
from spacy_ws.files.workbooks.cells import Cell
from spacy_ws.files.workbooks.limits import MOST_CELLS, LimitError
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger, progress

EMPTY = Cell(None)
_WIDEST_GAP = 50  # empty columns in a row that are kept
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, RuntimeError, ExpatError, ParseError),
    *(LookupError, ValueError, OverflowError),
)


class Sheet(NamedTuple):
    name: str  # for messages
    title: str
    rows: Iterator[list[Cell]]  # from row 1, without the empty cells at their ends
    last_rows: list[int]  # for each column, the number of the last row that fills it


def is_workbook(source: Source, start: bytes) -> bool:
    """A workbook is a zip archive. A pipe has no name to tell it by."""
    is_named = source.suffix in (".xlsx", ".xlsm") or not source.repeatable
    return is_named and start.startswith(b"PK\x03\x04")


def read_sheets(source: Source) -> Iterator[Sheet]:
    """The sheets that are not hidden. All are measured first, so that a refusal comes at once."""
    with source.open() as plain, seekable(plain) as stream:
        with _reporting_damage(source.name):
            book = Book(stream)
        sheets = []
        for title, path, is_hidden in book.sheets:
            name = f"{source.name}, sheet {title}" if len(book.sheets) > 1 else source.name
            if is_hidden:
                logger.warning("%s: skipped, as it is hidden", name)
                continue
            with _reporting_damage(name), progress("Measuring the sheet"):
                last_rows = _measure(book, path, name)
            rows = _rows(book, path, list(last_rows), name)
            sheets.append(Sheet(name, title, rows, list(last_rows.values())))
        yield from sheets


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except LimitError as error:
        raise InputError(f"{name}: {error}; save it as CSV") from None
    except _DAMAGE as error:
        problem = f"not an .xlsx workbook, or damaged ({str(error)[:80]}); save it as CSV"
        raise InputError(f"{name}: {problem}") from None


def _measure(book: Book, path: str, name: str) -> dict[int, int]:
    """The columns to read, in order, each with its last filled row. A wide gap is left out."""
    filled: dict[int, int] = {}
    row_count = last_row = 0
    has_warned = False
    for stored in book.stored(path):
        if book.text(stored).strip():
            filled[stored.column] = stored.row
            row_count, last_row = row_count + (stored.row != last_row), stored.row
        if stored.formula and not has_warned and (has_warned := book.is_uncalculated(stored)):
            logger.warning(
                "%s, row %d: %r has no stored result; taking such cells as text",
                *(name, stored.row, book.text(stored)[:30]),
            )
    columns: dict[int, int] = {}
    for column in sorted(filled):
        gap = range(next(reversed(columns), -1) + 1, column)
        if len(gap) > _WIDEST_GAP:
            logger.warning("%s: leaving out %s empty columns in a row", name, f"{len(gap):,}")
        else:
            columns |= dict.fromkeys(gap, 0)
        columns[column] = filled[column]
    if row_count * len(columns) > MOST_CELLS:
        size = f"{row_count:,} rows of {len(columns):,} columns"
        raise LimitError(f"has {size}, and at most {MOST_CELLS:,} cells are read")
    return columns


def _rows(book: Book, path: str, columns: list[int], name: str) -> Iterator[list[Cell]]:
    place_of, last = {column: place for place, column in enumerate(columns)}, 0
    with _reporting_damage(name):
        for number, stored in groupby(book.stored(path), attrgetter("row")):
            cells = {
                place_of[one.column]: book.cell(one) for one in stored if one.column in place_of
            }
            width = max((place + 1 for place, cell in cells.items() if cell.value != ""), default=0)
            yield from repeat([], number - last - 1)
            yield [cells.get(place, EMPTY) for place in range(width)]
            last = number
