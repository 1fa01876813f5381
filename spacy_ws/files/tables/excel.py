"""Reads the sheets of a workbook as tables."""

from collections.abc import Iterator
from itertools import chain, islice

from spacy_ws.files.header import (
    HEADER_REACH,
    find_column,
    header_with,
    is_by_number,
    names_at,
    numbered_names,
)
from spacy_ws.files.sources import Source
from spacy_ws.files.tables.batch import Batch, in_batches
from spacy_ws.files.workbooks.cells import Cell
from spacy_ws.files.workbooks.sheets import EMPTY, Sheet, read_sheets
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger


def read_workbook(source: Source, column: str) -> Iterator[Batch]:
    """Each sheet that has the column."""
    lacking: dict[str, list[str]] = {}
    has_any = False
    for sheet in read_sheets(source):
        top = list(islice(sheet.rows, HEADER_REACH))
        texts = [[cell.text for cell in row] for row in top]
        if is_by_number(texts, column):
            header = list(map(Cell, numbered_names(len(sheet.last_rows))))
            batches = _batches(sheet, header, chain(top, sheet.rows), column)
            yield from (batch._replace(has_header=False) for batch in batches)
        elif (place := header_with(texts, column)) is not None:
            names = names_at(texts, place, sheet.name)
            header = [
                own if own.text else Cell(name) for own, name in zip(top[place], names, strict=True)
            ]
            width = max(at + 1 for at, last in enumerate(sheet.last_rows) if last > place)
            below = chain(top[place + 1 :], sheet.rows)
            yield from _batches(sheet, _padded(header, width), below, column)
        else:
            if any(texts):
                lacking[sheet.name] = next(filter(None, texts))
            continue
        has_any = True
    if not has_any and not lacking:
        raise InputError(f"{source.name}: is empty; a table needs a header row")
    for name, names in lacking.items():
        if not has_any:
            find_column(names, column, name)  # which fails, and lists the names
        logger.warning("%s: left out, as it has no column %r", name, column)


def _padded(cells: list[Cell], width: int) -> list[Cell]:
    """Beyond that width, cells hold only whitespace."""
    return cells[:width] + [EMPTY] * (width - len(cells))


def _batches(
    sheet: Sheet, header: list[Cell], rows: Iterator[list[Cell]], column: str
) -> Iterator[Batch]:
    names = [cell.text for cell in header]
    place = find_column(names, column, sheet.name)
    filled = (row for row in rows if any(cell.text.strip() for cell in row))
    for some in in_batches(filled, lambda row: sum(len(cell.text) for cell in row)):
        table = [_padded(cells, len(names)) for cells in some]
        yield Batch(
            "xlsx",
            sheet.name,
            names,
            [None if cells[place].value is None else cells[place].text for cells in table],
            [[cell.value for cell in cells] for cells in table],
            needs_mark=True,
            sheet=sheet.title,
            stored=[header, *table],
        )
