"""Writes batches with columns added. A row that stays in its own kind of file stays as written."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from operator import add
from typing import Any

from spacy_ws.files.tables.batch import FORMULA, Added, Adder, AsJson, Batch, Layout
from spacy_ws.files.tables.cells import Write, cell_text, plain, spaced_columns
from spacy_ws.files.tables.excel_writing import write_workbook
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json

BINARY_KINDS = {"parquet": "Parquet", "xlsx": "Excel"}
Map = Callable[[Callable[[Batch], Any], Iterable[Batch]], Iterator[Any]]


def write_table(
    kind: str, batches: Iterable[Batch], added_to: Adder, write: Write, each: Map = map
) -> None:
    """`each` is like `map`, and may share the work on the batches out."""
    batches = iter(batches)
    first = next(batches, None)
    if first is None:
        if kind in BINARY_KINDS:
            raise InputError(f"there are no rows, so the {BINARY_KINDS[kind]} file would be empty")
        write(b"[]\n" * (kind == "json"))
        return
    batches = chain([first], batches)
    try:
        if kind == "parquet":
            from spacy_ws.files.tables.parquet import as_arrow, write_parquet

            write_parquet(each(partial(as_arrow, first, added_to), batches), write)
        elif kind == "xlsx":
            write_workbook(_with_added(batches, added_to, each), write)
        elif kind == "json":
            _write_json_array(each(partial(_json_objects, ",\n", added_to), batches), write)
        elif kind == "jsonl":
            for objects in each(partial(_json_objects, "\n", added_to), batches):
                write(objects + b"\n" * bool(objects))
        else:
            layout = Layout({"csv": ",", "tsv": "\t"}[kind])
            layout = first.layout if first.layout and first.kind == kind else layout
            write(_header(first, layout, added_to(first._replace(texts=[]))))
            for lines in each(partial(_delimited, first, layout, added_to), batches):
                write(lines)
    except UnicodeEncodeError as error:
        found = error.object[max(error.start - 10, 0) : error.end]
        raise InputError(
            f"{kind} cannot hold the lone surrogate in {found!r}; use --format jsonl"
        ) from None


def _with_added(
    batches: Iterable[Batch], added_to: Adder, each: Map
) -> Iterator[tuple[Batch, Added]]:
    """The batches wait here, so that a worker need not send them back."""
    waiting = deque[Batch]()

    def noted(batch: Batch) -> Batch:
        waiting.append(batch)
        return batch

    for added in each(added_to, map(noted, batches)):
        yield waiting.popleft(), added


def _json_objects(between: str, added_to: Adder, batch: Batch) -> bytes:
    written, added, objects = batch.written, added_to(batch), []
    if batch.kind not in ("jsonl", "json"):
        records = batch.records()
        written = list(map(to_json, records if batch.layout else map(plain, records)))
    keys = [f"{to_json(name)}: " for name in added]
    columns = (one if isinstance(one, AsJson) else map(to_json, one) for one in added.values())
    for line, row in zip(written, zip(*columns, strict=True), strict=True):
        old, new = line[:-1].rstrip(), ", ".join(map(add, keys, row))
        objects.append(f"{old}{', ' * (old != '{')}{new}}}")
    return between.join(objects).encode()


def _write_json_array(parts: Iterable[bytes], write: Write) -> None:
    before = b"[\n"
    for objects in filter(None, parts):
        write(before + objects)
        before = b",\n"
    write(b"[]\n" if before == b"[\n" else b"\n]\n")


def _header(first: Batch, layout: Layout, added: Added) -> bytes:
    own = layout.header or _row(first.names, layout, first.layout is None)
    line = f"{own}{layout.delimiter * bool(added)}{_row(added, layout)}{layout.line_end}"
    return ("\ufeff" * first.needs_mark + layout.before_header + line * first.has_header).encode()


def _delimited(first: Batch, layout: Layout, added_to: Adder, batch: Batch) -> bytes:
    written = batch.written
    ours = [layout.quoted(_texts(column)) for column in spaced_columns(added_to(batch))]
    is_alike = batch.layout and batch.layout.delimiter == layout.delimiter
    if not is_alike or batch.names != first.names:
        # Cells that have not been in such a file yet are guarded as ours are.
        written = [_row(row, layout, batch.layout is None) for row in batch.cells_like(first)]
    elif layout.delimiter == "\t":
        # Beside a quoted cell of ours, a bare quotation mark would be misread.
        written = list(written)
        for at in {at for column in ours for at, one in enumerate(column) if one[:1] == '"'}:
            if written[at] == "\t".join(batch.rows[at]):
                written[at] = layout.joined(batch.rows[at])
    lines = map(layout.delimiter.join, zip(written, *ours, strict=True))
    return layout.line_end.join([*lines, ""]).encode()


def _row(values: Iterable[Any], layout: Layout, is_guarded: bool = True) -> str:
    return layout.joined(_texts(values) if is_guarded else map(cell_text, values))


def _texts(values: Iterable[Any]) -> list[str]:
    """None of them is a formula."""
    is_formula = FORMULA.match
    return [
        (f"'{one}" if is_formula(one) else one) if isinstance(one, str) else cell_text(one)
        for one in values
    ]
