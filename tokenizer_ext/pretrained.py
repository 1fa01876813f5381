"""The `transformers` tokenizer."""

import copy
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, ClassVar

from tokenizers import PreTokenizedString, Tokenizer
from tokenizers.pre_tokenizers import ByteLevel
from transformers import AutoTokenizer, BatchEncoding, PreTrainedConfig, PreTrainedTokenizerFast

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.loading import ModelSpec
from spacy_ws.support.errors import InputError
from tokenizer_ext.backend import Backend, parts_of
from tokenizer_ext.offsets import add_offsets
from tokenizer_ext.placing import byte_token_count, is_byte_level, placed, with_byte_tokens
from tokenizer_ext.saving import SEGMENTER_FILE, TOKENIZER_FILE, read_parts, write_parts
from tokenizer_ext.word_ids import pad_with_word_ids, set_word_ids
from tokenizer_ext.wrapping import carry_over, check_wrappable, is_stock, settings_of

_LOADER_MODULE = "tokenization_spacy_ws"


def _lacks_our_files(name: Any, options: dict[str, Any]) -> bool:
    if not os.path.isdir(name) or options.keys() & {"tokenizer_file", "segmenter_file"}:
        return False
    model = os.path.join(name, options.get("subfolder") or "", SEGMENTER_FILE)
    return not os.path.exists(model) and is_stock(name, options)


class SegmenterTokenizerFast(PreTrainedTokenizerFast):
    """A fast tokenizer whose words are a segmenter's.

    `segmenter` may be left out if `tokenizer_object` already uses our pre-tokenizer. With
    `keep_token_ids`, tokens stay as they were and only `word_ids` change; that is the default
    for a normaliser that puts spaces around Chinese characters, as BERT's does. Otherwise
    whitespace is dropped, unless `keep_whitespace` is set or the tokenizer was lossless.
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
        keep_whitespace: bool | None = None,
        adds_bos_and_eos: Sequence[bool] | None = None,
        **kwargs: Any,
    ) -> None:
        files = kwargs.pop("tokenizer_file", None), kwargs.pop("segmenter_file", None)
        if tokenizer_object is not None:
            parts = parts_of(tokenizer_object)
        elif files[0] is not None:
            parts = read_parts(*files)
        else:
            raise InputError("give a tokenizer_object, or a segmenter for another class's folder")
        parts = placed(parts, segmenter, keep_token_ids, keep_whitespace)
        super().__init__(tokenizer_object=Tokenizer.from_str(parts.native_json), **kwargs)
        self._pad_token_type_id = kwargs.get("pad_token_type_id", 0)
        if adds_bos_and_eos is not None:
            # Their setters would replace the post-processor, which agrees with them already.
            self._add_bos_token, self._add_eos_token = adds_bos_and_eos
        self.init_kwargs["adds_bos_and_eos"] = self.adds_bos_and_eos
        self._tokenizer: Any = Backend(parts._replace(native_json=self.backend_tokenizer.to_str()))

    @classmethod
    def wrap(
        cls, tokenizer: PreTrainedTokenizerFast, segmenter: ModelSpec
    ) -> "SegmenterTokenizerFast":
        """An existing fast tokenizer with its token ids unchanged, and our `word_ids`."""
        return cls._from_tokenizer(tokenizer, segmenter=segmenter, keep_token_ids=True)

    @classmethod
    def _from_tokenizer(cls, tokenizer: Any, **choices: Any) -> "SegmenterTokenizerFast":
        check_wrappable(tokenizer, cls)
        new = cls(
            tokenizer_object=tokenizer.backend_tokenizer,
            adds_bos_and_eos=(tokenizer.add_bos_token, tokenizer.add_eos_token),
            **choices,
            **settings_of(tokenizer),
        )
        carry_over(tokenizer, new)
        return new

    @classmethod
    def from_pretrained(
        cls,
        pretrained_model_name_or_path: Any,
        *args: Any,
        segmenter: ModelSpec | None = None,
        keep_token_ids: bool | None = None,
        keep_whitespace: bool | None = None,
        **kwargs: Any,
    ) -> Any:
        """As in transformers. With `segmenter`, another class's tokenizer is loaded and wrapped."""
        name = pretrained_model_name_or_path
        # None must be passed too: an older saved config may hold a keep_whitespace without effect.
        choices: dict[str, Any] = {"segmenter": segmenter, "keep_whitespace": keep_whitespace}
        # Raised here, since transformers 5.0 without protobuf hides the constructor's errors.
        if segmenter is None and _lacks_our_files(name, kwargs):
            raise InputError(f"{name}: was not saved by spacy-ws; give a segmenter to wrap it")
        if segmenter is None or not is_stock(name, kwargs):
            choices["keep_token_ids"] = keep_token_ids
            return super().from_pretrained(name, *args, **choices, **kwargs)
        choices["keep_token_ids"] = keep_token_ids is not False
        return cls._from_tokenizer(AutoTokenizer.from_pretrained(name, *args, **kwargs), **choices)

    @property
    def adds_bos_and_eos(self) -> list[bool]:
        """`add_bos_token` and `add_eos_token`, under a name that `save_pretrained` keeps."""
        return [self.add_bos_token, self.add_eos_token]

    @property
    def segmenter(self) -> Segmenter:
        backend: Backend = self.backend_tokenizer
        return backend.splitter.segmenter

    def _encode_plus(self, *args: Any, return_word_ids: bool = False, **kwargs: Any) -> Any:
        # transformers keeps a call's truncation and padding in the backend, so each needs its own.
        twin = copy.copy(self)
        twin._tokenizer = self.backend_tokenizer.for_one_call()
        is_fast = not kwargs.get("sanitize_control_tokens")
        adds_offsets = is_fast and kwargs.pop("return_offsets_mapping", False)
        batch = super(SegmenterTokenizerFast, twin)._encode_plus(*args, **kwargs)
        if adds_offsets:
            add_offsets(batch)
        if return_word_ids:
            if not is_fast:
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
            if is_byte_level(old):
                kwargs["initial_alphabet"] = ByteLevel.alphabet()
        settings = self.init_kwargs | settings_of(self)
        for name in ("add_bos_token", "add_eos_token", "keep_whitespace"):  # perhaps out of date
            settings.pop(name, None)
        plain = PreTrainedTokenizerFast(tokenizer_object=learner, **settings)
        byte_tokens = byte_token_count(old)
        size = max(vocab_size - byte_tokens, 1)
        trained = plain.train_new_from_iterator(text_iterator, size, length, *args, **kwargs)
        new = trained.backend_tokenizer
        new.normalizer, new.pre_tokenizer = old.normalizer, old.pre_tokenizer
        native_json = with_byte_tokens(new.to_str()) if byte_tokens else new.to_str()
        settings = trained.init_kwargs | settings_of(trained)
        settings["adds_bos_and_eos"] = self.adds_bos_and_eos
        backend = Backend(parts._replace(native_json=native_json))
        return type(self)(tokenizer_object=backend, **settings)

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
        notices = write_parts(self.backend_tokenizer.parts(), paths[0], paths[1])
        Path(paths[2]).write_text(
            "from tokenizer_ext import SegmenterTokenizerFast  # noqa: F401\n"
        )
        return (*file_names, *paths, *notices)

    @classmethod
    def convert_to_native_format(cls, trust_remote_code: bool = False, **kwargs: Any) -> Any:
        # The default would rebuild the tokenizer from its vocabulary, without its normaliser.
        return kwargs

    @classmethod
    def register_for_auto_class(cls, auto_class: Any = None) -> None:
        """Does nothing: the default would copy this file into every saved folder."""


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
