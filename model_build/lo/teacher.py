"""A teacher made of word lists and raw text, as no labelled Lao may ship."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import spacy_ws
from model_build.loanwords import Spellings, with_foreign_words
from model_build.taught import WordLists
from spacy_ws.text.characters import fold

LOANWORDS = "loanwords"  # the name of their list
COUNT_OF_A_LISTING = 20
# A compound stays whole if two lists have it, or if it is shorter than this and MOPT has it.
LONG_COMPOUND = 9
FOREIGN_TOLL = 4.0  # nats
REPEAT = "ໆ"
# Pronouns, and words that point, ask, wish or give a degree. With any word, they make a phrase.
_LOOSE = fold("ຂ້ອຍ ເຈົ້າ ເຮົາ ເພິ່ນ ນີ້ ນັ້ນ ໃສ ຫຍັງ ມັກ ຢາກ ແລ້ວ ແດ່ ຫຼາຍ ຫລາຍ").split()
# Lao dictionaries list these with one more word, as in ບໍ່ແມ່ນ. With two more, they make a phrase.
_CLOSE = fold("ບໍ ບໍ່ ຈະ ຊິ ຕ້ອງ ແມ່ນ ຢູ່ ໃຜ ໃດ ມັນ").split()
GRAMMAR = frozenset(_LOOSE + _CLOSE)
_PLURAL = "ພວກ"
_is_lao = re.compile("[ກ-ໍໜ-ໟ]+").fullmatch
_is_consonant = re.compile("[ກ-ຮໜ-ໟ][່-໌]?").fullmatch


class LaoTeacher:
    """It cuts by a unigram model, and then joins foreign words, and letters that are no word."""

    def __init__(self, lists: WordLists, texts: Sequence[str], foreign: Spellings) -> None:
        self._listings, self._foreign = without_phrases(lists), foreign
        counts: Counter[str] = Counter()
        for _ in range(2):
            known = {key: counts[key] + COUNT_OF_A_LISTING * n for key, n in self._listings.items()}
            self._cut = spacy_ws.train("lm", counts=[known], order=1, language="lo").segment
            counts = Counter(fold(word) for text in texts for word in self._cut(text))
        self._counts, self._total = counts, counts.total()

    def __call__(self, text: str) -> list[str]:
        return [word for run in text.split() for word in self._words(run)]

    def _words(self, run: str) -> list[str]:
        pieces = self._joined(self._cut(run))
        costs = [self._cost(fold(piece)) for piece in pieces]
        return with_foreign_words(pieces, costs, self._foreign, FOREIGN_TOLL)

    def _cost(self, key: str) -> float | None:
        if not _is_lao(key) or key.endswith(REPEAT) or key in GRAMMAR:
            return None
        if key not in self._listings:
            return FOREIGN_TOLL + self._foreign.cost(key)
        return math.log(self._total / (self._counts[key] + 0.5))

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

    agreed = {key: count for key, count in listings.items() if count > 2 or key in GRAMMAR}
    cut = spacy_ws.train("lm", counts=[agreed], order=1, language="lo").segment

    def is_clause(words: list[str]) -> bool:
        marks = _LOOSE if len(words) == 2 else GRAMMAR
        is_words = len(words) > 1 and words[0] != _PLURAL and all(one in agreed for one in words)
        return is_words and any(one in marks for one in words)

    def is_phrase(key: str) -> bool:
        if key in keys[LOANWORDS]:
            return False
        if is_clause(cut(key)):
            return True
        if listings[key] > 1 or (key in keys["mopt"] and len(key) < LONG_COMPOUND):
            return False
        return any(key[:at] in listings and key[at:] in listings for at in range(len(key)))

    return {key: count for key, count in listings.items() if not is_phrase(key)}
