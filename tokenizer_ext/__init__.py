"""spacy-ws for Hugging Face `tokenizers`, `transformers` and `datasets`, and for Spark."""

from contextlib import suppress
from typing import Any

from tokenizer_ext.columns import segment_dataframe, segment_dataset
from tokenizer_ext.saving import load_tokenizer, save_tokenizer
from tokenizer_ext.splitting import pre_tokenizer

__all__ = [
    "load_tokenizer",
    "pre_tokenizer",
    "save_tokenizer",
    "segment_dataframe",
    "segment_dataset",
]

# Imported now, not on demand, because that is what registers it with AutoTokenizer.
with suppress(ImportError):
    from tokenizer_ext.collator import WholeWordCollator
    from tokenizer_ext.pretrained import SegmenterTokenizerFast

    __all__ += ["SegmenterTokenizerFast", "WholeWordCollator"]


def __getattr__(name: str) -> Any:
    if name in ("SegmenterTokenizerFast", "WholeWordCollator"):
        raise ImportError(f"{name} needs transformers 5: install spacy-ws's transformers extra")
    raise AttributeError(f"module 'tokenizer_ext' has no attribute {name!r}")
