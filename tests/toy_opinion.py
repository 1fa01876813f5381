"""A second opinion with random weights, which changes many of a toy model's gaps."""

import numpy as np

from spacy_ws.engine.segmenter import model_of, with_sections
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.stages.opinion._context import SCORE_BANDS
from spacy_ws.stages.opinion._opinion import EMBEDDING, FIRST_LAYER, SECOND_LAYER, SLOTS, TRAITS
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.storage.trie import trie_tables
from tests import toy

KINDS = 20


def with_opinion(segmenter, seed=0, doubt=700):
    rng = np.random.default_rng(seed)

    def random(kind, most, *shape):
        return rng.integers(-most, most + 1, shape).astype(kind)

    keys = [" ", "と", "を", *toy.NOUNS[:8]]
    trie = trie_tables({key: row for row, key in enumerate(keys, 1)})
    class_count = len(model_of(segmenter).get(PointwiseSection).costs)
    section = OpinionSection(
        trie=trie,
        characters=random(np.int8, 127, int(trie.ids.max()) + 1, EMBEDDING),
        words=random(np.int8, 127, len(keys) + 1, EMBEDDING),
        bands=random(np.int8, 127, SCORE_BANDS, EMBEDDING),
        kinds=random(np.int8, 127, KINDS, EMBEDDING),
        traits=rng.integers(KINDS, size=(class_count, TRAITS)).astype(np.uint16),
        projections=random(np.int16, 3000, SLOTS, FIRST_LAYER, EMBEDDING),
        first_bias=random(np.int8, 127, FIRST_LAYER),
        second=random(np.int8, 127, SECOND_LAYER, FIRST_LAYER),
        second_bias=random(np.int16, 500, SECOND_LAYER),
        output=np.append(random(np.int16, 1500, SECOND_LAYER), [4000, 20]).astype(np.int16),
        taught=trie_tables({}),
        doubt=doubt,
        is_on=False,
    )
    return with_sections(segmenter, section)
