"""Token ids without a call back into Python for each word, which takes most of the time.

Texts are normalised and segmented first, and the words go to a tokenizer that has only the
later steps. That gives the same ids but no offsets, so those are computed on first use.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from tokenizers import Encoding, Tokenizer
from tokenizers.pre_tokenizers import PreTokenizer

from tokenizer_ext.parts import joined, steps_of
from tokenizer_ext.splitting import splitter_inside


class Shortcut:
    """Stands in for the tokenizer during one call."""

    def __init__(self, tokenizer: Tokenizer) -> None:
        self._tokenizer = tokenizer
        self.encodings_in_full: Callable[[], list[Encoding]] | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._tokenizer, name)

    def encode_batch(self, inputs: list[Any], **options: Any) -> list[Encoding]:
        tokenizer, steps = self._tokenizer, steps_of(self._tokenizer.pre_tokenizer)
        splitter = splitter_inside(steps[0]) if steps else None
        sizes = [1 if isinstance(item, str) else len(item) for item in inputs]
        texts = [text for item in inputs for text in ([item] if isinstance(item, str) else item)]
        if splitter is None or len(set(sizes)) != 1 or any(map(_needs_offsets, steps[1:])):
            return tokenizer.encode_batch(inputs, **options)
        normalise = tokenizer.normalizer.normalize_str if tokenizer.normalizer else str
        normalised = list(map(normalise, texts))
        if self._has_added_token("\n".join(texts + normalised), normalise):
            return tokenizer.encode_batch(inputs, **options)

        rest = Tokenizer(tokenizer.model)
        rest.pre_tokenizer = joined(steps[1:])
        rest.post_processor = tokenizer.post_processor
        settings = tokenizer.truncation, tokenizer.padding
        _apply(rest, *settings)
        inputs = list(inputs)

        def in_full() -> list[Encoding]:
            later = tokenizer.truncation, tokenizer.padding
            _apply(tokenizer, *settings)
            try:
                return tokenizer.encode_batch(inputs, **options)
            finally:
                _apply(tokenizer, *later)

        self.encodings_in_full = in_full
        words = splitter.words(normalised)
        items = words if sizes[0] == 1 else list(zip(words[::2], words[1::2], strict=True))
        return rest.encode_batch_fast(items, **{**options, "is_pretokenized": True})

    def _has_added_token(self, text: str, normalise: Callable[[str], str]) -> bool:
        """Added tokens are cut out before our pre-tokenizer runs, which changes its context."""
        added = [token.content for token in self._tokenizer.get_added_tokens_decoder().values()]
        return any(content in text or normalise(content) in text for content in added)


def _needs_offsets(step: PreTokenizer) -> bool:
    return getattr(step, "prepend_scheme", None) == "first"


def _apply(tokenizer: Tokenizer, truncation: Any, padding: Any) -> None:
    if truncation != tokenizer.truncation:
        tokenizer.enable_truncation(**truncation) if truncation else tokenizer.no_truncation()
    if padding != tokenizer.padding:
        tokenizer.enable_padding(**padding) if padding else tokenizer.no_padding()


class LazyEncodings(Sequence[Encoding]):
    def __init__(self, count: int, compute: Callable[[], list[Encoding]]) -> None:
        self._count, self._compute = count, compute

    @cached_property
    def _encodings(self) -> list[Encoding]:
        return self._compute()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self._encodings[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._encodings,)
