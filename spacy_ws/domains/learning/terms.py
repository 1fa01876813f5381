"""Chooses a text's terms among its candidates. docs/adapting.md describes the method."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spacy_ws.domains.learning.chances import RAREST, Evidence, chance, log_odds
from spacy_ws.domains.learning.survey import Survey
from spacy_ws.domains.learning.usage import usage_in
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.outputs.terms.stop_words import FUNCTION_WORDS
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.text.characters import HAN, KATAKANA, LETTER, NUMERAL
from spacy_ws.text.languages import language_record

LEAST_SURENESS = 0.5
_TRUSTS = (5.0, 1.0)  # in the model's margins
_LEAST_TAKEN = 0.15  # at the lesser trust
_LEAST_BURST = 3.0  # nats: a term is 20 times commoner here than in general text
# The model's standard has settled the words that are commoner than these, in nats.
_COMMON, _VERY_COMMON = 12.5, 10.0
_COUNTED = re.compile("[一二三四五六七八九十两兩几幾半]+.")
_CHUNK = 1 << 18


class Term(NamedTuple):
    word: str
    count: int  # type: ignore[assignment]
    sureness: float


class Found(NamedTuple):
    start: int  # of an occurrence, in units
    end: int
    count: int  # type: ignore[assignment]
    evidence: Evidence


def find_terms(survey: Survey) -> dict[Term, str]:
    """Each with an example, from the commonest."""
    terms = {
        Term(survey.written(start, end), count, round(sureness, 2)): survey.example(start, end)
        for start, end, count, evidence in weighed_candidates(survey)
        if (sureness := chance(log_odds("term", evidence))) > LEAST_SURENESS
    }
    return dict(sorted(terms.items(), key=lambda item: (-item[0].count, item[0].word)))


def weighed_candidates(survey: Survey) -> Iterator[Found]:
    """Those that belong to the domain, and not to another standard for everyday words."""
    usage, (firmly_taken, freely_taken) = usage_in(survey, _TRUSTS)
    pieces_of = _Pieces(survey)
    rarity_of, word_count = engine_of(survey.model).kernel.word_rarity, int(survey.is_cut.sum())
    language = model_of(survey.model).language
    stop_words = set(FUNCTION_WORDS.get(language or "", "").split())
    has_short_words = language_record(language).has_short_words and not survey.is_coarse
    for k in np.flatnonzero(
        usage.is_candidate & (freely_taken > _LEAST_TAKEN) & (usage.whole < 0.97)
    ):
        start, size, count = int(usage.start[k]), int(usage.size[k]), int(usage.count[k])
        key, whole = survey.keys[start : start + size], usage.whole[k]
        pieces, own = survey.fine_words(start, start + size), rarity_of(key)
        rarities = [min(rarity_of(piece), RAREST) for piece in pieces]
        expected = own if own < RAREST else min(sum(rarities), 16)
        if (
            math.log(count / word_count) + expected < _LEAST_BURST
            or own < (_VERY_COMMON if 0.1 <= whole < 0.8 else _COMMON)
            or (whole < 0.3 and not stop_words.isdisjoint((pieces[0], pieces[-1])))
            or (len(pieces) == 2 and len(pieces[1]) == 1 and _COUNTED.fullmatch(key))
            or re.search(r"[\dA-Za-z]", key)
        ):
            continue
        as_run = count * usage.run[k]
        uses = [max(pieces_of.counts[piece], as_run) for piece in pieces]
        of_singles = [one for piece, one in zip(pieces, rarities, strict=True) if len(piece) == 1]
        # Han says more in a character than kana do, and those more than an alphabet's letters.
        kind = survey.units.kind[start]
        weighed_size = size * (0.4 if kind == LETTER else 0.6 if kind == KATAKANA else 1)
        has_affix = len(pieces) > 1 and max(map(len, pieces)) > 1 and kind in (HAN, NUMERAL)
        evidence = {
            "taken by a unigram model": firmly_taken[k],
            "firmest inner cut": usage.mean_inner[k],
            "entropy": min(usage.entropy[k], 3),
            "share of its commonest piece": math.log(as_run / max(uses)),
            "burst of a piece": max(
                math.log(used / word_count) + one for used, one in zip(uses, rarities, strict=True)
            ),
            "rarity of the last piece": rarities[-1],
            "rarity of a lone character": min(of_singles, default=14),
            "no lone character": not of_singles,
            "lone character first": len(pieces[0]) == 1 < len(pieces[-1]),
            "suffix": pieces_of.as_suffix.get(pieces[-1], 0),
            "prefix": pieces_of.as_prefix.get(pieces[0], 0),
            "long": weighed_size >= 4,
            "longer": weighed_size >= 5,
            "coarse": survey.is_coarse,
            "affix in a fine standard": has_short_words and has_affix,
            "Japanese": language == "ja",
        }
        yield Found(start, start + size, count, evidence)


class _Pieces:
    """How the text uses its fine words."""

    def __init__(self, survey: Survey) -> None:
        fine, self.counts = in_grain(survey.model, False), Counter[str]()
        for at in range(0, len(survey.keys), _CHUNK):
            self.counts.update(fine.segment(survey.keys[at : at + _CHUNK]))
        codes, is_cut = survey.units.code.astype(np.int64), survey.is_cut
        self.as_suffix = _boundness(codes[1:], codes[:-1], is_cut[2:], is_cut[1:-1])
        self.as_prefix = _boundness(codes[:-1], codes[1:], is_cut[:-2], is_cut[1:-1])


def _boundness(
    codes: np.ndarray, neighbours: np.ndarray, is_at_edge: np.ndarray, is_apart: np.ndarray
) -> dict[str, float]:
    """For each character at the edge of a word, the log ratio of the different neighbours that
    it joins to those that it stands apart from."""
    joined, apart = (
        np.bincount(np.unique(codes[chosen] << 21 | neighbours[chosen]) >> 21, minlength=0x110000)
        for chosen in (is_at_edge & ~is_apart, is_at_edge & is_apart)
    )
    seen = np.flatnonzero(joined + apart)
    return dict(zip(map(chr, seen), np.log((joined[seen] + 1) / (apart[seen] + 1)), strict=True))
