"""The recipe for `my`. Its teacher is a unigram model of myWord's counts."""

import math
from collections import defaultdict

import spacy_ws
from model_build.generated import generate
from model_build.recipe import Folders, Material, Recipe, Teacher, sentences
from model_build.taught import WordLists, narrowed, some_unspaced, taught, word_lists
from spacy_ws.text.characters import fold

TEACHER = "unigram"
TALPCO_WEIGHT = 1
LEAST_NATS = 3  # by which a compound is commoner than chance


def _without_phrases(lists: WordLists) -> dict[str, float]:
    """myWord's counts, without the loose compounds that no dictionary has."""
    counts: dict[str, float] = defaultdict(float)
    for word, count, *_ in lists["myword"]:
        counts[fold(word)] += count or 0
    total = sum(counts.values())
    known = {fold(entry.word) for name in ("icu", "wiktionary") for entry in lists[name]}

    def is_bound(word: str) -> bool:
        pairs = (counts.get(word[:at], 0) * counts.get(word[at:], 0) for at in range(len(word)))
        return counts[word] * total > math.exp(LEAST_NATS) * max(pairs)

    return {word: count for word, count in counts.items() if word in known or is_bound(word)}


def _teachers(folders: Folders) -> dict[str, Teacher]:
    counts = _without_phrases(word_lists(folders))
    return {TEACHER: spacy_ws.train("lm", counts=[counts], order=1, language="my").segment}


def _fine(folders: Folders) -> Material:
    lists = word_lists(folders)
    raw = taught(folders, TEACHER, lists)
    return Material(
        corpora={
            "talpco-train": (TALPCO_WEIGHT, sentences(folders.data / "my/talpco-train.txt.xz")),
            "raw-model-labelled": (1, some_unspaced(raw)),
            "generated-examples": (1, generate(raw, 2000)),
        },
        word_lists=narrowed(lists, _without_phrases(lists)),
        options={"c": 0.02, "prune": 0.02},
    )


RECIPE = Recipe(_teachers, _fine)
