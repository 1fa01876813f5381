"""What a model makes of a text, gap by gap."""

from itertools import pairwise

import numpy as np

from spacy_ws.engine.segmenter import engine_of
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.stages.grouping.grain import in_grain, is_coarse
from spacy_ws.text.characters import CUT, FREE, SCORE_SCALE
from spacy_ws.text.units import Units, spell

FIRMEST = 4.0  # margin
GROUPED = -0.5  # the margin of a cut that the grouping joins
_CONTEXT = 14  # units


class Survey:
    """Its arrays have an item for the gap before each unit, and one for the end.

    units      图    书    馆    很
    is_fine  1     0     1     1     1
    is_cut   1     0     0     1     1
    margin   4   -1.9  -0.5   2.2    4
    """

    def __init__(self, model: PointwiseSegmenter, text: str) -> None:
        engine = engine_of(model)
        self.model, self.text, self.is_coarse = model, text, is_coarse(model)
        self.units = Units.of(engine.units(text))
        self.keys = spell(self.units.code)  # the text as the model sees it
        self.is_cut = self.is_fine = cuts_of(model, text)
        if self.is_coarse:
            self.is_fine = cuts_of(in_grain(model, False), text)
        scores = np.frombuffer(engine.scores(text), np.int16)
        margin = (np.append(scores, np.int16(0)) / np.float32(SCORE_SCALE)).clip(-FIRMEST, FIRMEST)
        is_overruled = (self.units.gap != FREE) | ((margin > 0) != self.is_fine)
        margin[is_overruled] = np.where(self.is_fine[is_overruled], FIRMEST, -FIRMEST)
        margin[self.is_fine & ~self.is_cut] = GROUPED
        self.margin = margin

    def written(self, start: int, end: int) -> str:
        """Those units as they stand in the text."""
        return self.text[self.units.start[start] : self.units.start[end]]

    def fine_words(self, start: int, end: int) -> list[str]:
        inner = (at for at in range(start + 1, end) if self.is_fine[at])
        return [self.keys[first:last] for first, last in pairwise([start, *inner, end])]

    def context(self, start: int, end: int) -> tuple[str, str, str]:
        """Those units, with a little of their line on each side."""
        first, last = max(start - _CONTEXT, 0), min(end + _CONTEXT, len(self.keys))
        while not self.is_cut[first] and first < start:
            first += 1
        while not self.is_cut[last] and last > end:
            last -= 1
        before, after = self.written(first, start), self.written(end, last)
        return before.rpartition("\n")[2], self.written(start, end), after.partition("\n")[0]

    def example(self, start: int, end: int) -> str:
        return "".join(self.context(start, end))


def cuts_of(model: PointwiseSegmenter, text: str) -> np.ndarray:
    is_cut: np.ndarray = Units.of(engine_of(model).units(text, decided=True)).gap == CUT
    return is_cut
