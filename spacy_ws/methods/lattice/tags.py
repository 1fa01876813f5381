"""Numbers a corpus's tags, and describes each at the paper's levels of detail."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from spacy_ws.files.corpora.sentence import PROPER_NOUN_TAG, Sentence
from spacy_ws.support.errors import InputError

MOST_TAGS = 2000
# Table 1's combinations of a tag's "-"-separated fields, counted from 0.
LEVELS = ((0,), (0, 1), (0, 1, 2), (0, 1, 4, 5), (0, 1, 5))


def collect_tags(sentences: Sequence[Sentence]) -> list[str]:
    """Commonest first, after "" for the edge of a text. Without tags, words get a second ""."""
    counts = Counter(tag for sentence in sentences for tag in sentence.tags or () if tag)
    if len(counts) > MOST_TAGS:
        raise InputError(
            f"the corpus has {len(counts):,} different tags, and {MOST_TAGS:,} is the most; "
            "if they are readings or lemmas, train with --no-tags"
        )
    return ["", *([tag for tag, _ in counts.most_common()] or [""])]


def tag_views(tags: list[str]) -> np.ndarray:
    """A row for each tag, with its number at each level of detail."""
    fields = [tag.split("-") for tag in tags[1:]]
    levels = [[tuple(f[k] for k in level if k < len(f)) for f in fields] for level in LEVELS]
    views = []
    for names in [*levels, list(map(tuple, fields))]:
        numbers: dict[tuple[str, ...], int] = {}
        view = [0, *(numbers.setdefault(name, len(numbers) + 1) for name in names)]
        if view not in views:  # flat tag sets have one level
            views.append(view)
    return np.array(views, np.uint16).T.copy()


def proper_noun_flags(tags: list[str]) -> np.ndarray:
    return np.array([bool(PROPER_NOUN_TAG.fullmatch(tag)) for tag in tags], np.uint8)
