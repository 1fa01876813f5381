"""The options of the pointwise method."""

from dataclasses import dataclass
from typing import Any

from spacy_ws.support.errors import InputError
from spacy_ws.text.languages import MODEL_CHOICES
from spacy_ws.training import options
from spacy_ws.training.options import Options, inputs, setting

DEFAULT_PRUNE = 0.03


@dataclass(frozen=True, kw_only=True)
class PointwiseOptions(Options):
    """A linear classifier for each gap, from segmented text. The fastest method."""

    registry_name = "spacy_ws.Pointwise.v1"
    corpus_help = "Segmented or partly labelled text."
    needs_corpus = False

    base: Any = inputs(f"Adapt this model ({MODEL_CHOICES}), not start afresh.", kind=str)
    weighted: Any = options.weighted_option()
    dictionaries: Any = options.dictionaries_option()
    variants: Any = options.variants_option()
    classifier: str = setting("svm", "The linear model.", choices=("svm", "logistic"))
    c: float | None = options.penalty_option(None)
    prune: float = setting(DEFAULT_PRUNE, "Drop n-grams whose weights are all smaller than this.")
    seed: int = options.seed_option()

    def __post_init__(self) -> None:
        if self.base and self.variants:
            raise InputError("variants cannot be added to a base model; it keeps its own")

    def unused(self) -> dict[str, str]:
        names = ("classifier", "prune") if self.base else ()
        return dict.fromkeys(names, "when adapting a base model")
