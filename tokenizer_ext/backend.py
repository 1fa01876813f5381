"""A `tokenizers.Tokenizer` with our pre-tokenizer that can be pickled, copied and printed."""

import json
from bisect import bisect_right
from typing import Any

from tokenizers import Encoding, Tokenizer

from tokenizer_ext.parts import Parts, take_apart
from tokenizer_ext.splitting import WordSplitter


class Backend:
    """Passes on whatever it does not define. `Tokenizer` cannot be subclassed."""

    tokenizer: Tokenizer
    splitter: WordSplitter
    position: int | None

    def __init__(self, parts: Parts) -> None:
        vars(self).update(
            tokenizer=parts.assemble(), splitter=parts.splitter, position=parts.position
        )

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name == "tokenizer":
            raise AttributeError(name)
        return getattr(self.tokenizer, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self.tokenizer, name, value)

    def parts(self) -> Parts:
        parts = take_apart(self.tokenizer)
        return parts if parts.splitter else parts._replace(splitter=self.splitter)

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
        encodings = self.tokenizer.encode_batch(inputs, is_pretokenized, add_special_tokens)
        if self.position is None and not is_pretokenized:
            for encoding, texts in zip(encodings, inputs, strict=True):
                self._number_words(encoding, [texts] if isinstance(texts, str) else texts)
        return encodings

    def _number_words(self, encoding: Encoding, texts: list[str]) -> None:
        """Give each token the number of our word, and change nothing else."""
        starts = [[start for start, _ in self.splitter.segmenter.spans(text)] for text in texts]
        state = json.loads(encoding.__getstate__())
        pieces = [encoding, *encoding.overflowing]
        for piece, piece_state in zip(pieces, [state, *state["overflowing"]], strict=True):
            words: list[int | None] = []
            previous = None
            tokens = zip(piece.sequence_ids, piece.word_ids, piece.offsets, strict=True)
            for sequence, native_word, (start, end) in tokens:
                if sequence is None or native_word is None:
                    words.append(None)
                elif previous == (sequence, native_word) and texts[sequence][start:end].isascii():
                    words.append(words[-1])  # a ## piece stays with its head
                else:
                    words.append(max(0, bisect_right(starts[sequence], start) - 1))
                previous = sequence, native_word
            piece_state["words"] = words
        encoding.__setstate__(json.dumps(state).encode())
