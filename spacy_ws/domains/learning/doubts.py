"""Lists what the model may have wrong in a text: runs that should be one word, and words that
should not. Strings that differ only in their digits are one doubt."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_ws.domains.candidates import possible_cuts
from spacy_ws.domains.learning.chances import RAREST, Evidence
from spacy_ws.domains.learning.survey import FIRMEST, Survey
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.nvbe.entropy import is_word_character
from spacy_ws.outputs.terms.stop_words import FUNCTION_WORDS
from spacy_ws.stages.answers.building import with_any_number
from spacy_ws.stages.answers.section import NUMBER
from spacy_ws.text.characters import HIRAGANA, LETTER, NUMERAL
from spacy_ws.training.counting import ngram_levels

MOST_WORDS = 3  # in a run
MOST_OF_A_SIZE = 2500  # the commonest
LONGEST = 40  # units
_LEAST_COUNT = 2


class Doubt(NamedTuple):
    key: str  # with NUMBER for its digits
    is_whole: bool  # now
    starts: np.ndarray  # of its occurrences, in units
    ends: np.ndarray
    general_share: float  # of the words of general text that it is, as far as the model knows
    evidence: Evidence
    traits: tuple[str, ...]  # that it shares with the doubts whose answers may be alike

    @property
    def matter(self) -> str:
        return "cut" if self.is_whole else "join"


def find_doubts(survey: Survey) -> Iterator[Doubt]:
    cuts = np.flatnonzero(survey.is_cut)
    if len(cuts) < 2:
        return
    number_of: dict[str, int] = {}
    spelled = (survey.keys[start:end] for start, end in pairwise(cuts.tolist()))
    words = np.fromiter((number_of.setdefault(one, len(number_of)) for one in spelled), np.int64)
    general: dict[str, int] = {}
    words = np.array([general.setdefault(with_any_number(key), len(general)) for key in number_of])[
        words
    ]
    is_usable = np.logical_and.reduceat(is_word_character(survey.units), cuts[:-1])
    is_usable &= np.diff(cuts) <= LONGEST
    # The margin of the likeliest cut inside each word, and of the cut before it.
    inner = np.where(possible_cuts(survey.units) & ~survey.is_cut, survey.margin, -np.inf)
    inside, before = np.maximum.reduceat(inner[:-1], cuts[:-1]), survey.margin[cuts[:-1]]
    judge = _Judge(survey, list(general), np.bincount(words))

    for size, ids, counts, _ in ngram_levels(words, MOST_WORDS, is_usable):
        commonest = np.argsort(-counts, kind="stable")[:MOST_OF_A_SIZE]
        order = np.argsort(ids, kind="stable")
        firsts = np.searchsorted(ids[order], commonest)
        for first, count in zip(firsts.tolist(), counts[commonest].tolist(), strict=True):
            places = order[first : first + count]
            if count < _LEAST_COUNT or (size == 1 and inside[places[0]] == -np.inf):
                continue
            margins = (
                [inside[places]] if size == 1 else [before[places + k] for k in range(1, size)]
            )
            margin = float(np.max(margins, axis=0).clip(-FIRMEST).mean())
            pieces = words[places[0] : places[0] + size].tolist()
            yield judge.doubt(pieces, cuts[places], cuts[places + size], margin)


class _Judge:
    def __init__(self, survey: Survey, words: list[str], counts: np.ndarray) -> None:
        self._survey, self._words, self._counts = survey, words, counts
        self._word_count = int(counts.sum())
        self._rarity_of = engine_of(survey.model).kernel.word_rarity
        self._stop_words = set(
            FUNCTION_WORDS.get(model_of(survey.model).language or "", "").split()
        )

    def _rarity(self, key: str) -> float:
        return 4.0 if key == NUMBER else float(min(self._rarity_of(key), RAREST))

    def _share_by_habit(self, words: list[int], rarities: list[float], count: int) -> float:
        """A run's share of general text, if its rarest word stands in it there as often as here.

        That holds less, the more this text favours the word.
        """
        rarity, word = max(zip(rarities, words, strict=True))
        in_general, uses = math.exp(-rarity), int(self._counts[word])
        return in_general * count / uses * min(in_general * self._word_count / uses, 1)

    def doubt(self, words: list[int], starts: np.ndarray, ends: np.ndarray, margin: float) -> Doubt:
        survey, start, end, count = self._survey, int(starts[0]), int(ends[0]), len(starts)
        key, is_whole = "".join(self._words[word] for word in words), len(words) == 1
        pieces = [self._words[word] for word in words]
        if is_whole:
            pieces = list(map(with_any_number, survey.fine_words(start, end)))
        own, rarities = self._rarity(key), list(map(self._rarity, pieces))
        kinds = survey.units.kind[start:end].tolist()
        shape = "".join(chr(ord("A") + kind) for kind in kinds)
        shape = re.sub(r"(.)\1{3,}", r"\1\1\1", shape) if LETTER not in kinds else "letters"
        evidence = {
            "margin": margin,
            "doubt": max(1 - abs(margin), 0),
            "rarity": own,
            "unknown": own == RAREST,
            "burst": min(math.log(count / self._word_count) + min(own, sum(rarities)), 10),
            "rarity of the commonest piece": min(rarities),
            "lone characters": all(len(piece) == 1 for piece in pieces),
            "no lone character": all(len(piece) > 1 for piece in pieces) and len(pieces) > 1,
            "three pieces": len(pieces) > 2,
            "stop word": not self._stop_words.isdisjoint(pieces) and len(pieces) > 1,
            "digits": NUMBER in key,
            "digits and numerals": NUMBER in key and NUMERAL in kinds,
            "numeral first": kinds[0] == NUMERAL,
            "hiragana": HIRAGANA in kinds,
            "alphabet": LETTER in kinds,
        }
        if is_whole:
            evidence["compound"] = len(pieces) > 1
        else:
            uses = self._counts[words]
            evidence["share of its commonest piece"] = math.log(count / uses.max())
            evidence["share of its rarest piece"] = math.log(count / uses.min())
        ends_of = pieces if len(pieces) > 1 else key
        sizes = " ".join(str(min(len(piece), 3)) for piece in pieces)
        traits = "any", f"{shape} {sizes}", f"first {ends_of[0]}", f"last {ends_of[-1]}"
        # No list has a number with its unit, though every date is one.
        general = self._rarity(key.replace(NUMBER, "")) if is_whole and NUMBER in key else own
        general_share = math.exp(-min(general, sum(rarities)))
        if not is_whole:
            general_share = max(general_share, self._share_by_habit(words, rarities, count))
        return Doubt(key, is_whole, starts, ends, general_share, evidence, traits)
