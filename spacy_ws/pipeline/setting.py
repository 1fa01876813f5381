"""What a pipeline's config says of our tokenizer or component."""

import weakref
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import load_config

from spacy_ws.text.languages import BUNDLED


class Setting:
    """The `model` of the tokenizer, or of the component of a given name."""

    def __init__(self, nlp: Language, component: str | None, model: str | None) -> None:
        self._nlp = weakref.ref(nlp)
        self._component = component
        self._default = nlp.lang if nlp.lang in BUNDLED else None
        # spacy.load, unlike spacy.blank, gives a pipeline its saved meta before building its parts.
        self._is_being_loaded = "labels" in nlp._meta
        self.model = model or self._default

    def override(self, folder: Path) -> str | None:
        """The model that `spacy.load(..., config=...)` names in place of the one in `folder`."""
        nlp, saved_path = self._nlp(), folder.parent / "config.cfg"
        is_being_loaded, self._is_being_loaded = self._is_being_loaded, False
        if nlp is None or not is_being_loaded or not saved_path.is_file():
            return None
        # Reading `nlp.config` would write the components' settings over those just loaded.
        saved, wanted = map(self._section, (load_config(saved_path), nlp._config))
        return None if wanted == saved else wanted[1] or self._default

    @property
    def is_first_component(self) -> bool:
        nlp = self._nlp()
        return nlp is not None and nlp.pipe_names[:1] == [self._component]

    def _section(self, config: Any) -> tuple[str | None, str | None]:
        """The registered name, and the model."""
        config = config.interpolate()
        if self._component is None:
            section = config["nlp"]["tokenizer"]
        else:
            section = config.get("components", {}).get(self._component, {})
        return section.get("@tokenizers"), section.get("model")
