"""Reads and writes tables as Parquet."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

import pyarrow as pa
from pyarrow import parquet

from spacy_ws.engine.columns import arrow_type
from spacy_ws.files.header import find_column, numbered_names
from spacy_ws.files.sources import Source, seekable
from spacy_ws.files.tables.batch import ROWS_PER_BATCH, Adder, Batch
from spacy_ws.files.tables.cells import Sink, Write, cell_text
from spacy_ws.support.errors import InputError


def read_parquet(source: Source, column: str) -> Iterator[Batch]:
    name = source.name
    with source.open() as plain, seekable(plain) as stream:
        try:
            file = parquet.ParquetFile(stream)
            schema = file.schema_arrow
            numbers = numbered_names(len(schema.names))
            is_counted = column in numbers and column not in schema.names
            place = find_column(numbers if is_counted else schema.names, column, name)
            nothing = [pa.RecordBatch.from_pylist([], schema)] * (file.metadata.num_rows == 0)
            for batch in chain(nothing, file.iter_batches(ROWS_PER_BATCH)):
                texts = batch.column(place).to_pylist()
                if not all(isinstance(text, (str, type(None))) for text in texts):
                    problem = f"column {column!r} is {schema.types[place]}, not text"
                    raise InputError(f"{name}: {problem}")
                yield Batch("parquet", name, schema.names, texts, batch)
        except (pa.ArrowException, UnicodeDecodeError) as error:
            raise InputError(f"{name}: not a Parquet file, or damaged: {error}") from None


def write_parquet(tables: Iterable[tuple[str, Any]], write: Write) -> None:
    """From what `as_arrow` gives."""
    writer = None
    try:
        for source, table in tables:
            with _reporting_misfit(source):
                writer = writer or parquet.ParquetWriter(Sink(write), table.schema)
                # Casting would drop a new key of a nested object, or make text of a number.
                both = pa.unify_schemas([writer.schema, table.schema], promote_options="permissive")
                if both.types != writer.schema.types:
                    raise pa.ArrowTypeError("a column's type differs from that in the first rows")
                writer.write_table(table.cast(writer.schema))
    finally:
        if writer:
            writer.close()


def as_arrow(first: Batch, added_to: Adder, batch: Batch) -> tuple[str, Any]:
    """The name of its source, and a table."""
    added = added_to(batch)
    with _reporting_misfit(batch.source):
        table = _own_columns(batch, first)
        for name, values in added.items():
            column = pa.array(values, arrow_type(name)) if isinstance(values, list) else values
            table = table.append_column(name, column)
    return batch.source, table


@contextmanager
def _reporting_misfit(source: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OverflowError) as error:
        raise InputError(f"{source}: cannot be written as Parquet: {error}") from None


def _own_columns(batch: Batch, first: Batch) -> Any:
    if batch.kind == "parquet" and batch.names == first.names:
        return pa.Table.from_batches([batch.rows])
    batch.check_names(first)
    rows = batch.records()
    return pa.table({name: _column([row.get(name) for row in rows], batch) for name in first.names})


def _column(values: list[Any], batch: Batch) -> Any:
    if batch.layout:
        return pa.array(values, pa.string())
    if batch.kind == "xlsx":  # a sheet's column may mix types
        return pa.array([None if one is None else cell_text(one) for one in values], pa.string())
    # Among texts or lists, NaN stands for a missing one.
    return pa.array(values, from_pandas=any(isinstance(one, (str, list, dict)) for one in values))
