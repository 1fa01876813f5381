"""Learns words from raw text."""

import numpy as np

from spacy_ws.engine.plan import Engine, bare_engine
from spacy_ws.methods.nvbe._kernel import RISES_LEFT, RISES_RIGHT, AutonomyKernel, Preprocessor
from spacy_ws.methods.nvbe.entropy import variations
from spacy_ws.methods.nvbe.options import NVBEOptions
from spacy_ws.methods.nvbe.pool import NgramPool
from spacy_ws.methods.nvbe.refinement import ROUNDS, refine_costs
from spacy_ws.methods.nvbe.section import RisesSection
from spacy_ws.storage.section import Section
from spacy_ws.storage.trie import trie_tables
from spacy_ws.support.progress import progress
from spacy_ws.text.languages import language_record
from spacy_ws.text.units import Units
from spacy_ws.training.counting import spellings
from spacy_ws.training.data import TrainingData


def train(data: TrainingData, options: NVBEOptions) -> list[Section]:
    text, longest = "\n".join(data.raw()), options.max_length
    data.rules = data.rules and not options.paper
    refines = options.refine and not options.paper
    preprocessor = Preprocessor(options.setting, options.numerals and not options.paper)
    with progress("Measuring branching entropy"):
        units = Units.of(bare_engine(preprocessor, data.rules).units(text))
        if options.baseline:
            return [RisesSection(trie=trie_tables(_rises(units, longest)))]
        pool = NgramPool(units, longest, 2 if refines else 1, options.paper)
    if not refines:
        return [pool.section(-pool.autonomy * pool.size)]

    def decode(costs: np.ndarray) -> np.ndarray:
        kernel = AutonomyKernel(pool.section(costs), preprocessor)
        return _decided_gaps(bare_engine(kernel, data.rules), text)

    typical = language_record(data.language).typical_word_size or max(2, longest // 2)
    with progress("Refining the vocabulary", ROUNDS) as advance:
        return [pool.section(refine_costs(pool, typical, decode, advance))]


def _decided_gaps(engine: Engine, text: str) -> np.ndarray:
    """A piece at a time, to keep the lattice small. Pieces end after a line end."""
    gaps, start = [], 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        gaps.append(Units.of(engine.units(text[start:end], decided=True)).gap)
        start = end
    return np.concatenate([gaps[0][:1], *(gap[1:] for gap in gaps)])


def _rises(units: Units, longest: int) -> dict[str, int]:
    """Each n-gram whose entropy rises, with the sides where it does."""
    directions: dict[str, int] = {}
    for level, right, left, _ in variations(units, longest):
        bits = RISES_RIGHT * (right > 0) + RISES_LEFT * (left > 0)
        words = spellings(units.code, level.first[bits > 0], level.size)
        directions.update(zip(words, bits[bits > 0].tolist(), strict=True))
    return directions
