"""Builds a lexicon, and a tagger whose weights are still to be fitted."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.fields import FIELDS
from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.stages.lexicon.packing import Packer
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.tagger import choices
from spacy_ws.stages.tagger._tagger import MOST_OPEN
from spacy_ws.stages.tagger.listings import Draft, Listings, draft_words
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.tagger.tagged import Label, Tagged
from spacy_ws.stages.tagger.templates import template_table
from spacy_ws.storage.trie import Trie, trie_tables
from spacy_ws.support.progress import progress
from spacy_ws.text.languages import language_record

WEIGHTS_PER_WORD = 32  # of the corpus
FEWEST_WEIGHTS, MOST_WEIGHTS = 1 << 12, 1 << 22


class Annotation(NamedTuple):
    tagger: TaggerSection
    lexicon: LexiconSection


def build(
    old: Annotation | None,
    corpus: Tagged,
    lists: Sequence[WordList],
    compounds: Sequence[Label],
    language: str | None,
) -> tuple[Annotation, dict[Label, int]]:
    """Also returns, for each label of the corpus, a bit for each entry that fits it."""
    seen = list(zip(corpus.labels, corpus.counts().tolist(), strict=True))
    old_names = old.lexicon.tag_names if old else [""]
    with progress("Merging the words"):
        drafts = draft_words(seen, lists, {*old_names[1:], *corpus.tags}, language)
    listed = [label for draft in drafts.values() for label, _ in draft.listed]
    new_names = sorted({label.tag for label in (*corpus.labels, *listed, *compounds)})
    names = list(dict.fromkeys([*old_names, *new_names]))
    tags = {name: number for number, name in enumerate(names)}

    tagger = old.tagger if old else _blank_tagger(corpus, tags)
    usual_pos, pos_choices = choices.parts_of_speech(
        seen, names, old.lexicon.pos if old else [], tagger.pos_choices
    )
    with progress("Building the lexicon", len(drafts)) as advance:
        packer = Packer(old.lexicon if old else None)
        listings = Listings(packer, tags)
        right_entries = _add_words(listings, drafts, tagger, advance)
        lexicon = packer.pack(LexiconSection, names, usual_pos)
    if compounds:
        # However few, as the pronouns are, they may be the commonest in text.
        compound_tags = choices.common_tags(Counter(tags[label.tag] for label in compounds), 0)
        tagger = tagger.replace(compound_tags=np.array(compound_tags, np.uint16))
    needs_context = tagger.norms_need_context or listings.norms_need_context
    irregular = () if needs_context else {*Trie(tagger.irregular, 2).items(), *listings.irregular}
    tagger = tagger.replace(
        pos_choices=pos_choices,
        fields=_fields(tagger.fields, [*corpus.labels, *listed], language),
        norms_need_context=needs_context,
        irregular=trie_tables(dict.fromkeys(irregular, 1)),
    )
    return Annotation(tagger, lexicon), right_entries


def _blank_tagger(corpus: Tagged, tags: Mapping[str, int]) -> TaggerSection:
    size = min(max(WEIGHTS_PER_WORD * len(corpus.tokens), FEWEST_WEIGHTS), MOST_WEIGHTS)
    return TaggerSection(
        weights=np.zeros(1 << (size - 1).bit_length(), np.int8),
        templates=template_table(),
        open_tags=choices.open_tags(corpus.labels, tags),
        compound_tags=np.zeros(MOST_OPEN, np.uint16),
        pos_choices=np.zeros(0, np.uint32),
        irregular=trie_tables({}),
        fields=["tag"],
        tags_coarse_words=False,
        norms_need_context=False,
    )


def _add_words(
    listings: Listings,
    drafts: Mapping[str, Draft],
    tagger: TaggerSection,
    advance: Callable[[float], None],
) -> dict[Label, int]:
    open_tags = list(map(set, np.reshape(tagger.open_tags, (-1, MOST_OPEN)).tolist()))
    right_entries = {}
    for key, draft in drafts.items():
        analyses = listings.add(key, draft, open_tags[choices.main_kind(key)] if draft.seen else ())
        for label, _ in draft.seen:
            fitting = (rank for rank, one in enumerate(analyses) if listings.fits(label, one))
            right_entries[label] = sum(1 << rank for rank in fitting) if any(label[1:]) else 0
        advance(1)
    return right_entries


def _fields(old: Iterable[str], labels: Sequence[Label], language: str | None) -> list[str]:
    found = {name for name in FIELDS if any(getattr(label, name) for label in labels)} | set(old)
    if found & {"lemma", "norm"} or language_record(language).is_uninflected:
        found |= {"lemma", "norm"}
    return [name for name in FIELDS if name in found]
