"""Lists as the cells of a table, made without an object for each word."""

from typing import Any

from spacy_ws.engine.utf8.lists import Lists
from spacy_ws.files.tables.batch import AsJson
from spacy_ws.files.tables.cells import separator_of
from spacy_ws.outputs.formats._json_lines import json_arrays
from spacy_ws.outputs.formats._spaced import spaced_cells


def cells_of(name: str, lists: Lists, texts: list[str | None], kind: str) -> Any:
    """The column of that name, as that kind of file holds it."""
    if kind == "parquet":
        import pyarrow as pa

        from spacy_ws.engine.utf8.arrow import arrow_lists

        return arrow_lists(pa.array(texts, pa.string()), *lists)
    if kind in ("json", "jsonl"):
        arrays = zip(texts, json_arrays(lists), strict=True)
        return AsJson("null" if text is None else array for text, array in arrays)
    return spaced_cells(lists, separator_of(name).encode())
