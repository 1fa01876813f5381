"""A teacher made of word lists and raw text, as no labelled Lao may ship."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import spacy_ws
from model_build.taught import WordLists
from spacy_ws.text.characters import fold

COUNT_OF_A_LISTING = 20
# A compound stays whole if two lists have it, or if it is shorter than this and MOPT has it.
LONG_COMPOUND = 9
REPEAT = "ໆ"
_is_lao = re.compile("[ກ-ໍໜ-ໟ]+").fullmatch
_is_consonant = re.compile("[ກ-ຮໜ-ໟ][່-໌]?").fullmatch


class LaoTeacher:
    """It cuts by a unigram model, and then joins the letters that are no word."""

    def __init__(self, lists: WordLists, texts: Sequence[str]) -> None:
        self._listings = without_phrases(lists)
        counts: Counter[str] = Counter()
        for _ in range(2):
            known = {key: counts[key] + COUNT_OF_A_LISTING * n for key, n in self._listings.items()}
            self._cut = spacy_ws.train("lm", counts=[known], order=1, language="lo").segment
            counts = Counter(fold(word) for text in texts for word in self._cut(text))

    def __call__(self, text: str) -> list[str]:
        return [word for run in text.split() for word in self._joined(self._cut(run))]

    def _joined(self, pieces: list[str]) -> list[str]:
        words = pieces[:1]
        for before, piece in pairwise(pieces):
            left, right = fold(before), fold(piece)
            is_unlisted = left not in self._listings and right not in self._listings
            is_rest = is_unlisted or right == REPEAT or _is_consonant(right)
            if _is_lao(left) and _is_lao(right) and left != REPEAT and is_rest:
                words[-1] += piece
            else:
                words.append(piece)
        return words


def without_phrases(lists: WordLists) -> dict[str, int]:
    """How many lists have each word."""
    keys = {name: {fold(entry.word) for entry in words} for name, words in lists.items()}
    listings = Counter(key for own in keys.values() for key in own if key[1:] and _is_lao(key))

    def is_phrase(key: str) -> bool:
        if listings[key] > 1 or (key in keys["mopt"] and len(key) < LONG_COMPOUND):
            return False
        return any(key[:at] in listings and key[at:] in listings for at in range(len(key)))

    return {key: count for key, count in listings.items() if not is_phrase(key)}
