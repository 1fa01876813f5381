"""The options of the language-model method."""

from dataclasses import dataclass
from typing import Any

from spacy_ws.training import options
from spacy_ws.training.options import Options, inputs, setting


@dataclass(frozen=True, kw_only=True)
class LMOptions(Options):
    """A word language model, from segmented text or counts. Gives n-best lists and samples."""

    registry_name = "spacy_ws.LM.v1"
    corpus_help = "Segmented text; optional with --counts."
    needs_corpus = False

    order: int = setting(2, "Unigrams or bigrams.", choices=(1, 2))
    counts: Any = inputs("Words with counts or probabilities. Repeatable.")
    dictionaries: Any = options.dictionaries_option()
    variants: Any = options.variants_option()
