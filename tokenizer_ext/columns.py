"""Adds a column of words to a Hugging Face dataset or a Spark DataFrame, through Arrow."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from spacy_ws.core.errors import InputError
from spacy_ws.core.segmenter import Segmenter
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
    map_options["batched"] = True
    if dataset.column_names is not None:
        _check_columns(dataset.column_names, column, output_column)
    add_words = partial(_add_words, segmenter, column, output_column)
    if isinstance(dataset, datasets.Dataset):
        if len(dataset) == 0:  # `map` would never call us
            return dataset.add_column(
                output_column, segmenter.segment_arrow(dataset.data[column][:0])
            )
        result = dataset.with_format("arrow").map(add_words, **map_options)
        before = dataset.format
        if before["columns"] == dataset.column_names:
            return result.with_format(before["type"], **before["format_kwargs"])
        columns = [name for name in before["columns"] if name in result.column_names]
        options = {"output_all_columns": before["output_all_columns"], **before["format_kwargs"]}
        return result.with_format(before["type"], [*columns, output_column], **options)

    if dataset.features is not None and "remove_columns" not in map_options:
        words = datasets.List(datasets.Value("string"))
        map_options.setdefault(
            "features", datasets.Features({**dataset.features, output_column: words})
        )
    result = dataset.with_format("arrow").map(add_words, **map_options)
    return result.with_format(dataset._formatting and dataset._formatting.format_type)


def segment_dataframe(
    frame: Any, model: ModelSpec, column: str = "text", output_column: str = "words"
) -> Any:
    """A Spark DataFrame with an array<string> column added. Executors need spacy-ws installed."""
    try:
        from pyspark.sql.types import ArrayType, StringType, StructField, StructType
    except ImportError as error:
        raise ImportError("segment_dataframe needs spacy-ws's spark extra") from error

    _check_columns(frame.columns, column, output_column)
    if not isinstance(frame.schema[column].dataType, StringType):
        raise InputError(f"column {column!r} is {frame.schema[column].dataType}, not strings")
    shared = frame.sparkSession.sparkContext.broadcast(load(model))

    def add_words(batches: Iterable[Any]) -> Iterator[Any]:
        for batch in batches:
            yield batch.append_column(output_column, shared.value.segment_arrow(batch[column]))

    words = StructField(output_column, ArrayType(StringType()))
    return frame.mapInArrow(add_words, StructType([*frame.schema.fields, words]))


def _add_words(segmenter: Segmenter, column: str, output_column: str, table: Any) -> Any:
    _check_columns(table.column_names, column, output_column)
    return table.append_column(output_column, segmenter.segment_arrow(table[column]))


def _check_columns(names: list[str], column: str, output_column: str) -> None:
    if column not in names:
        raise InputError(f"no column {column!r}; there are {names}")
    if output_column in names:
        raise InputError(f"column {output_column!r} exists; choose another output_column")
