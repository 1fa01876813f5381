"""Adds a column of words to a Hugging Face dataset or a Spark DataFrame, through Arrow."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.io.errors import InputError
from spacy_ws.methods.catalogue import ModelSpec, load


def segment_dataset(
    dataset: Any,
    model: ModelSpec,
    column: str = "text",
    output_column: str = "words",
    **map_options: Any,
) -> Any:
    """A `Dataset`, an `IterableDataset` or a dict of them, with a column of words added.

    `map_options`, such as `num_proc`, go to `dataset.map`.
    """
    import datasets

    segmenter = load(model)
    if isinstance(dataset, dict):
        arguments = segmenter, column, output_column
        splits = {
            k: segment_dataset(split, *arguments, **map_options) for k, split in dataset.items()
        }
        return type(dataset)(splits)
    if not isinstance(dataset, (datasets.Dataset, datasets.IterableDataset)):
        raise TypeError(f"expected a Hugging Face dataset, got {type(dataset).__name__}")
    # `map` cannot remove a column that the function returns, and ours returns them all.
    removed = map_options.pop("remove_columns", None) or []
    removed = [removed] if isinstance(removed, str) else list(removed)
    map_options["batched"] = True
    if dataset.column_names is not None:
        _check_columns(dataset.column_names, column, output_column, removed)
    add_words = partial(_add_words, segmenter, column, output_column, removed=removed)
    if isinstance(dataset, datasets.IterableDataset):
        return _segment_stream(dataset, add_words, output_column, removed, map_options)

    if len(dataset) == 0:  # `map` would never call us
        result = datasets.Dataset(add_words(dataset.data.table.slice(0, 0)), split=dataset.split)
    else:
        result = dataset.with_format("arrow").map(add_words, **map_options)
    before = dataset.format
    if before["columns"] == dataset.column_names:
        return result.with_format(before["type"], **before["format_kwargs"])
    columns = [name for name in before["columns"] if name not in removed]
    options = {"output_all_columns": before["output_all_columns"], **before["format_kwargs"]}
    return result.with_format(before["type"], [*columns, output_column], **options)


def _segment_stream(
    stream: Any, add_words: partial[Any], output: str, removed: list[str], options: dict[str, Any]
) -> Any:
    import datasets

    if stream.features is None:
        # Rows stay Python objects, as Arrow would have to guess each column's type from few rows.
        add_words = partial(_add_words_to_lists, *add_words.args, **add_words.keywords)
        result = stream.with_format(None).map(add_words, **options)
        result = result.remove_columns([name for name in removed if name != output])
    else:
        kept = {name: kind for name, kind in stream.features.items() if name not in removed}
        features = datasets.Features({**kept, output: datasets.List(datasets.Value("string"))})
        result = stream.with_format("arrow").map(add_words, **{"features": features, **options})
    return result.with_format(stream._formatting and stream._formatting.format_type)


def segment_dataframe(
    frame: Any, model: ModelSpec, column: str = "text", output_column: str = "words"
) -> Any:
    """A Spark DataFrame with an array<string> column added. Executors need spacy-ws installed."""
    try:
        from pyspark.sql.types import ArrayType, StringType, StructField, StructType
    except ImportError as error:
        raise ImportError("segment_dataframe needs spacy-ws's spark extra") from error

    _check_columns(frame.columns, column, output_column, [])
    if not isinstance(frame.schema[column].dataType, StringType):
        raise InputError(f"column {column!r} is {frame.schema[column].dataType}, not strings")
    shared = frame.sparkSession.sparkContext.broadcast(load(model))

    def add_words(batches: Iterable[Any]) -> Iterator[Any]:
        for batch in batches:
            yield batch.append_column(output_column, shared.value.segment_arrow(batch[column]))

    words = StructField(output_column, ArrayType(StringType()))
    return frame.mapInArrow(add_words, StructType([*frame.schema.fields, words]))


def _add_words(
    segmenter: Segmenter, column: str, output_column: str, table: Any, removed: Sequence[str] = ()
) -> Any:
    words = segmenter.segment_arrow(table[column])
    return table.drop_columns(removed).append_column(output_column, words)


def _add_words_to_lists(
    segmenter: Segmenter, column: str, output_column: str, batch: Any, removed: Sequence[str]
) -> dict[str, Any]:
    _check_columns(list(batch), column, output_column, removed)
    texts = batch[column]
    return {output_column: [None if text is None else segmenter.segment(text) for text in texts]}


def _check_columns(
    names: list[str], column: str, output_column: str, removed: Sequence[str]
) -> None:
    for name in (column, *removed):
        if name not in names:
            raise InputError(f"no column {name!r}; there are {names}")
    if output_column in names and output_column not in removed:
        raise InputError(f"column {output_column!r} exists; choose another output_column")
