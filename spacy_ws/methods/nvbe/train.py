"""Learns words from raw text."""

import numpy as np

from spacy_ws.core._engine import Engine
from spacy_ws.core.counting import spellings
from spacy_ws.core.errors import InputError
from spacy_ws.core.progress import stage
from spacy_ws.core.trie import trie_tables
from spacy_ws.core.units import Units
from spacy_ws.methods.nvbe._kernel import AutonomyKernel, Preprocessor
from spacy_ws.methods.nvbe.candidates import Candidates
from spacy_ws.methods.nvbe.entropy import variations
from spacy_ws.methods.nvbe.refinement import ROUNDS, refine_costs
from spacy_ws.methods.training_data import Learned, TrainingData

LONGEST_ALLOWED = 24


def train(
    data: TrainingData,
    *,
    max_length: int = 4,
    setting: int = 4,
    numerals: bool = True,
    refine: bool = True,
    baseline: bool = False,
) -> Learned:
    if setting not in (3, 4):
        raise InputError(f"setting must be 3 or 4, not {setting!r}")
    if not 2 <= max_length <= LONGEST_ALLOWED:
        raise InputError(f"max_length must be from 2 to {LONGEST_ALLOWED}, not {max_length}")
    text, preprocessor = "\n".join(data.raw()), Preprocessor(setting, numerals)
    with stage("Measuring branching entropy"):
        units = Units.seen_by(Engine(preprocessor, data.rules, None), text)
        if baseline:
            return Learned({}, trie_tables("words", _rises(units, max_length)))
        candidates = Candidates(units, max_length, min_count=2 if refine else 1)
    if not refine:
        return Learned({}, candidates.tables(-candidates.autonomy * candidates.size))

    def decode(costs: np.ndarray) -> np.ndarray:
        engine = Engine(AutonomyKernel(candidates.tables(costs), preprocessor), data.rules, None)
        return _decided_gaps(engine, text)

    typical = 2 if data.language else max(2, max_length // 2)
    with stage("Refining the vocabulary", ROUNDS) as advance:
        return Learned({}, candidates.tables(refine_costs(candidates, typical, decode, advance)))


def _decided_gaps(engine: Engine, text: str) -> np.ndarray:
    """A piece at a time, to keep the lattice small. Pieces end after a line end."""
    gaps, start = [], 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        gaps.append(Units.seen_by(engine, text[start:end], decided=True).gap)
        start = end
    return np.concatenate([gaps[0][:1], *(gap[1:] for gap in gaps)])


def _rises(units: Units, longest: int) -> dict[str, int]:
    """Bit 1 for each n-gram whose right entropy rises, and bit 2 for its left."""
    directions: dict[str, int] = {}
    for level, right, left, _ in variations(units, longest):
        bits = (right > 0) + 2 * (left > 0)
        words = spellings(units.code, level.first[bits > 0], level.size)
        directions.update(zip(words, bits[bits > 0].tolist(), strict=True))
    return directions
