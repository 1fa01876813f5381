"""Examples in which a common word lies across the gap between two others, as 和尚 in 和|尚未.

Real text has few of each. So a model of words and their parts of speech, counted in the teacher's
labels, says which such pairs are likely, and each is set between words that it really stood beside.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from model_build.recipe import rows
from model_build.zh.people import Slot, as_sentence
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.spelling import key_of

LEAST_COUNT = 10  # of a word
LEAST_LEAD = 3  # how many times as likely as any other reading a pair must be
_is_short_han = re.compile("[一-鿿]{1,3}").fullmatch


class WordModel:
    """Each word depends on its part of speech, and that on the one before."""

    def __init__(self, corpus: Iterable[Sentence]) -> None:
        tagged, steps = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
        self.before, self.after = defaultdict(list), defaultdict(list)  # each word's neighbours
        for sentence in corpus:
            words = [key_of(word, "zh") for word in sentence.words]
            tagged.update(zip(words, sentence.pos or (), strict=True))
            steps.update(pairwise(sentence.pos or ()))
            for first, second in pairwise(words):
                self.after[first].append(second)
                self.before[second].append(first)
        counts = Counter[str]()
        for (word, _), count in tagged.items():
            counts[word] += count
        self.words = [w for w, n in counts.most_common() if n >= LEAST_COUNT and _is_short_han(w)]
        self.row_of = {word: row for row, word in enumerate(self.words)}
        tags = sorted({tag for _, tag in tagged})
        self.counts = np.array([[tagged[word, tag] for tag in tags] for word in self.words], float)
        following = np.array([[steps[one, other] for other in tags] for one in tags], float)
        # The chance of a tag after another, over the count of that tag.
        self.step = following / following.sum(1, keepdims=True).clip(1) / following.sum(0).clip(1)

    def expected(self, words: Sequence[str]) -> float:
        """How often the corpus would have these in a row."""
        if not all(word in self.row_of for word in words):
            return 0
        by_tag = self.counts[self.row_of[words[0]]]
        for word in words[1:]:
            by_tag = by_tag @ self.step * self.counts[self.row_of[word]]
        return float(by_tag.sum())


def overlaps(corpus: Iterable[Sentence], count: int) -> Iterator[Sentence]:
    """Only the gaps in and around the pair are labelled."""
    model, rng = WordModel(corpus), random.Random(0)
    for expected, first, second in _likeliest_pairs(model, count):
        rivals = (one for one in _readings(first + second) if one != [first, second])
        if expected > LEAST_LEAD * max(map(model.expected, rivals)):
            before = rng.choice(model.before[first] or [""])
            after = rng.choice(model.after[second] or [""])
            yield as_sentence(Slot(before, after), [first, second])


def own_overlaps() -> Iterator[Sentence]:
    for (line,) in rows(Path(__file__).with_name("overlaps.txt")):
        before, words, after = re.split(r"[][]", line)
        yield as_sentence(Slot(before, after), words.split())


def _likeliest_pairs(model: WordModel, count: int) -> list[tuple[float, str, str]]:
    """Those that are most often expected, by how common the word across them is."""
    ending, starting = defaultdict(list), defaultdict(list)
    for row, word in enumerate(model.words):
        ending[word[-1]].append(row)
        starting[word[0]].append(row)
    parts = []
    for across in (word for word in model.words if len(word) == 2):
        firsts, seconds = (np.array(own, int) for own in (ending[across[0]], starting[across[1]]))
        expected = model.counts[firsts] @ model.step @ model.counts[seconds].T
        worth = expected * model.expected([across])
        columns = (worth, expected, *np.meshgrid(firsts, seconds, indexing="ij"))
        parts.append(np.stack(columns, axis=-1).reshape(-1, len(columns)))
    pairs = np.concatenate(parts)
    best = pairs[np.argsort(-pairs[:, 0], kind="stable")[:count]].tolist()
    return [(n, model.words[int(first)], model.words[int(second)]) for _, n, first, second in best]


def _readings(text: str) -> Iterator[list[str]]:
    """Each way to cut it into one, two or three words."""
    yield [text]
    for at in range(1, len(text)):
        yield [text[:at], text[at:]]
        yield from ([text[:at], text[at:end], text[end:]] for end in range(at + 1, len(text)))
