"""Segments pyarrow string arrays, buffer to buffer."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from spacy_ws.engine._engine import Engine
from spacy_ws.engine.columns import WORDS, Columns, Detector, EntityReader, arrow_type
from spacy_ws.engine.token import KINDS, Entity
from spacy_ws.engine.utf8._rows import segment_rows
from spacy_ws.engine.utf8.lists import ListReader, Rows
from spacy_ws.support.parallel import map_all

WORDS_TYPE = pa.list_(pa.string())
_BYTES_PER_TASK = 1 << 17

Task = tuple[Any, np.ndarray]  # some rows, and their offsets


def segment_arrow(engine: Engine, strings: Any, n_threads: int) -> Any:
    strings = _checked(strings)
    results = map_all(partial(_segment, engine), _all_tasks(strings), n_threads)
    # One list<string> array holds at most 2 GB of text.
    if isinstance(strings, pa.ChunkedArray) or sum(one.nbytes for one in results) >= 1 << 31:
        return pa.chunked_array(results, WORDS_TYPE)
    return pa.concat_arrays(results) if results else pa.array([], WORDS_TYPE)


def annotate_arrow(
    open_lists: Callable[[Callable[[int], Any]], ListReader],
    strings: Any,
    wanted: Columns,
    detector: Detector | None,
    entities: EntityReader | None,
    romanize: Callable[[str], str] | None,
    n_threads: int,
) -> Any:
    """A table of the words and the wanted columns. An output is None unless it is needed."""
    schema = pa.schema({name: arrow_type(name) for name in [WORDS, *wanted.names()]})
    lists = open_lists(pa.allocate_buffer)

    def annotate(task: Task) -> Any:
        found = lists.columns(Rows(task[0].buffers()[2] or b"", task[1]))
        columns = [arrow_lists(task[0], *one) for one in found.values()]
        if detector:
            columns += _detect(detector, task)
        if entities:
            columns.append(_entities(entities, task))
        if romanize:
            columns.append([text and romanize(text) for text in task[0].to_pylist()])
        return pa.record_batch(columns, schema=schema)

    batches = map_all(annotate, _all_tasks(_checked(strings)), n_threads)
    return pa.Table.from_batches(batches, schema)


def _checked(strings: Any) -> Any:
    if hasattr(strings, "iloc") and strings.ndim == 1:  # before pandas 3, a series is no stream
        strings = pa.table({"text": strings})["text"]
    if not isinstance(strings, (pa.Array, pa.ChunkedArray)):
        strings = _converted(strings)
    value_type = strings.type
    while pa.types.is_dictionary(value_type) or pa.types.is_run_end_encoded(value_type):
        value_type = value_type.value_type
    if str(value_type) not in ("string", "large_string", "string_view", "null"):
        raise TypeError(f"expected an array of strings, got one of {strings.type}")
    return strings


def _converted(strings: Any) -> Any:
    if hasattr(strings, "__arrow_c_stream__"):  # as a polars series has
        return pa.chunked_array(strings)
    if not hasattr(strings, "column_name"):  # as a column of `datasets` has
        raise TypeError(f"expected a pyarrow string array, got {type(strings).__name__}")
    # Only the values show what a transform, a stream or a nested column gives.
    if getattr(strings.source, "format", {}).get("type", "custom") == "custom":
        return pa.array(list(strings))
    return strings.source.with_format("arrow")[strings.column_name]


def _all_tasks(strings: Any) -> Iterator[Task]:
    chunks = strings.chunks if isinstance(strings, pa.ChunkedArray) else [strings]
    return (task for chunk in chunks if len(chunk) for task in _tasks(chunk))


def _large_strings(array: Any) -> Any:
    # pyarrow decodes neither of these when its values are views, so those are cast first.
    if pa.types.is_dictionary(array.type):
        return _large_strings(array.dictionary).take(array.indices)
    if pa.types.is_run_end_encoded(array.type):
        rows = np.arange(array.offset, array.offset + len(array))
        return _large_strings(array.values).take(np.searchsorted(array.run_ends, rows, "right"))
    return array.cast(pa.large_string())


def _tasks(array: Any) -> Iterator[Task]:
    """Slices of about the same size, each with its offsets."""
    if array.type != pa.string():
        array = _large_strings(array)
    if array.null_count:  # a null row may still have bytes under it
        array = array.take(np.arange(len(array)))
    offset_type = np.dtype(np.int32 if array.type == pa.string() else np.int64)
    skipped = array.offset * offset_type.itemsize
    offsets = np.frombuffer(array.buffers()[1], offset_type, len(array) + 1, skipped)
    marks = np.arange(offsets[0], offsets[-1], _BYTES_PER_TASK).astype(offsets.dtype)
    start = 0
    for end in [*np.searchsorted(offsets, marks).tolist(), len(array)]:
        if end > start:
            yield array.slice(start, end - start), offsets[start : end + 1].astype(np.int64)
            start = end


def _segment(engine: Engine, task: Task) -> Any:
    rows, offsets = task
    return arrow_lists(rows, *segment_rows(engine, rows.buffers()[2] or b"", offsets))


def _detect(detector: Detector, task: Task) -> list[Any]:
    rows, offsets = task
    places, scores = detector.detect_rows(rows.buffers()[2] or b"", offsets)
    codes = pa.array(detector.answers, pa.string()).take(np.frombuffer(places, np.int8))
    return [codes, pa.array(np.frombuffer(scores), mask=np.asarray(rows.is_null()))]


def _entities(reader: EntityReader, task: Task) -> Any:
    rows, offsets = task
    row_ends, numbers, text = reader.entity_rows(rows.buffers()[2] or b"", offsets)
    kinds, starts, ends, text_ends = np.frombuffer(numbers, np.int32).reshape(-1, 4).T
    buffers = [None, pa.py_buffer(np.insert(text_ends, 0, 0)), pa.py_buffer(text)]
    fields = pa.Array.from_buffers(pa.string(), len(kinds), buffers), pa.array(KINDS).take(kinds)
    structs = pa.StructArray.from_arrays([*fields, starts, ends], Entity._fields)
    return pa.ListArray.from_arrays(np.frombuffer(row_ends, np.int32), structs, mask=rows.is_null())


def arrow_lists(rows: Any, row_ends: Any, is_null: Any, ends: Any, text: Any) -> Any:
    """From an array of rows, whose nulls it keeps, and the buffers of `Lists`."""
    is_string = np.packbits(~np.frombuffer(is_null, bool), bitorder="little")
    buffers = [pa.py_buffer(is_string) if 1 in is_null else None, *map(pa.py_buffer, (ends, text))]
    strings = pa.Array.from_buffers(pa.string(), len(ends) // 4 - 1, buffers)
    buffers = [rows.is_valid().buffers()[1] if rows.null_count else None, pa.py_buffer(row_ends)]
    lists = pa.Array.from_buffers(WORDS_TYPE, len(rows), buffers, children=[strings])
    # Copied into Arrow's pool, so that the next task reuses our memory instead of faulting in more.
    return lists if isinstance(text, pa.Buffer) else pa.concat_arrays([lists])
