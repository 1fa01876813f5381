"""The options of the lattice method."""

from dataclasses import dataclass
from typing import Any

from spacy_ws.support.errors import InputError
from spacy_ws.training import options
from spacy_ws.training.options import Options, inputs, setting


@dataclass(frozen=True, kw_only=True)
class LatticeOptions(Options):
    """A model of whole words and their tags, from segmented text. The most accurate method."""

    registry_name = "spacy_ws.Lattice.v1"

    dictionaries: Any = options.dictionaries_option()
    variants: Any = options.variants_option()
    source_counts: Any = inputs("words<TAB>count lines in the corpus's language.")
    transliterations: Any = inputs("word<TAB>English lines, for LM projection.")
    english_counts: Any = inputs("words<TAB>count lines in English. Repeatable.")
    tags: bool = setting(True, "Learn the corpus's tags, if it has any.")
    epochs: int = setting(8, "Passes over the corpus.", least=1)
    seed: int = options.seed_option()

    def __post_init__(self) -> None:
        if bool(self.transliterations) != bool(self.english_counts):
            raise InputError("LM projection needs both --transliterations and --english-counts")
