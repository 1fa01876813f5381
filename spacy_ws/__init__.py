"""Fast, trainable word segmentation for Chinese, Japanese and other unspaced text."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spacy_ws import moved  # noqa: F401
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.engine.token import Token
from spacy_ws.loading import combine, from_bytes, load
from spacy_ws.support.errors import InputError, ModelError, SpacyWsError

if TYPE_CHECKING:
    from spacy_ws.domains.grounding.framework import ground
    from spacy_ws.domains.learning.learner import learn
    from spacy_ws.evaluation.evaluate import evaluate
    from spacy_ws.evaluation.folds import cross_validate
    from spacy_ws.files.corpora.loading import load_bakeoff, load_bakeoff_words, load_corpus
    from spacy_ws.files.shogi.loading import load_shogi
    from spacy_ws.files.word_lists.loading import load_words
    from spacy_ws.pipeline.blank import blank
    from spacy_ws.trainer import train

__version__ = "0.4.0"
__all__ = [
    "InputError",
    "ModelError",
    "Segmenter",
    "SpacyWsError",
    "Token",
    "blank",
    "combine",
    "cross_validate",
    "evaluate",
    "from_bytes",
    "ground",
    "learn",
    "load",
    "load_bakeoff",
    "load_bakeoff_words",
    "load_corpus",
    "load_shogi",
    "load_words",
    "train",
]

# Most of these need numpy, spaCy, scikit-learn or datasets, which segmenting should not wait for.
_LAZY = {
    "blank": "pipeline.blank",
    "cross_validate": "evaluation.folds",
    "evaluate": "evaluation.evaluate",
    "ground": "domains.grounding.framework",
    "learn": "domains.learning.learner",
    "load_bakeoff": "files.corpora.loading",
    "load_bakeoff_words": "files.corpora.loading",
    "load_corpus": "files.corpora.loading",
    "load_shogi": "files.shogi.loading",
    "load_words": "files.word_lists.loading",
    "train": "trainer",
}

if not TYPE_CHECKING:  # or a misspelled name would pass for Any

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'spacy_ws' has no attribute {name!r}")
        return getattr(import_module(f"spacy_ws.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
