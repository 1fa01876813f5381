"""Some rows of a table, as read."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from spacy_ws.files.workbooks.cells import Cell
from spacy_ws.support.errors import InputError

ROWS_PER_BATCH = 2000
CHARACTERS_PER_BATCH = 1 << 19
FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")  # as a spreadsheet would take it

Row = TypeVar("Row")
Added = dict[str, list[Any]]  # for each new column, a value or None for each row


class AsJson(list[str]):
    """An added column whose values are written as JSON already."""


class Layout(NamedTuple):
    """How a CSV or TSV file is written."""

    delimiter: str
    line_end: str = "\n"
    before_header: str = ""  # Excel's sep= line
    header: str | None = None  # as written

    def quoted(self, cells: Iterable[str]) -> list[str]:
        needs_quotes = _needs_quotes_in_tsv if self.delimiter == "\t" else _needs_quotes
        return ['"' + one.replace('"', '""') + '"' if needs_quotes(one) else one for one in cells]

    def joined(self, cells: Iterable[str]) -> str:
        return self.delimiter.join(self.quoted(cells))


def _needs_quotes_in_tsv(cell: str) -> bool:
    return cell.startswith('"') or "\t" in cell or "\r" in cell or "\n" in cell


def _needs_quotes(cell: str) -> bool:
    """A spreadsheet may split at any of the delimiters, whichever the file has."""
    return '"' in cell or "," in cell or ";" in cell or "|" in cell or _needs_quotes_in_tsv(cell)


class Batch(NamedTuple):
    kind: str  # csv, tsv, jsonl, json, xlsx or parquet
    source: str  # its name
    names: list[str]  # of the columns
    texts: list[str | None]  # the chosen column
    rows: Any  # lists of cells, dicts, or an Arrow record batch
    written: Sequence[str] = ()  # each row of a text file, as it stands there
    layout: Layout | None = None
    needs_mark: bool = False  # as a CSV, since Excel could open the source
    sheet: str | None = None  # its title
    stored: Sequence[Sequence[Cell]] = ()  # a sheet's header and then these rows, as they were
    has_header: bool = True  # or else the names are the columns' numbers

    def records(self) -> list[dict[str, Any]]:
        if self.kind in ("jsonl", "json"):
            return list(self.rows)
        places: Sequence[int] = range(len(self.names))
        if self.kind != "parquet" and self.names.count("") > 1:  # which a spreadsheet leaves
            places = [
                at
                for at in places
                if self.names[at] or any(row[at] not in ("", None) for row in self.rows)
            ]
        if len({self.names[at] for at in places}) < len(places):
            raise InputError(f"{self.source}: two columns have one name, so it cannot be converted")
        if self.kind == "parquet":
            return list(self.rows.to_pylist())
        return [{self.names[at]: row[at] for at in places} for row in self.rows]

    def check_names(self, first: "Batch") -> None:
        """The first batch of an output settles its columns."""
        if new := [name for name in self.names if name not in first.names]:
            raise InputError(
                f"{self.source}: the column {new[0]!r} is not in the first rows of {first.source}; "
                "use --format jsonl, whose rows may differ"
            )

    def cells_like(self, first: "Batch") -> list[list[Any]]:
        """Each row's cells, in the columns of `first`."""
        self.check_names(first)
        if self.names == first.names and self.kind in ("csv", "tsv", "xlsx"):
            return list(self.rows)
        return [list(map(row.get, first.names)) for row in self.records()]


Adder = Callable[[Batch], Added]


def in_batches(rows: Iterator[Row], size_of: Callable[[Row], int]) -> Iterator[list[Row]]:
    """There is always a first. It settles the columns, so it has many rows, however long."""
    yield list(islice(rows, ROWS_PER_BATCH))
    yield from in_parts(rows, size_of)


def in_parts(rows: Iterable[Row], size_of: Callable[[Row], int]) -> Iterator[list[Row]]:
    """Of few enough rows and characters that a few parts at once take little memory."""
    part: list[Row] = []
    size = 0
    for row in rows:
        own_size = size_of(row)
        if part and size + own_size > CHARACTERS_PER_BATCH:
            yield part
            part, size = [], 0
        part.append(row)
        size += own_size
        if len(part) == ROWS_PER_BATCH:
            yield part
            part, size = [], 0
    if part:
        yield part
