"""The interface that every method stands behind."""

import copy
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from spacy_ws.core._characters import fold
from spacy_ws.core._engine import Engine, Kernel
from spacy_ws.core._user_words import UserWords
from spacy_ws.core.errors import ModelError
from spacy_ws.core.model_file import Model, decode_model, encode_model
from spacy_ws.core.output import PathLike, atomic_output
from spacy_ws.core.parallel import map_in_order
from spacy_ws.core.sentence import Sentence

Self = TypeVar("Self", bound="Segmenter")
_TEXTS_PER_TASK = 512


class Segmenter:
    """Splits text into words. Get one from `spacy_ws.load` or `spacy_ws.train`.

    A segmenter is immutable, deterministic, safe to share between threads, and pickles.
    """

    __slots__ = ("_engine", "_has_tags", "_model")

    def __init__(self, model: Model) -> None:
        self._model = model
        self._has_tags = False
        try:
            user_words = UserWords(model.tables) if "user.nodes" in model.tables else None
            self._engine = Engine(self._make_kernel(), model.options["rules"], user_words)
        except KeyError as error:
            raise ModelError(f"the model is damaged: it lacks {error}") from error
        except (ValueError, TypeError, OverflowError) as error:
            raise ModelError(f"the model is damaged: {error}") from error

    def _make_kernel(self) -> Kernel:
        """Check the model's tables and return the compiled code that reads them."""
        raise NotImplementedError

    @property
    def _language(self) -> str | None:
        language = self._model.options.get("language")
        return language if isinstance(language, str) else None

    def _knows(self, word: str) -> bool:
        """Whether this is a user word, or in the model's vocabulary."""
        key, user_words = fold(word), self._engine.user_words
        return bool(user_words and user_words.trie.get(key)) or self._has_word(key)

    def _has_word(self, key: str) -> bool:
        return False

    def _analyse(self, text: str) -> Sentence:
        """The words, with their tags if the model has any."""
        return Sentence(text, tuple(self._engine.segment(text)))

    def segment(self, text: str) -> list[str]:
        """The words of `text`: exact substrings that cover all but its whitespace."""
        return self._engine.segment(text)

    def spans(self, text: str) -> list[tuple[int, int]]:
        """The start and end of each word, in code points."""
        return self._engine.spans(text)

    def segment_batch(self, texts: Iterable[str], n_threads: int = 1) -> list[list[str]]:
        """The words of each text, in order."""
        if isinstance(texts, str):
            raise TypeError("expected a list of texts, got one str; use segment(text)")
        texts = tuple(texts)
        tasks = (texts[at : at + _TEXTS_PER_TASK] for at in range(0, len(texts), _TEXTS_PER_TASK))
        results = map_in_order(self._engine.segment_all, tasks, n_threads)
        return [words for result in results for words in result]

    def segment_arrow(self, strings: Any, n_threads: int = 1) -> Any:
        """A pyarrow list<string> array, chunked if `strings` is. Nulls stay null."""
        from spacy_ws.core.arrow import segment_arrow

        return segment_arrow(self._engine, strings, n_threads)

    def with_words(self: Self, words: Iterable[str | Sequence[str]]) -> Self:
        """A new segmenter that keeps each str whole and splits each tuple into its pieces.

        Matching goes left to right, and the longest match at each place wins.
        """
        from spacy_ws.core.user_words import add_user_words

        return type(self)(self._model._replace(tables=add_user_words(self._model.tables, words)))

    def info(self) -> dict[str, Any]:
        """The model's `method`, training `options`, `sources` and count of `user_words`."""
        from spacy_ws.core.user_words import stored_user_words

        return {
            "method": self._model.method,
            "options": copy.deepcopy(self._model.options),
            "sources": copy.deepcopy(self._model.sources),
            "user_words": len(stored_user_words(self._model.tables)),
        }

    def to_bytes(self) -> bytes:
        """The contents of the model file, user words included."""
        return encode_model(self._model)

    def save(self, path: PathLike) -> None:
        """Write the model file. If that fails, any file already at `path` stays whole."""
        data = self.to_bytes()
        with atomic_output(path) as file:
            file.write(data)

    @classmethod
    def _unpickle(cls: type[Self], data: bytes) -> Self:
        return cls(decode_model(data))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (self.to_bytes(),)

    def __deepcopy__(self: Self, memo: object) -> Self:
        return self

    def __repr__(self) -> str:
        return f"<spacy_ws.Segmenter method={self._model.method!r}>"
