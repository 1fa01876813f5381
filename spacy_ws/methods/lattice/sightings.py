"""What the corpus shows of each word, and which fold alone shows it.

While training decodes a sentence, whatever only its fold has seen is hidden, as it would be in
new text. For 山 tagged N in folds 1 and 2, and V in fold 2:

    only_fold   SEVERAL             so the word is never hidden
    tags        N: SEVERAL, V: 2    so fold 2 does not know that it can be V
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from spacy_ws.text.characters import KIND_COUNT
from spacy_ws.training.labelled import Labelled
from spacy_ws.training.vocabulary import corpus_words

SEVERAL = -1  # in place of a fold

TagFolds = dict[int, int]  # for each tag of a word, the only fold that has it


class Sighting(NamedTuple):
    only_fold: int
    tags: TagFolds
    tagged_count: int
    shape: int  # its first and last kind of character, as the kernel numbers unknown words


def sight_words(
    corpus: Labelled, gold_tag: np.ndarray, aliases: Mapping[int, int]
) -> dict[str, Sighting]:
    """`gold_tag` has a tag's number, or 0, at each unit where a word starts."""
    index: dict[str, int] = {}
    tokens, starts = corpus_words(corpus, aliases, index)
    only_fold: dict[int, int] = {}
    tag_folds: list[TagFolds] = [{} for _ in index]
    distinct = np.unique(np.stack([tokens, gold_tag[starts], corpus.folds()[starts]]), axis=1)
    for word, tag, fold in distinct.T.tolist():
        only_fold[word] = fold if only_fold.get(word, fold) == fold else SEVERAL
        if tag:
            tag_folds[word][tag] = SEVERAL if tag in tag_folds[word] else fold

    counts = np.bincount(tokens[gold_tag[starts] > 0], minlength=len(index)).tolist()
    first_starts = starts[np.unique(tokens, return_index=True)[1]]
    first_ends = first_starts + np.fromiter(map(len, index), np.int64, len(index))
    kinds = corpus.units.kind.astype(int)
    shapes = (kinds[first_starts] * KIND_COUNT + kinds[first_ends - 1]).tolist()
    return {
        word: Sighting(only_fold[k], tag_folds[k], counts[k], shapes[k])
        for word, k in index.items()
    }
