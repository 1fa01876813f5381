"""The `offset_mapping` column.

transformers would keep a tuple for each token. Those take more memory than the rest of a batch's
lists, and set off the cycle collector, which then takes a third of the time.
"""

from transformers import BatchEncoding

from tokenizer_ext._offsets import shared
from tokenizer_ext.word_ids import set_column

_LATER_COLUMNS = "length", "overflow_to_sample_mapping"


def add_offsets(batch: BatchEncoding) -> None:
    """In the place that transformers gives it."""
    set_column(batch, "offset_mapping", [shared(one.offsets) for one in batch.encodings])
    for name in _LATER_COLUMNS:
        if name in batch:
            batch[name] = batch.pop(name)
