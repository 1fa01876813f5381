"""Lines up gold and predicted words as spans over the same characters."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError

Span = tuple[int, int]


class Pair(NamedTuple):
    """One gold sentence. Offsets count its characters without whitespace."""

    text: str
    gold: list[Span]
    predicted: list[Span]  # one that runs over the sentence's edge matches nothing
    tags: tuple[str, ...] | None

    @property
    def correct(self) -> set[Span]:
        return set(self.gold).intersection(self.predicted)

    def differences(self) -> list[tuple[list[Span], list[Span]]]:
        """The gold and predicted words of each stretch between boundaries that both have."""
        correct = self.correct
        shared = sorted({start for start, _ in self.gold} & {start for start, _ in self.predicted})
        stretches: dict[int, tuple[list[Span], list[Span]]] = {}
        for side, spans in enumerate((self.gold, self.predicted)):
            for span in (span for span in spans if span not in correct):
                stretches.setdefault(bisect_right(shared, span[0]), ([], []))[side].append(span)
        return list(stretches.values())


def _squeeze(sentence: Sentence) -> list[str]:
    """A zero-width space goes too, since it may stay with either word, or with neither."""
    return ["".join(word.replace("\u200b", "").split()) for word in sentence.words]


def align(gold: Sequence[Sentence], predicted: Sequence[Sentence]) -> list[Pair]:
    """Line breaks may differ between the two; the characters may not."""
    gold_words, predicted_words = list(map(_squeeze, gold)), list(map(_squeeze, predicted))
    gold_texts, predicted_texts = (
        list(map("".join, gold_words)),
        list(map("".join, predicted_words)),
    )
    _require_same_text(gold, gold_texts, predicted, predicted_texts)

    edges = [0, *accumulate(len(word) for words in predicted_words for word in words)]
    pairs, offset, next_word = [], 0, 0
    for sentence, words, text in zip(gold, gold_words, gold_texts, strict=True):
        ends = list(accumulate(map(len, words)))
        last_word = bisect_right(edges, offset + len(text) - 1)
        spans = [(edges[k] - offset, edges[k + 1] - offset) for k in range(next_word, last_word)]
        pairs.append(Pair(text, list(zip([0, *ends], ends, strict=False)), spans, sentence.tags))
        offset, next_word = offset + len(text), last_word
    return pairs


def _require_same_text(
    gold: Sequence[Sentence],
    gold_texts: list[str],
    predicted: Sequence[Sentence],
    predicted_texts: list[str],
) -> None:
    whole = ["".join(gold_texts), "".join(predicted_texts)]
    if whole[0] != whole[1]:
        differences = (at for at, (a, b) in enumerate(zip(*whole, strict=False)) if a != b)
        at = next(differences, min(map(len, whole)))
        raise InputError(
            f"the texts differ: gold {_describe(gold, gold_texts, at)}, "
            f"but predicted {_describe(predicted, predicted_texts, at)}"
        )


def _describe(sentences: Sequence[Sentence], texts: list[str], at: int) -> str:
    for sentence, text in zip(sentences, texts, strict=True):
        if at < len(text):
            return f"({sentence.place}) has {text[max(0, at - 5) : at + 8]!r}"
        at -= len(text)
    return f"ends after {sentences[-1].place}" if sentences else "is empty"
