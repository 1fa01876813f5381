"""Keeps the second opinion from undoing what a user taught the kernel."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, engine_of, model_of, with_sections
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.grouping.weights import grouping_aliases
from spacy_ws.stages.opinion._opinion import ITS_EDGES_TOO, ITS_INSIDE
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.storage.trie import Trie, trie_tables
from spacy_ws.text.characters import CUT
from spacy_ws.text.units import Units, spell
from spacy_ws.training.labelled import label_corpus
from spacy_ws.training.vocabulary import fold_words


def with_taught(
    base: Segmenter, adapted: Segmenter, terms: Iterable[str], fixes: Sequence[Sentence]
) -> OpinionSection:
    """The second opinion of `adapted`, which learned `terms` and `fixes` on top of `base`."""
    section, aliases = model_of(adapted).get(OpinionSection), grouping_aliases()
    earlier = Trie(section.taught, ITS_EDGES_TOO + 1).items()
    pairs = _missed_pairs([_fine(base, False), _fine(adapted, True)], fixes) if fixes else ()
    taught = dict.fromkeys((pair.translate(aliases) for pair in pairs), ITS_INSIDE)
    taught |= {key.translate(aliases): value for key, value in earlier.items()}
    taught |= dict.fromkeys(filter(None, fold_words(list(terms), aliases)), ITS_EDGES_TOO)
    return section.replace(taught=trie_tables(taught, aliases))


def _fine(segmenter: Segmenter, is_precise: bool) -> Segmenter:
    section = model_of(segmenter).get(OpinionSection).replace(is_on=is_precise)
    return with_sections(in_grain(segmenter, False), section)


def _missed_pairs(segmenters: Iterable[Segmenter], fixes: Sequence[Sentence]) -> Iterator[str]:
    """The two characters around each labelled gap that any of them gets wrong."""
    corpus = label_corpus(fixes, rules=False)
    keys = spell(corpus.units.code)
    for segmenter in segmenters:
        is_cut = Units.of(engine_of(segmenter).units(corpus.text, decided=True)).gap == CUT
        for at in np.flatnonzero(corpus.is_open & (is_cut != corpus.is_cut)).tolist():
            yield keys[at - 1 : at + 1]
