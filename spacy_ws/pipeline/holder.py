"""Loading, training and saving the model of a tokenizer or component."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from spacy.language import Language
from spacy.training import Example

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.loading import ModelSpec, from_bytes, load
from spacy_ws.notices import write_notices
from spacy_ws.pipeline.setting import Setting
from spacy_ws.support.errors import InputError, ModelError
from spacy_ws.support.output import PathLike
from spacy_ws.text.languages import MODEL_CHOICES

Self = TypeVar("Self", bound="ModelHolder")


class ModelHolder:
    _setting: Setting | None = None  # pickles leave it out

    def __init__(self, model: ModelSpec | None, setting: Setting | None = None) -> None:
        self._model, self._setting = model, setting

    def __getstate__(self) -> dict[str, Any]:
        return {"_model": self._model}

    @property
    def segmenter(self) -> Segmenter:
        """The model in use. Assign a name, a path or a Segmenter to change it."""
        # Loaded late, because a saved pipeline has its own copy and the path may be gone.
        if not isinstance(self._model, Segmenter):
            if self._model is None:
                raise ModelError(f"no model is set: in the config, set model to {MODEL_CHOICES}")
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
        self._model = from_bytes(data) if len(data) else None
        return self

    def to_disk(self, path: PathLike, *, exclude: Iterable[str] = ()) -> None:
        if Path(path).is_file():  # spaCy's own tokenizer, which this one replaces
            Path(path).unlink()
        Path(path).mkdir(parents=True, exist_ok=True)
        model, untrained = Path(path, "model.sws"), Path(path, "untrained")
        if self._model is None:
            untrained.touch()
        else:
            self.segmenter.save(model)
            write_notices(self.segmenter, path)
            untrained.unlink(missing_ok=True)

    def from_disk(self: Self, path: PathLike, *, exclude: Iterable[str] = ()) -> Self:
        """Take the saved model, unless the config has since been told to use another."""
        folder = Path(path)
        is_untrained = (folder / "untrained").exists()
        is_ours = is_untrained or (folder / "model.sws").exists()
        # spaCy's tokenizers save one file, or a folder with a `cfg`.
        if not is_ours and (folder.is_file() or (folder / "cfg").exists()):
            if self._model is None:
                raise ModelError(f"{folder}: holds another tokenizer; set model in the config")
            self._model = self.segmenter
        elif self._setting and (model := self._setting.override(folder)):
            self._model = load(model)
        else:
            self._model = None if is_untrained else load(folder / "model.sws")
        return self
