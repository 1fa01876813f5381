"""The language-model segmenter."""

import random
from collections.abc import Mapping, Sequence
from typing import Any

from spacy_ws.engine.plan import Kernel
from spacy_ws.engine.segmenter import engine_of
from spacy_ws.engine.word_costs import Alternatives, WordCosts
from spacy_ws.methods.lm.section import BigramSection
from spacy_ws.staged import StagedSegmenter
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section
from spacy_ws.support.errors import InputError


class LMSegmenter(StagedSegmenter):
    __slots__ = ()

    @classmethod
    def _section_kinds(cls, options: Mapping[str, Any]) -> Sequence[type[Section]]:
        return [WordCosts if options["order"] == 1 else BigramSection]

    @classmethod
    def _open_kernel(cls, model: Model) -> Kernel:
        return (model.find(WordCosts) or model.get(BigramSection)).open()

    def nbest(self, text: str, n: int = 5) -> list[tuple[list[str], float]]:
        _check_count(n)
        return [(words, -cost) for words, cost in Alternatives(engine_of(self), text).best(n)]

    def sample(
        self, text: str, n: int = 1, *, alpha: float = 1.0, seed: int | None = None
    ) -> list[list[str]]:
        _check_count(n)
        if not 0 <= alpha < float("inf"):
            raise InputError(f"alpha must be a number >= 0, not {alpha}")
        return Alternatives(engine_of(self), text).sample(n, alpha, random.Random(seed).random)


def _check_count(n: int) -> None:
    if n < 1:
        raise InputError(f"n must be at least 1, not {n}")
