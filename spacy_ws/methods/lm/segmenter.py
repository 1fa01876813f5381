"""The language-model segmenter."""

import random

from spacy_ws.core._alternatives import Alternatives
from spacy_ws.core._decoder import PathKernel, WordCostKernel
from spacy_ws.core.errors import InputError
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.lm._bigram import BigramKernel


class LMSegmenter(Segmenter):
    __slots__ = ("_kernel",)

    def _make_kernel(self) -> PathKernel:
        self._kernel: WordCostKernel | BigramKernel
        tables = self._model.tables
        if self._model.options["order"] == 1:
            self._kernel = WordCostKernel(tables)
        else:
            self._kernel = BigramKernel(tables, self._model.parameters["longest_unknown"])
        return self._kernel

    def _has_word(self, key: str) -> bool:
        return bool(self._kernel.trie.get(key))

    def nbest(self, text: str, n: int = 5) -> list[tuple[list[str], float]]:
        """Up to `n` segmentations, best first, each with its natural log probability."""
        _check_count(n)
        return [(words, -cost) for words, cost in Alternatives(self._engine, text).best(n)]

    def sample(
        self, text: str, n: int = 1, *, alpha: float = 1.0, seed: int | None = None
    ) -> list[list[str]]:
        """Draw `n` segmentations in proportion to their probability to the power `alpha`."""
        _check_count(n)
        if not 0 <= alpha < float("inf"):
            raise InputError(f"alpha must be a number >= 0, not {alpha}")
        return Alternatives(self._engine, text).sample(n, alpha, random.Random(seed).random)


def _check_count(n: int) -> None:
    if n < 1:
        raise InputError(f"n must be at least 1, not {n}")
