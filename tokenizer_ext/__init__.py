"""spacy-ws for Hugging Face `tokenizers`, `transformers` and `datasets`, Spark and datatrove."""

from contextlib import suppress
from importlib import import_module, metadata
from typing import TYPE_CHECKING, Any

from wrapt import register_post_import_hook

from spacy_ws.subwords.extension import extend_tokenizer
from spacy_ws.subwords.training import train_tokenizer
from tokenizer_ext.columns import segment_dataframe, segment_dataset
from tokenizer_ext.saving import load_tokenizer, save_tokenizer
from tokenizer_ext.splitting import pre_tokenizer

if TYPE_CHECKING:
    from datatrove.utils.word_tokenizers import WordTokenizer

    from spacy_ws.loading import ModelSpec
    from tokenizer_ext.collator import WholeWordCollator
    from tokenizer_ext.pretrained import SegmenterTokenizerFast

__all__ = [
    "datatrove_tokenizer",
    "extend_tokenizer",
    "load_tokenizer",
    "pre_tokenizer",
    "save_tokenizer",
    "segment_dataframe",
    "segment_dataset",
    "train_tokenizer",
]
with suppress(metadata.PackageNotFoundError):
    if int(metadata.version("transformers").partition(".")[0]) >= 5:
        __all__ += ["SegmenterTokenizerFast", "WholeWordCollator"]

# These import transformers, which takes seconds, so they wait until they are named.
_LAZY_MODULES = {"SegmenterTokenizerFast": "pretrained", "WholeWordCollator": "collator"}


def datatrove_tokenizer(model: "ModelSpec" = "auto") -> "WordTokenizer":
    """Give it as the `language` of a datatrove step that counts words or sentences."""
    try:
        from tokenizer_ext.crawls import DatatroveTokenizer
    except ImportError as error:
        raise ImportError("datatrove_tokenizer needs spacy-ws's datatrove extra") from error
    return DatatroveTokenizer(model)


def __getattr__(name: str) -> Any:
    if name not in _LAZY_MODULES:
        raise AttributeError(f"module 'tokenizer_ext' has no attribute {name!r}")
    try:
        return getattr(import_module(f"tokenizer_ext.{_LAZY_MODULES[name]}"), name)
    except ImportError as error:
        message = f"{name} needs transformers 5: install spacy-ws's transformers extra"
        raise ImportError(message) from error


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _register_with_auto_tokenizer(_: object) -> None:
    with suppress(ImportError):  # as an older transformers gives
        import_module("tokenizer_ext.pretrained")


# It runs at once if AutoTokenizer is imported already, and otherwise as soon as it is.
register_post_import_hook(
    _register_with_auto_tokenizer, "transformers.models.auto.tokenization_auto"
)
