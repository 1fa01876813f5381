"""Where the trainer of a stage gets the model that the stage is for."""

from collections.abc import Callable
from typing import Any, NamedTuple

from spacy_ws.engine.segmenter import Segmenter


class Bases(NamedTuple):
    """Stages know no method, so whoever calls a trainer hands it these."""

    load: Callable[[Any], Segmenter]  # from a name, a path or a Segmenter
    train: Callable[..., Segmenter]  # a new one, from the options of `spacy_ws.train`
