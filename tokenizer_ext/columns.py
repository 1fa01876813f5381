"""Adds a column of words to a Hugging Face dataset or a Spark DataFrame, through Arrow."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from spacy_ws.engine.columns import (
    ENTITIES,
    LANGUAGE,
    LANGUAGE_SCORE,
    ROMANIZED,
    WORDS,
    Columns,
    arrow_type,
)
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.loading import ModelSpec, load
from spacy_ws.outputs.rows import row_of
from spacy_ws.support.errors import InputError

if TYPE_CHECKING:
    from datasets import Dataset, DatasetDict, IterableDataset, IterableDatasetDict
    from pyspark.sql import DataFrame

AnyDataset = TypeVar(
    "AnyDataset", bound="Dataset | IterableDataset | DatasetDict | IterableDatasetDict"
)
_SPARK_TYPES = {
    LANGUAGE: "string",
    ROMANIZED: "string",
    LANGUAGE_SCORE: "double",
    ENTITIES: "array<struct<text: string, kind: string, start: int, end: int>>",
}
_FOR_A_FUNCTION = ("function", "input_columns", "fn_kwargs")


def segment_dataset(
    dataset: AnyDataset,
    model: ModelSpec,
    column: str = "text",
    output_column: str = "words",
    *,
    fields: str | Iterable[str] = (),
    mode: str | None = None,
    sentences: bool = False,
    detect_language: bool = False,
    entities: bool = False,
    romanize: bool | str = False,
    sandhi: bool = False,
    **map_options: Any,
) -> AnyDataset:
    """A `Dataset`, an `IterableDataset` or a dict of them, with a column of words added.

    Each of `fields`, such as "pos" or "lemma", adds a column of that name. A `mode`, "index" or
    "query", adds one of "terms". `sentences` and `entities` add a column each, and
    `detect_language` adds "language" and "language_score". `romanize`, which is True or a style,
    adds "romanized".
    `map_options`, such as `num_proc`, go to `dataset.map`.
    """
    import datasets

    segmenter = load(model)
    wanted = Columns.checked(fields, mode, sentences, detect_language, entities, romanize, sandhi)
    if isinstance(dataset, dict):
        splits = {
            name: segment_dataset(
                split,
                segmenter,
                column,
                output_column,
                **wanted._asdict(),
                **_of_split(map_options, name),
            )
            for name, split in dataset.items()
        }
        return type(dataset)(splits)
    if not isinstance(dataset, (datasets.Dataset, datasets.IterableDataset)):
        raise TypeError(f"expected a Hugging Face dataset, got {type(dataset).__name__}")
    # `map` cannot remove a column that the function returns, and ours returns them all.
    removed = map_options.pop("remove_columns", None) or []
    removed = [removed] if isinstance(removed, str) else list(removed)
    for name in ("with_indices", "with_rank"):  # words depend on neither
        map_options.pop(name, None)
    if name := next((key for key in _FOR_A_FUNCTION if map_options.get(key)), ""):
        raise InputError(f"{name} is for a function of your own; name the text with column=")
    map_options["batched"] = True
    added = [output_column, *wanted.names()]
    if dataset.column_names is not None:
        _check_columns(dataset.column_names, column, added, removed)
    add_words = partial(_add_words, segmenter, column, added, wanted, removed=removed)
    if isinstance(dataset, datasets.IterableDataset):
        return _segment_stream(dataset, add_words, added, removed, map_options)

    if len(dataset) == 0:  # `map` would never call us
        result = datasets.Dataset(add_words(dataset.data.table.slice(0, 0)), split=dataset.split)
    else:
        result = dataset.with_format("arrow").map(add_words, **map_options)
    before = dataset.format
    if before["columns"] == dataset.column_names:
        return result.with_format(before["type"], **before["format_kwargs"])
    columns = [name for name in before["columns"] if name not in removed]
    options = {"output_all_columns": before["output_all_columns"], **before["format_kwargs"]}
    return result.with_format(before["type"], [*columns, *added], **options)


def _of_split(options: dict[str, Any], split: str) -> dict[str, Any]:
    """The options of `DatasetDict.map`, as those of one split's `map`."""
    if options.get("cache_file_name"):
        raise InputError("the splits cannot share a cache_file_name; give cache_file_names")
    own = {key: value for key, value in options.items() if key != "with_split"}
    if names := own.pop("cache_file_names", None):
        if split not in names:
            raise InputError(f"cache_file_names lacks the split {split!r}; None leaves it unnamed")
        own["cache_file_name"] = names[split]
    if own.get("new_fingerprint"):  # or the second split would be served from the first's cache
        own["new_fingerprint"] += f"-{split}"
    return own


def _segment_stream(
    stream: Any,
    add_words: partial[Any],
    added: list[str],
    removed: list[str],
    options: dict[str, Any],
) -> Any:
    import datasets

    if stream.features is not None:
        kept = {name: kind for name, kind in stream.features.items() if name not in removed}
        ours = datasets.Features.from_arrow_schema(_schema(added))
        options = {"features": datasets.Features(kept | ours), **options}
    if stream.features is not None and stream._ex_iterable.iter_arrow:
        result = stream.with_format("arrow").map(add_words, **options)
    else:
        # Rows stay Python objects, as `datasets` would guess their Arrow types one row at a time.
        add_words = partial(_add_words_to_lists, *add_words.args, **add_words.keywords)
        result = stream.with_format(None).map(add_words, remove_columns=removed, **options)
    return result.with_format(stream._formatting and stream._formatting.format_type)


def segment_dataframe(
    frame: "DataFrame",
    model: ModelSpec,
    column: str = "text",
    output_column: str = "words",
    *,
    fields: str | Iterable[str] = (),
    mode: str | None = None,
    sentences: bool = False,
    detect_language: bool = False,
    entities: bool = False,
    romanize: bool | str = False,
    sandhi: bool = False,
) -> "DataFrame":
    """A Spark DataFrame with an array<string> column added, and one more for each of `fields`.

    The other options add columns as in `segment_dataset`. Executors need spacy-ws installed.
    """
    if not hasattr(frame, "sparkSession"):
        raise TypeError(
            f"segment_dataframe takes a Spark DataFrame, not {type(frame).__module__}."
            f"{type(frame).__name__}. For pandas, Polars or Arrow, use segment_arrow, as in "
            f"spacy_ws.load(model).segment_arrow(pyarrow.array(frame[{column!r}]))"
        )
    try:
        from pyspark.sql.types import DataType, StringType, StructField, StructType
    except ImportError as error:
        raise ImportError("segment_dataframe needs spacy-ws's spark extra") from error

    wanted = Columns.checked(fields, mode, sentences, detect_language, entities, romanize, sandhi)
    added = [output_column, *wanted.names()]
    _check_columns(frame.columns, column, added, [])
    if not isinstance(frame.schema[column].dataType, StringType):
        raise InputError(f"column {column!r} is {frame.schema[column].dataType}, not strings")
    shared = frame.sparkSession.sparkContext.broadcast(load(model))

    def add_words(batches: Iterable[Any]) -> Iterator[Any]:
        for batch in batches:
            yield _add_words(shared.value, column, added, wanted, batch)

    types = ["array<string>", *(_SPARK_TYPES.get(name, "array<string>") for name in added[1:])]
    new = list(map(StructField, added, map(DataType.fromDDL, types)))
    return frame.mapInArrow(add_words, StructType([*frame.schema.fields, *new]))


def _schema(added: list[str]) -> Any:
    import pyarrow as pa

    return pa.schema(zip(added, map(arrow_type, [WORDS, *added[1:]]), strict=True))


def _add_words(
    segmenter: Segmenter,
    column: str,
    added: list[str],
    wanted: Columns,
    table: Any,
    removed: Sequence[str] = (),
) -> Any:
    """`added` is the name for the words, and then those that are wanted. `table` may be a batch."""
    result = table.drop_columns(removed)
    if len(added) == 1:
        return result.append_column(added[0], segmenter.segment_arrow(table[column]))
    columns = segmenter.segment_arrow(table[column], **wanted._asdict()).columns
    is_batch = not hasattr(table, "to_batches")
    for name, values in zip(added, columns, strict=True):
        result = result.append_column(name, values.combine_chunks() if is_batch else values)
    return result


def _add_words_to_lists(
    segmenter: Segmenter,
    column: str,
    added: list[str],
    wanted: Columns,
    batch: Any,
    removed: Sequence[str],
) -> dict[str, Any]:
    _check_columns(list(batch), column, added, removed)
    rows = [None if text is None else row_of(segmenter, text, wanted) for text in batch[column]]
    keys = [WORDS, *wanted.names()]
    return {name: [row and row[key] for row in rows] for name, key in zip(added, keys, strict=True)}


def _check_columns(names: list[str], column: str, added: list[str], removed: Sequence[str]) -> None:
    for name in (column, *removed):
        if name not in names:
            raise InputError(f"no column {name!r}; there are {names}")
    if added[0] in added[1:] or (added[0] in names and added[0] not in removed):
        raise InputError(f"column {added[0]!r} exists; choose another output_column")
    for name in added[1:]:
        if name in names and name not in removed:
            raise InputError(f"column {name!r} exists; rename it, to make room for ours")
