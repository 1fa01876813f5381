"""The options for training a tagger."""

from dataclasses import dataclass
from typing import Any

from spacy_ws.text.languages import MODEL_CHOICES
from spacy_ws.training import options
from spacy_ws.training.options import Options, inputs, setting


@dataclass(frozen=True, kw_only=True)
class TaggerOptions(Options):
    """Give a model's words tags, lemmas and readings, as a corpus has them."""

    registry_name = "spacy_ws.Tagger.v1"
    corpus_help = "Tagged text: CoNLL-U, word/TAG, KyTea or MeCab's output."
    needs_corpus = False

    base: Any = inputs(
        f"The model that cuts the words ({MODEL_CHOICES}). [default: one from the corpus]", kind=str
    )
    weighted: Any = options.weighted_option()
    dictionaries: Any = options.dictionaries_option()
    compounds: Any = inputs("A list of coarse words with their tags. Repeatable.")
    adapt: bool = setting(True, "Go on from the base's tagger, if that has the corpus's tags.")
    epochs: int = setting(10, "Passes over the corpus.", least=1)
    seed: int = options.seed_option()
