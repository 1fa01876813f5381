"""The `transformers` tokenizer."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, ClassVar

from transformers import AutoTokenizer, PreTrainedConfig, PreTrainedTokenizerFast

from spacy_ws.core.errors import InputError
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.catalogue import ModelSpec
from tokenizer_ext.backend import Backend
from tokenizer_ext.parts import Parts, take_apart
from tokenizer_ext.saving import SEGMENTER_FILE, TOKENIZER_FILE, read_parts, write_parts
from tokenizer_ext.shortcut import LazyEncodings, Shortcut
from tokenizer_ext.splitting import WordSplitter

_LOADER_MODULE = "tokenization_spacy_ws"
_SHORTCUT_BATCH = 4  # smaller batches do not repay the set-up


class SegmenterTokenizerFast(PreTrainedTokenizerFast):
    """A fast tokenizer whose words are a segmenter's.

    `segmenter` may be left out if `tokenizer_object` already uses our pre-tokenizer. With
    `keep_token_ids`, tokens stay as they were and only `word_ids` change; that is the default
    for a normaliser that puts spaces around Chinese characters, as BERT's does.
    """

    vocab_files_names: ClassVar = {
        "tokenizer_file": TOKENIZER_FILE,
        "segmenter_file": SEGMENTER_FILE,
    }
    # Lets `trust_remote_code=True` load a saved folder before we are imported.
    _auto_map: ClassVar = {"AutoTokenizer": [None, f"{_LOADER_MODULE}.SegmenterTokenizerFast"]}

    def __init__(
        self,
        *,
        tokenizer_object: Any = None,
        segmenter: ModelSpec | None = None,
        keep_token_ids: bool | None = None,
        **kwargs: Any,
    ) -> None:
        files = kwargs.pop("tokenizer_file", None), kwargs.pop("segmenter_file", None)
        if isinstance(tokenizer_object, Backend):
            parts = tokenizer_object.parts()
        elif tokenizer_object is not None:
            parts = take_apart(tokenizer_object)
        elif files[0] is not None:
            parts = read_parts(*files)
        else:
            raise InputError("give a tokenizer_object, or use SegmenterTokenizerFast.wrap")
        native = parts._replace(splitter=None).assemble()
        super().__init__(tokenizer_object=native, **kwargs)

        if segmenter is None and parts.splitter is None:
            raise InputError('give a segmenter: "ja", "zh", a path or a Segmenter')
        if keep_token_ids is None and parts.splitter is None:
            keep_token_ids = bool(native.normalizer) and " " in native.normalizer.normalize_str(
                "山川"
            )
        if keep_token_ids is not None:
            parts = parts._replace(position=None if keep_token_ids else parts.position or 0)
        if segmenter is not None:
            keep_whitespace = parts.splitter.keep_whitespace if parts.splitter else False
            parts = parts._replace(splitter=WordSplitter(segmenter, keep_whitespace))
        self._tokenizer: Any = Backend(parts._replace(native_json=self._tokenizer.to_str()))

    @classmethod
    def wrap(cls, tokenizer: Any, segmenter: ModelSpec) -> "SegmenterTokenizerFast":
        """An existing fast tokenizer with its token ids unchanged, and our `word_ids`."""
        if not getattr(tokenizer, "is_fast", False):
            raise InputError(
                f"only a fast tokenizer can be wrapped, not {type(tokenizer).__name__}"
            )
        settings = "model_max_length model_input_names padding_side truncation_side chat_template"
        settings += " split_special_tokens clean_up_tokenization_spaces extra_special_tokens"
        return cls(
            tokenizer_object=tokenizer.backend_tokenizer,
            segmenter=segmenter,
            keep_token_ids=True,
            **{name: getattr(tokenizer, name) for name in settings.split()},
            **tokenizer.special_tokens_map,
        )

    @property
    def segmenter(self) -> Segmenter:
        backend: Backend = self._tokenizer
        return backend.splitter.segmenter

    def _using(self, backend: Any) -> Any:
        """A shallow twin, so that other threads never see a swapped backend."""
        twin: Any = object.__new__(type(self))
        vars(twin).update(vars(self), _tokenizer=backend)
        return twin

    def _encode_plus(self, text: Any, *args: Any, **kwargs: Any) -> Any:
        encode = PreTrainedTokenizerFast._encode_plus
        needs_more = ("is_split_into_words", "return_offsets_mapping", "return_overflowing_tokens")
        if (
            args
            or self._tokenizer.position is None
            or not (isinstance(text, list) and len(text) >= _SHORTCUT_BATCH)
            or any(map(kwargs.get, (*needs_more, "split_special_tokens")))
            or self.split_special_tokens
            or self._tokenizer.encode_special_tokens
        ):
            return encode(self, text, *args, **kwargs)
        shortcut = Shortcut(self._tokenizer.tokenizer)
        batch = encode(self._using(shortcut), text, **kwargs)
        if shortcut.encodings_in_full and batch.is_fast:
            batch._encodings = LazyEncodings(len(text), shortcut.encodings_in_full)
        return batch

    def train_new_from_iterator(
        self, text_iterator: Iterable[Any], vocab_size: int, *args: Any, **kwargs: Any
    ) -> "SegmenterTokenizerFast":
        """As in transformers, with the new vocabulary learned inside our word boundaries."""
        parts = self._tokenizer.parts()
        native = parts._replace(splitter=None).assemble()
        plain = object.__new__(PreTrainedTokenizerFast)
        vars(plain).update(vars(self), _tokenizer=native)
        if parts.position is not None:
            text_iterator = _as_words(text_iterator, parts)
        trained = plain.train_new_from_iterator(text_iterator, vocab_size, *args, **kwargs)
        new_parts = parts._replace(native_json=trained.backend_tokenizer.to_str())
        return type(self)(**{**trained.init_kwargs, "tokenizer_object": Backend(new_parts)})

    def _save_pretrained(
        self,
        save_directory: Any,
        file_names: tuple[str, ...],
        legacy_format: bool | None = None,
        filename_prefix: str | None = None,
    ) -> tuple[str, ...]:
        prefix = f"{filename_prefix}-" if filename_prefix else ""
        names = prefix + TOKENIZER_FILE, prefix + SEGMENTER_FILE, f"{_LOADER_MODULE}.py"
        paths = [os.path.join(save_directory, name) for name in names]
        write_parts(self._tokenizer.parts(), paths[0], paths[1])
        Path(paths[2]).write_text(
            "from tokenizer_ext import SegmenterTokenizerFast  # noqa: F401\n"
        )
        return (*file_names, *paths)

    @classmethod
    def convert_to_native_format(cls, trust_remote_code: bool = False, **kwargs: Any) -> Any:
        # The default would rebuild the tokenizer from its vocabulary, without its normaliser.
        return kwargs

    @classmethod
    def register_for_auto_class(cls, auto_class: Any = None) -> None:
        """Does nothing: the default would copy this file into every saved folder."""


def _as_words(batches: Iterable[Any], parts: Parts) -> Iterable[list[str]]:
    """Each word as a text of its own, so that no token can cross a boundary."""
    assert parts.splitter is not None
    normalizer = parts.assemble().normalizer
    for batch in batches:
        texts = [batch] if isinstance(batch, str) else list(batch)
        texts = list(map(normalizer.normalize_str, texts)) if normalizer else texts
        yield [word for words in parts.splitter.words(texts) for word in words]


class _Config(PreTrainedConfig):
    """AutoTokenizer can register a class only together with a configuration."""

    model_type = "spacy_ws"


AutoTokenizer.register(_Config, SegmenterTokenizerFast, exist_ok=True)
