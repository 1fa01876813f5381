"""Loading, training and saving the model of a tokenizer or component."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from spacy.language import Language
from spacy.training import Example

from spacy_ws.core.errors import InputError, ModelError
from spacy_ws.core.output import PathLike
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.catalogue import BUNDLED, ModelSpec, from_bytes, load

Self = TypeVar("Self", bound="ModelHolder")


def default_model(model: str | None, nlp: Language) -> str | None:
    return model or (nlp.lang if nlp.lang in BUNDLED else None)


class ModelHolder:
    def __init__(self, model: ModelSpec | None) -> None:
        self._model = model

    @property
    def segmenter(self) -> Segmenter:
        """The model in use. Assign a name, a path or a Segmenter to change it."""
        # Loaded late, because a saved pipeline has its own copy and the path may be gone.
        if not isinstance(self._model, Segmenter):
            if self._model is None:
                raise ModelError('no model is set: put model = "ja", "zh" or a path in the config')
            self._model = load(self._model)
        return self._model

    @segmenter.setter
    def segmenter(self, model: ModelSpec) -> None:
        self._model = load(model)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        trainer: Any = None,
        corpus: Any = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """Train with `trainer`, on the reader `corpus` or else on `get_examples`.

        spaCy's Chinese defaults pass the pkuseg settings to any tokenizer; they are unused.
        """
        if trainer is not None:
            self._model = trainer(corpus, get_examples, nlp)
        elif corpus is not None:
            raise InputError("[initialize.tokenizer] has a corpus but no trainer")

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return b"" if self._model is None else self.segmenter.to_bytes()

    def from_bytes(self: Self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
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

    def from_disk(self: Self, path: PathLike, *, exclude: Iterable[str] = ()) -> Self:
        self._model = None if Path(path, "untrained").exists() else load(Path(path, "model.sws"))
        return self
