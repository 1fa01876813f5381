"""The `transformers` tokenizer."""

import copy
import gc
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ClassVar

from tokenizers import PreTokenizedString, Tokenizer
from tokenizers.pre_tokenizers import ByteLevel
from transformers import AutoTokenizer, BatchEncoding, PreTrainedConfig, PreTrainedTokenizerFast

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.io.errors import InputError
from spacy_ws.methods.catalogue import ModelSpec, load
from spacy_ws.text.languages import MODEL_CHOICES
from tokenizer_ext.backend import Backend, parts_of
from tokenizer_ext.parts import Parts, steps_of
from tokenizer_ext.saving import SEGMENTER_FILE, TOKENIZER_FILE, read_parts, write_parts
from tokenizer_ext.splitting import WordSplitter
from tokenizer_ext.word_ids import pad_with_word_ids, set_word_ids
from tokenizer_ext.wrapping import check_wrappable, settings_of

_LOADER_MODULE = "tokenization_spacy_ws"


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
        if tokenizer_object is not None:
            parts = parts_of(tokenizer_object)
        elif files[0] is not None:
            parts = read_parts(*files)
        else:
            raise InputError("give a tokenizer_object, or use SegmenterTokenizerFast.wrap")
        native = Tokenizer.from_str(parts.native_json)
        parts = _placed(parts, native, segmenter, keep_token_ids)
        super().__init__(tokenizer_object=native, **kwargs)
        self._pad_token_type_id = kwargs.get("pad_token_type_id", 0)
        self._tokenizer: Any = Backend(parts._replace(native_json=self.backend_tokenizer.to_str()))

    @classmethod
    def wrap(cls, tokenizer: Any, segmenter: ModelSpec) -> "SegmenterTokenizerFast":
        """An existing fast tokenizer with its token ids unchanged, and our `word_ids`."""
        check_wrappable(tokenizer, cls)
        return cls(
            tokenizer_object=tokenizer.backend_tokenizer,
            segmenter=segmenter,
            keep_token_ids=True,
            **settings_of(tokenizer),
        )

    @property
    def segmenter(self) -> Segmenter:
        backend: Backend = self.backend_tokenizer
        return backend.splitter.segmenter

    def _encode_plus(self, *args: Any, return_word_ids: bool = False, **kwargs: Any) -> Any:
        # transformers keeps a call's truncation and padding in the backend, so each needs its own.
        twin = copy.copy(self)
        twin._tokenizer = self.backend_tokenizer.for_one_call()
        with _collector_paused():
            batch = super(SegmenterTokenizerFast, twin)._encode_plus(*args, **kwargs)
        if return_word_ids:
            if not batch.is_fast:
                raise InputError("transformers keeps no word ids with sanitize_control_tokens")
            set_word_ids(batch, [encoding.word_ids for encoding in batch.encodings])
        return batch

    def pad(self, encoded_inputs: Any, *args: Any, **kwargs: Any) -> BatchEncoding:
        """As in transformers, and a `word_ids` column is padded too."""
        pad = super().pad
        return pad_with_word_ids(lambda inputs: pad(inputs, *args, **kwargs), encoded_inputs)

    def train_new_from_iterator(
        self,
        text_iterator: Iterable[Any],
        vocab_size: int,
        length: int | None = None,
        *args: Any,
        **kwargs: Any,
    ) -> "SegmenterTokenizerFast":
        """As in transformers, with the new vocabulary learned inside our word boundaries."""
        parts = self.backend_tokenizer.parts()
        old, learner = (Tokenizer.from_str(parts.native_json) for _ in range(2))
        if parts.position is not None:
            # transformers trains a serialised copy, so every step before the model is run here.
            text_iterator, length = _as_model_sees(text_iterator, parts.assemble()), None
            learner.normalizer = learner.pre_tokenizer = None
            if any(isinstance(step, ByteLevel) for step in steps_of(old.pre_tokenizer)):
                kwargs["initial_alphabet"] = ByteLevel.alphabet()
        settings = self.init_kwargs | settings_of(self)
        plain = PreTrainedTokenizerFast(tokenizer_object=learner, **settings)
        trained = plain.train_new_from_iterator(text_iterator, vocab_size, length, *args, **kwargs)
        new = trained.backend_tokenizer
        new.normalizer, new.pre_tokenizer = old.normalizer, old.pre_tokenizer
        backend = Backend(parts._replace(native_json=new.to_str()))
        return type(self)(tokenizer_object=backend, **trained.init_kwargs | settings_of(trained))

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
        write_parts(self.backend_tokenizer.parts(), paths[0], paths[1])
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


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A batch makes a dozen lists a row and no cycles. Searching them can double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _placed(
    parts: Parts, native: Tokenizer, model: ModelSpec | None, keep_token_ids: bool | None
) -> Parts:
    """`parts` with the segmenter to use, and its place."""
    if parts.splitter is None:
        if model is None:
            raise InputError(f"give a segmenter: {MODEL_CHOICES}, or a Segmenter")
        if keep_token_ids is None and native.normalizer:
            keep_token_ids = " " in native.normalizer.normalize_str("山川")
        return Parts(parts.native_json, WordSplitter(model, False), None if keep_token_ids else 0)

    old = parts.splitter.segmenter
    new = old if model is None else load(model)
    if keep_token_ids and parts.position is not None and new.to_bytes() != old.to_bytes():
        raise InputError("the token ids come from another segmenter, so they cannot be kept")
    position = parts.position or 0 if keep_token_ids is False else parts.position
    return Parts(parts.native_json, WordSplitter(new, parts.splitter.keep_whitespace), position)


def _as_model_sees(batches: Iterable[Any], tokenizer: Tokenizer) -> Iterator[list[str]]:
    """What `tokenizer` would hand its trainer, each as a text of its own."""
    normalizer, pre_tokenizer = tokenizer.normalizer, tokenizer.pre_tokenizer
    for batch in batches:
        for text in [batch] if isinstance(batch, str) else batch:
            splits = PreTokenizedString(text)
            if normalizer:
                splits.normalize(normalizer.normalize)
            pre_tokenizer.pre_tokenize(splits)
            yield [split for split, _, _ in splits.get_splits("normalized", "byte")]


class _Config(PreTrainedConfig):
    """AutoTokenizer can register a class only together with a configuration."""

    model_type = "spacy_ws"


AutoTokenizer.register(_Config, SegmenterTokenizerFast, exist_ok=True)
