"""The recipe for the second opinion of `zh-precise`."""

import re
from collections.abc import Hashable

import numpy as np

from model_build.opinion.examples import examples_of
from model_build.opinion.packing import packed
from model_build.recipe import Folders, plan_of
from model_build.zh.encoder import ENCODER
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.text.spelling import key_of
from spacy_ws.training.word_classes import WordClass

WIDEST_LOGIT = 2  # of the gaps that it looks at; 3 is slower, and no more right
_COSTS_IN_A_BAND = 3
_JIEBA_TAG = re.compile(r"list 2 [a-z]+")


def second_opinion(folders: Folders) -> OpinionSection:
    from model_build.opinion.network import fitted

    examples = examples_of(plan_of(folders, "fine"), "zh", traits_of)
    return packed(fitted(examples, character_vectors()), examples, WIDEST_LOGIT)


def traits_of(word_class: WordClass) -> list[Hashable]:
    """Which lists have the word, its part of speech, and how it is used. Each has few values."""
    labels = [label for label in word_class.labels if "rarity" not in label]
    tags = tuple(filter(_JIEBA_TAG.fullmatch, labels))
    use = tuple(label for label in labels if label.startswith("corpus"))
    lists = tuple(label for label in labels if label not in tags + use)
    return [
        (lists, word_class.length),
        (tags[:1], min(word_class.length, 3)),
        (use, word_class.cost // _COSTS_IN_A_BAND),
    ]


def character_vectors() -> dict[str, np.ndarray]:
    """The encoder's, for simplified characters."""
    from transformers import AutoModel, AutoTokenizer

    vectors = AutoModel.from_pretrained(ENCODER.name).get_input_embeddings().weight.detach().numpy()
    vocabulary = sorted(AutoTokenizer.from_pretrained(ENCODER.name).get_vocab().items())
    return {one: vectors[row] for one, row in vocabulary if one[0] == key_of(one, "zh")}
