"""Reads CSV and TSV with a header."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from spacy_ws.files.header import (
    HEADER_REACH,
    find_column,
    has_column,
    header_with,
    is_by_number,
    names_at,
    numbered_names,
)
from spacy_ws.files.rows import Record, declared_delimiter, glimpse, split_records
from spacy_ws.files.tables.batch import FORMULA, Batch, Layout, in_batches
from spacy_ws.support.errors import InputError

_SIGNED_NUMBER = re.compile(r"[-+][\d.,]*")


def read_delimited(lines: Iterator[str], name: str, column: str, is_tsv: bool) -> Iterator[Batch]:
    """`lines` keep their ends."""
    layout, names, records, has_header = _read_header(lines, name, column, is_tsv)
    place = find_column(names, column, name)
    is_typed: bool | None = None  # with spaces around its cells, which must then go
    for some in in_batches(records, lambda record: len(record.text)):
        if is_typed is None:
            is_typed = layout.header is None or any(record.is_padded for record in some)
            if is_typed:
                names = [one.strip(" ") for one in names]
                header = _rewritten(names, layout, layout.header or " ".join(["", *names]))
                layout = layout._replace(header=header)
        fitted = [_fitted(record, len(names), layout, is_typed, name) for record in some]
        rows, written = [cells for cells, _ in fitted], [text for _, text in fitted]
        kind = "tsv" if layout.delimiter == "\t" else "csv"
        texts: list[str | None] = [cells[place] for cells in rows]
        yield Batch(kind, name, names, texts, rows, written, layout, has_header=has_header)


def _read_header(
    lines: Iterator[str], name: str, column: str, is_tsv: bool
) -> tuple[Layout, list[str], Iterator[Record], bool]:
    """The records are those below any header. The layout lacks a header that is padded."""
    number, first = next((one for one in enumerate(lines, 1) if one[1].strip()), (0, ""))
    if not first:
        raise InputError(f"{name}: is empty; a table needs a header row")
    top, before = [first, *islice(lines, HEADER_REACH)], ""
    if delimiter := declared_delimiter(first):
        before, number = top.pop(0), number + 1
    else:
        delimiter = _delimiter(top, column, is_tsv)

    glimpsed = list(glimpse(top, delimiter))
    rows = [cells for cells, _ in glimpsed]
    has_header = not is_by_number(rows, column)
    place = (header_with(rows, column) or 0) if has_header else 0
    skipped = glimpsed[place - 1][1] if place else 0
    records = split_records(chain(top[skipped:], lines), delimiter, number + skipped, name)
    records = (record for record in records if record.text.strip("\r\n"))
    header = next(records, Record(0, "", []))

    layout = Layout(delimiter, "\r\n" if header.text.endswith("\r\n") else "\n", before)
    if not has_header:
        names = numbered_names(max(len(header.cells), int(column)))
        return layout._replace(header=layout.joined(names)), names, chain([header], records), False

    names = names_at([*rows[:place], header.cells], place, name)
    if not header.is_padded:
        written = header.text.rstrip("\r\n") if names == header.cells else layout.joined(names)
        layout = layout._replace(header=written)
    return layout, names, records, True


def _delimiter(top: list[str], column: str, is_tsv: bool) -> str:
    """The first by which a line has the column, or else the commonest in the first line."""
    choices = "\t,;" if is_tsv else ",;\t"
    if column.isdecimal():  # it may count columns, and then every line has the delimiter
        lines = [line for line in top if line.strip()]
        if shared := [one for one in ("\t", *choices) if all(one in line for line in lines)]:
            return shared[0]
        if is_tsv:
            return "\t"
    for line in top:
        for delimiter in sorted(choices, key=lambda one: one not in line):
            if has_column([cell.strip().strip('"') for cell in line.split(delimiter)], column):
                return delimiter
    return max(choices, key=top[0].count)


def _fitted(
    record: Record, width: int, layout: Layout, is_typed: bool, name: str
) -> tuple[list[str], str]:
    """As many cells as the header has, and their text."""
    surplus = len(record.cells) - width
    if not (surplus or is_typed or record.is_padded):
        return record.cells, record.text.rstrip("\r\n")
    if "".join(record.cells[width:]).strip():
        problem = f"has {len(record.cells)} cells, and the header {width}"
        raise InputError(f"{name}, line {record.number}: {problem}")
    cells, text = record.cells[:width] + [""] * -surplus, record.text.rstrip("\r\n")
    if record.is_padded:
        return cells, _rewritten(cells, layout, text)
    if is_typed and width > 1 and all(cell[:1] in (" ", "") for cell in cells[1:]):
        cells = [cell.strip(" ") for cell in cells]
        return cells, _rewritten(cells, layout, text)
    if surplus > 0:
        return cells, text.rsplit(layout.delimiter, surplus)[0]
    return cells, text + layout.delimiter * -surplus


def _rewritten(cells: list[str], layout: Layout, old_text: str) -> str:
    """The space before a cell may be all that kept it from being a formula."""

    def guarded(cell: str) -> str:
        was_padded = f" {cell[:1]}" in old_text or f' "{cell[:1]}' in old_text
        is_formula = FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell)
        return f"'{cell}" if was_padded and is_formula else cell

    return layout.joined(map(guarded, cells))
