"""The `word_ids` column, which holds None for a token that is in no word, or -1 in a tensor."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from transformers import BatchEncoding

COLUMN = "word_ids"
_NO_WORD = -1


def as_word_ids(values: Any) -> list[int | None]:
    """One row of the column. A formatted dataset turns None into NaN."""
    numbers: Iterable[Any] = values.tolist() if hasattr(values, "tolist") else values
    return [int(number) if number is not None and number >= 0 else None for number in numbers]


def set_word_ids(batch: BatchEncoding, rows: list[list[int | None]]) -> None:
    if not isinstance(batch["input_ids"], list):
        rows = [[_NO_WORD if number is None else number for number in row] for row in rows]
    set_column(batch, COLUMN, rows)


def set_column(batch: BatchEncoding, name: str, rows: list[Any]) -> None:
    """As one row, a list of rows or a tensor, whichever the batch's `input_ids` are."""
    ids = batch["input_ids"]
    batch[name] = rows[0] if _is_one_row(ids) else rows
    if not isinstance(ids, list):
        library = type(ids).__module__.partition(".")[0]
        batch.convert_to_tensors({"numpy": "np", "torch": "pt"}.get(library, library))


def pad_with_word_ids(pad: Callable[[Any], BatchEncoding], inputs: Any) -> BatchEncoding:
    """`pad(inputs)`, which by itself would leave the column short."""
    columns = inputs
    if isinstance(inputs, (list, tuple)) and inputs and isinstance(inputs[0], Mapping):
        columns = {key: [row[key] for row in inputs] for key in inputs[0]}
    if COLUMN not in columns or len(columns[COLUMN]) == 0:
        return pad(inputs)
    batch = pad({key: value for key, value in columns.items() if key != COLUMN})
    ids, words = columns["input_ids"], columns[COLUMN]
    if _is_one_row(ids):
        ids, words = [ids], [words]
    # Word n travels as n + 2 in the column that transformers pads with 1.
    codes = [[1 if n is None else n + 2 for n in as_word_ids(row)] for row in words]
    padded = pad({"input_ids": ids, "special_tokens_mask": codes})["special_tokens_mask"]
    set_word_ids(batch, [[None if code == 1 else int(code) - 2 for code in row] for row in padded])
    return batch


def _is_one_row(ids: Any) -> bool:
    return len(ids) == 0 or not getattr(ids[0], "ndim", isinstance(ids[0], (list, tuple)))
