"""Stands in for a `tokenizers.Tokenizer` with a segmenter. It pickles, copies and prints."""

import asyncio
from functools import cache, partial
from typing import Any

from tokenizers import Encoding, Tokenizer
from tokenizers.decoders import DecodeStream
from wrapt import wrap_function_wrapper

from spacy_ws.support.errors import InputError
from tokenizer_ext.encoding.cutting import Cutting
from tokenizer_ext.encoding.inputs import read_inputs
from tokenizer_ext.encoding.numbering import Numbering
from tokenizer_ext.encoding.rows import finish_rows
from tokenizer_ext.parts import Parts, post_processing, take_apart, with_ours, without_ours
from tokenizer_ext.splitting import WordSplitter

_SETTINGS = {
    *("truncation", "enable_truncation", "no_truncation"),
    *("padding", "enable_padding", "no_padding"),
    "encode_special_tokens",
}


class Backend:
    """Passes on whatever it does not define, as `Tokenizer` cannot be subclassed."""

    native: Tokenizer  # without our step
    splitter: WordSplitter
    position: int | None
    _settings: Tokenizer  # the one whose truncation and padding count
    _encoders: dict[bool, Cutting | Numbering]  # by `encode_special_tokens`

    def __init__(self, parts: Parts) -> None:
        _let_streams_decode()
        native = Tokenizer.from_str(parts.native_json)
        self._update(
            native=native, splitter=parts.splitter, position=parts.position, _settings=native
        )

    def _update(self, **attributes: Any) -> None:
        """Call this after any change, since the encoders hold copies of the added tokens."""
        vars(self).update(attributes, _encoders={})

    def for_one_call(self) -> "Backend":
        """A view with truncation and padding of its own, which no other thread can change."""
        view = object.__new__(Backend)
        vars(view).update(vars(self), _settings=post_processing(self.native))
        return view

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "native":
            raise AttributeError(name)
        if name.startswith("async_encode"):
            return partial(asyncio.to_thread, getattr(self, name.removeprefix("async_")))
        return getattr(self._settings if name in _SETTINGS else self.native, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in _SETTINGS:
            setattr(self._settings, name, value)
        elif name == "pre_tokenizer":
            self.native.pre_tokenizer, splitter, position = without_ours(value)
            self._update(splitter=splitter or self.splitter, position=position)
        else:
            setattr(self.native, name, value)
            self._update()

    @property
    def pre_tokenizer(self) -> Any:
        return with_ours(self.native.pre_tokenizer, self.splitter, self.position)

    def parts(self) -> Parts:
        return Parts(self.native.to_str(), self.splitter, self.position)

    def __reduce__(self) -> tuple[Any, ...]:
        return Backend, (self.parts(),)

    def __repr__(self) -> str:
        return f"<Tokenizer with {self.splitter.segmenter!r}>"

    def encode(self, sequence: Any, pair: Any = None, *more: Any, **options: Any) -> Encoding:
        item = sequence if pair is None else (sequence, pair)
        return self.encode_batch([item], *more, **options)[0]

    def encode_batch(
        self, inputs: list[Any], is_pretokenized: bool = False, add_special_tokens: bool = True
    ) -> list[Encoding]:
        segments = read_inputs(inputs, is_pretokenized)
        writers = self._encoder().encode(segments, is_pretokenized)
        return finish_rows(self._settings, segments, writers, add_special_tokens)

    encode_batch_fast = encode_batch

    def _encoder(self) -> Cutting | Numbering:
        encoders, splits = self._encoders, self._settings.encode_special_tokens
        if splits not in encoders:
            encoders[splits] = (
                Numbering(self.native, self.splitter.segmenter, splits)
                if self.position is None
                else Cutting(self.native, self.splitter, self.position, splits)
            )
        return encoders[splits]

    def add_tokens(self, tokens: list[Any]) -> int:
        count: int = self.native.add_tokens(tokens)
        self._update()
        return count

    def add_special_tokens(self, tokens: list[Any]) -> int:
        count: int = self.native.add_special_tokens(tokens)
        self._update()
        return count

    def train(self, *arguments: Any, **options: Any) -> None:
        self._train(Tokenizer.train, arguments, options)

    def train_from_iterator(self, *arguments: Any, **options: Any) -> None:
        self._train(Tokenizer.train_from_iterator, arguments, options)

    def _train(self, method: Any, arguments: tuple[Any, ...], options: dict[str, Any]) -> None:
        whole = self.parts().assemble()
        method(whole, *arguments, **options)
        native = Tokenizer.from_str(take_apart(whole).native_json)
        self._update(native=native, _settings=native)

    def to_str(self, *arguments: Any, **options: Any) -> str:
        return str(self._same_ids().to_str(*arguments, **options))

    def save(self, *arguments: Any, **options: Any) -> None:
        self._same_ids().save(*arguments, **options)

    def _same_ids(self) -> Tokenizer:
        if self.position is not None:
            raise InputError("this would leave out the segmenter; use tokenizer_ext.save_tokenizer")
        return self.native


def parts_of(tokenizer: Tokenizer | Backend) -> Parts:
    return tokenizer.parts() if isinstance(tokenizer, Backend) else take_apart(tokenizer)


@cache
def _let_streams_decode() -> None:
    """`DecodeStream.step` takes only a real `Tokenizer`, so hand it the one inside a stand-in.

    Decoding has no need of the segmenter. Any other argument reaches it as before.
    """

    def inside(value: Any) -> Any:
        return value.native if isinstance(value, Backend) else value

    def step(original: Any, _: Any, arguments: tuple[Any, ...], options: dict[str, Any]) -> Any:
        return original(*map(inside, arguments), **{k: inside(v) for k, v in options.items()})

    wrap_function_wrapper(DecodeStream, "step", step)
