"""The options for training a grouping."""

from dataclasses import dataclass
from typing import Any

from spacy_ws.support.errors import InputError
from spacy_ws.text.languages import MODEL_CHOICES
from spacy_ws.training import options
from spacy_ws.training.options import Options, inputs, setting


@dataclass(frozen=True, kw_only=True)
class GroupingOptions(Options):
    """Join a model's words into longer ones, as a corpus or a word list has them."""

    registry_name = "spacy_ws.Grouping.v1"
    corpus_help = "Text that is segmented into the longer words."
    needs_corpus = False

    base: Any = inputs(f"The model whose words are joined ({MODEL_CHOICES}).", kind=str)
    weighted: Any = options.weighted_option()
    dictionaries: Any = options.dictionaries_option()
    c: float = options.penalty_option(0.05)
    prune: float = setting(0.1, "Drop the words whose own weights are all smaller than this.")
    seed: int = options.seed_option()

    def __post_init__(self) -> None:
        if not self.base:
            raise InputError(f"a grouping needs a base model: give {MODEL_CHOICES}")
