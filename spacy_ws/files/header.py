"""Finds a table's header, which may stand under a title, a note or group headings."""

import re
from collections.abc import Callable, Sequence

from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

HEADER_REACH = 30  # rows from the top
_NUMBER = re.compile(r"[-+]?\d{1,3}(\.\d+)?")  # a year may well head a column
_NOTE = re.compile(r"^#|:(\s|$)|：|\d{4}|\d[-/.]\d|^\d+$")

Rows = Sequence[Sequence[str]]


def has_column(names: Sequence[str], column: str) -> bool:
    return column.strip().casefold() in (name.strip().casefold() for name in names)


def find_column(names: list[str], column: str, source: str) -> int:
    places = [at for at, name in enumerate(names) if name == column]
    places = places or [at for at, name in enumerate(names) if has_column([name], column)]
    if len(places) != 1:
        problem = "several columns are named" if places else "no column"
        raise InputError(f"{source}: {problem} {column!r}; there are {str(names)[:300]}")
    return places[0]


def is_by_number(rows: Rows, column: str) -> bool:
    """Whether `column` counts the columns of a table that has no header.

    A header may have a number as a name. Texts stand below it then, and not more numbers.
    """
    if not (column.isdecimal() and 0 < int(column) <= max(map(len, rows), default=0)):
        return False
    if (place := header_with(rows, column)) is None:
        return True
    named = [name.strip() for name in rows[place]].index(column)
    below = [cell.strip() for row in rows[place + 1 :] for cell in row[named : named + 1]]
    return all(re.fullmatch(r"[-+\d.]*", cell) for cell in below)


def numbered_names(width: int) -> list[str]:
    return [str(number) for number in range(1, width + 1)]


def header_with(rows: Rows, column: str) -> int | None:
    return find_header(rows, lambda place: has_column(rows[place], column))


def find_header(rows: Rows, has_names: Callable[[int], object]) -> int | None:
    """The place of the row that `has_names`, unless it could as well be a row of data."""
    filled = [at for at, row in enumerate(rows[: HEADER_REACH + 1]) if _filled(row)]
    places = list(filter(has_names, filled))
    if not places or places[0] != filled[0]:
        return next((at for at in places if _heads_the_table(rows, at)), None)
    # The title may be the column's name. The header is then the next row, and wider.
    first, second = places[0], places[:2][-1]
    is_wider = len(_filled(rows[second])) > len(_filled(rows[first]))
    is_title = places[:2] == filled[:2] and is_wider and _heads_the_table(rows, second)
    return second if is_title else first


def _filled(row: Sequence[str]) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def _heads_the_table(rows: Rows, place: int) -> bool:
    """Whether no row above it could be the header instead."""
    names = _filled(rows[place])

    def could_head(row: Sequence[str]) -> bool:
        cells = _filled(row)
        spans_columns = len(set(cells)) < len(cells) or not all(row[1 : len(rows[place])])
        is_full = len(cells) >= max(len(names), 2) and not spans_columns
        return is_full and not any(map(_NOTE.search, cells))

    above = list(filter(_filled, rows[:place]))
    is_apart = len(above) == 1 and not _filled(rows[place - 1])
    is_data = any(map(_NUMBER.fullmatch, names))
    return not is_data and (is_apart or not any(map(could_head, above)))


def names_at(rows: Rows, place: int, source: str) -> list[str]:
    """A cell that is merged with a group heading's row has its name up there."""
    if count := sum(bool(_filled(row)) for row in rows[:place]):
        rows_above = "the row" if count == 1 else f"the {count} rows"
        logger.warning("%s: leaving out %s above the header", source, rows_above)
    above = rows[place - 1] if place and len(_filled(rows[place - 1])) > 1 else ()
    return [name or "".join(above[at : at + 1]) for at, name in enumerate(rows[place])]
