"""The spaCy tokenizer."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from spacy_ws.core.errors import InputError, ModelError
from spacy_ws.core.output import PathLike
from spacy_ws.core.progress import logger
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.catalogue import BUNDLED, ModelSpec, from_bytes, load

Trainer = Callable[[Callable[[], Iterable[Example]], Language], Segmenter]


@registry.tokenizers("spacy_ws.Tokenizer.v1")
def create_tokenizer(model: str | None = None) -> Callable[[Language], "Tokenizer"]:
    """`model` is "ja", "zh" or a path. It defaults to the bundled model for `nlp.lang`."""

    def create(nlp: Language) -> Tokenizer:
        return Tokenizer(nlp.vocab, model or (nlp.lang if nlp.lang in BUNDLED else None))

    return create


class _StringIds(dict[str, int]):
    """A Doc is built several times faster from string ids than from strings."""

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab

    def __missing__(self, word: str) -> int:
        try:
            orth = self.vocab[word].orth
        except UnicodeEncodeError:
            raise InputError(
                f"spaCy cannot store the lone surrogate in {word[:20]!r}; "
                "clean the text with text.encode(errors='replace').decode()"
            ) from None
        # What is added inside a memory zone is gone after it.
        if not self.vocab.in_memory_zone:  # type: ignore[attr-defined]
            self[word] = orth
        return orth


class Tokenizer:
    """Makes a Doc whose text equals the input. Set `segmenter` to change the model."""

    def __init__(self, vocab: Vocab, model: ModelSpec | None) -> None:
        self.vocab = vocab
        self._model = model
        self._ids = _StringIds(vocab)
        self._warn_untrained = True

    @property
    def segmenter(self) -> Segmenter:
        # Loaded late, because a saved pipeline has its own copy and the path may be gone.
        if not isinstance(self._model, Segmenter):
            if self._model is None:
                raise ModelError(
                    "the tokenizer has no model: set [nlp.tokenizer] model, or train it"
                )
            self._model = load(self._model)
        return self._model

    @segmenter.setter
    def segmenter(self, model: ModelSpec) -> None:
        self._model = load(model)

    def __call__(self, text: str) -> Doc:
        words = self._untrained(text) if self._model is None else self.segmenter.segment(text)
        if len("".join(words)) == len(text):
            spaces = [False] * len(words)
        else:
            words, spaces = _with_whitespace(words, text)
        ids: list[Any] = list(map(self._ids.__getitem__, words))
        return Doc(self.vocab, ids, spaces)

    def _untrained(self, text: str) -> list[str]:
        # spaCy's corpus readers tokenize the text that the model is about to be trained on.
        if self._warn_untrained:
            self._warn_untrained = False
            logger.warning("the spacy-ws tokenizer has no model yet, so it splits only at spaces")
        return text.split()

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """spaCy's Chinese defaults pass the pkuseg settings to any tokenizer; they are unused."""

    def score(self, examples: Iterable[Example]) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return b"" if self._model is None else self.segmenter.to_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "Tokenizer":
        self._model = from_bytes(data) if data else None
        return self

    def to_disk(self, path: PathLike, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        model, untrained = Path(path, "model.sws"), Path(path, "untrained")
        if self._model is None:
            untrained.touch()
        else:
            self.segmenter.save(model)
            untrained.unlink(missing_ok=True)

    def from_disk(self, path: PathLike, *, exclude: Iterable[str] = ()) -> "Tokenizer":
        self._model = None if Path(path, "untrained").exists() else load(Path(path, "model.sws"))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Tokenizer, (self.vocab, self._model and self.segmenter)


def _with_whitespace(words: list[str], text: str) -> tuple[list[str], list[bool]]:
    """As spaCy does: one space trails a word, and any other whitespace is a token."""
    tokens: list[str] = []
    spaces: list[bool] = []
    end = 0
    for word in [*words, ""]:
        start = text.index(word, end) if word else len(text)
        if tokens and text.startswith(" ", end):
            spaces[-1] = True
            end += 1
        if start > end:
            tokens.append(text[end:start])
            spaces.append(False)
        tokens.append(word)
        spaces.append(False)
        end = start + len(word)
    return tokens[:-1], spaces[:-1]
