"""Writes batches with columns added. A row that stays in its own kind of file stays as written."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from spacy_ws.files.tables.batch import FORMULA, Added, Batch, Layout
from spacy_ws.files.tables.cells import Write, cell_text, plain, spaced_rows
from spacy_ws.files.tables.excel_writing import write_workbook
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json

BINARY_KINDS = {"parquet": "Parquet", "xlsx": "Excel"}
Batches = Iterable[tuple[Batch, Added]]


def write_table(kind: str, batches: Batches, write: Write) -> None:
    batches = iter(batches)
    first = next(batches, None)
    if first is None and kind in BINARY_KINDS:
        raise InputError(f"there are no rows, so the {BINARY_KINDS[kind]} file would be empty")
    batches = chain([first] if first else [], batches)
    try:
        if kind == "parquet":
            from spacy_ws.files.tables.parquet import write_parquet

            write_parquet(batches, write)
        elif kind == "xlsx":
            write_workbook(batches, write)
        else:
            as_json = {"jsonl": _as_json_lines, "json": _as_json_array}.get(kind)
            for text in as_json(batches) if as_json else _as_delimited(kind, batches):
                write(text.encode())
    except UnicodeEncodeError as error:
        found = error.object[max(error.start - 10, 0) : error.end]
        raise InputError(
            f"{kind} cannot hold the lone surrogate in {found!r}; use --format jsonl"
        ) from None


def _json_objects(batch: Batch, added: Added) -> Iterator[str]:
    written = batch.written
    if batch.kind not in ("jsonl", "json"):
        written = [to_json(plain(row)) for row in batch.records()]
    for line, row in zip(written, zip(*added.values(), strict=True), strict=True):
        old, new = line[:-1].rstrip(), to_json(dict(zip(added, row, strict=True)))
        yield f"{old}{', ' * (old != '{')}{new[1:]}"


def _as_json_lines(batches: Batches) -> Iterator[str]:
    for batch, added in batches:
        yield "".join(f"{line}\n" for line in _json_objects(batch, added))


def _as_json_array(batches: Batches) -> Iterator[str]:
    before = "[\n"
    for batch, added in batches:
        if batch.texts:
            yield before + ",\n".join(_json_objects(batch, added))
            before = ",\n"
    yield "[]\n" if before == "[\n" else "\n]\n"


def _as_delimited(kind: str, batches: Batches) -> Iterator[str]:
    first: Batch | None = None
    for batch, added in batches:
        # Cells that have not been in such a file yet are guarded as ours are.
        is_guarded = batch.layout is None
        if first is None:
            first, layout = batch, Layout({"csv": ",", "tsv": "\t"}[kind])
            layout = batch.layout if batch.layout and batch.kind == kind else layout
            own = layout.header or _row(batch.names, layout, is_guarded)
            yield "\ufeff" * batch.needs_mark + layout.before_header
            if batch.has_header:
                yield f"{own}{layout.delimiter * bool(added)}{_row(added, layout)}{layout.line_end}"
        is_alike = batch.layout and batch.layout.delimiter == layout.delimiter
        written = batch.written
        if not is_alike or batch.names != first.names:
            written = [_row(row, layout, is_guarded) for row in batch.cells_like(first)]
        lines = []
        for at, (old, new) in enumerate(
            zip(written, spaced_rows(added, len(written)), strict=True)
        ):
            ours = _row(new, layout)
            # Beside a quoted cell of ours, a bare quotation mark in TSV would be misread.
            is_beside_quotes = written is batch.written and '\t"' in f"\t{ours}"
            if is_beside_quotes and old == "\t".join(batch.rows[at]):
                old = layout.joined(batch.rows[at])
            lines.append(f"{old}{layout.delimiter * bool(added)}{ours}{layout.line_end}")
        yield "".join(lines)


def _row(values: Iterable[Any], layout: Layout, is_guarded: bool = True) -> str:
    return layout.joined(
        f"'{one}" if is_guarded and isinstance(one, str) and FORMULA.match(one) else cell_text(one)
        for one in values
    )
