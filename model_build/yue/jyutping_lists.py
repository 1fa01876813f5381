"""The Jyutping of phrases and of characters, from rime-cantonese and HKCanCor."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from math import prod
from pathlib import Path
from typing import NamedTuple

from model_build.recipe import entries, rows
from spacy_ws.stages.pinyin._pinyin import SYLLABLE_COUNT
from spacy_ws.stages.pinyin.syllables import JYUTPING
from spacy_ws.text.characters import fold
from spacy_ws.text.languages import HAN, pattern_of
from spacy_ws.text.spelling import key_of

Syllables = tuple[str, ...]
Shares = dict[str, float]
TALK = "yue/jyutping/hkcancor-train.tsv.xz"
LEAST_COUNT = 300  # in rime's list of frequencies, of a long phrase that is read as expected
IN_PHRASES = 0.05  # how much a character's use in phrases adds to the shares of its readings
OWN_FORM = 10  # the weight of 里 itself against 裏, as most Cantonese is in traditional script
LEAST_IN_TALK, TALK_SHARE = 4, 0.03  # for a character's reading that rime lacks
_HAN = pattern_of(HAN)


class Listing(NamedTuple):
    word: str
    syllables: Syllables
    share: float  # 1 for a usual reading


def labelled_words(path: Path) -> Iterator[tuple[str, dict[int, Syllables]]]:
    """Each text of HKCanCor, with the syllables of the word that starts at each offset."""
    for _, text, *marks in rows(path):
        words = {}
        for start, end, word in re.findall(r"(\d+)-(\d+):(\S+)", "".join(marks)):
            if len(syllables := tuple(word.split("-"))) == int(end) - int(start):
                words[int(start)] = syllables
        yield text, words


@cache
def _in_talk(data: Path) -> Counter[tuple[str, Syllables]]:
    talk = labelled_words(data / TALK)
    return Counter(
        (text[at : at + len(own)], own) for text, words in talk for at, own in words.items()
    )


@cache
def _listings(data: Path) -> list[Listing]:
    """HKCanCor is private talk, so only single characters come from it."""
    found = [
        Listing(fold(word), tuple(jyutping.split()), int(share[0][:-1]) / 100 if share else 1)
        for word, jyutping, *share in rows(data / "yue/jyutping/rime.tsv.xz")
    ]
    found += [
        Listing(word, syllables, TALK_SHARE)
        for (word, syllables), count in _in_talk(data).items()
        if len(word) == 1 and count >= LEAST_IN_TALK
    ]
    found = [
        one
        for one in found
        if len(_HAN.findall(one.word)) == len(one.word) == len(one.syllables)
        and all(map(JYUTPING.fullmatch, one.syllables))
    ]
    uses = Counter(syllable for one in found for syllable in one.syllables)
    kept = {syllable for syllable, _ in uses.most_common(SYLLABLE_COUNT)}
    return [one for one in found if kept.issuperset(one.syllables)]


@cache
def _counts(data: Path) -> dict[str, float]:
    return {one.word: one.count or 0 for one in entries(data / "yue/words/rime-essay.txt.xz")}


@cache
def characters(data: Path) -> dict[str, Shares]:
    """Each with the share of each of its readings, or 0 for one that it has only in phrases.

    A simplified character has those of its traditional forms, by how common each is.
    """
    alone, in_phrases = defaultdict[str, Shares](dict), defaultdict[str, Counter[str]](Counter)
    for word, syllables, share in _listings(data):
        for character, syllable in zip(word, syllables, strict=True):
            own = alone[character]
            own[syllable] = max(own.get(syllable, 0), share * (len(word) == 1))
            in_phrases[character][syllable] += round(share * _counts(data).get(word, 1))
    found = {}
    for character, own in alone.items():
        uses = in_phrases[character]
        if not any(own.values()):
            own = dict.fromkeys(own, 1)
        found[character] = _summing_to_one(
            {
                syllable: share and share + IN_PHRASES * uses[syllable] / max(uses.total(), 1)
                for syllable, share in own.items()
            }
        )
    merged = defaultdict[str, Shares](dict)
    for character, own in found.items():
        simplified, weight = key_of(character, "yue"), in_phrases[character].total() + 1
        weight *= OWN_FORM if simplified == character else 1
        for syllable, share in own.items():
            merged[simplified][syllable] = merged[simplified].get(syllable, 0) + share * weight
    # A phrase is found by its simplified spelling, so any form may be read as it says.
    traditional = {
        character: dict.fromkeys(merged[key_of(character, "yue")], 0.0) | own
        for character, own in found.items()
    }
    return traditional | {key: _summing_to_one(own) for key, own in merged.items()}


def _summing_to_one(shares: Shares) -> Shares:
    return {syllable: share / sum(shares.values()) for syllable, share in shares.items()}


@cache
def phrases(data: Path) -> dict[str, Syllables]:
    """By their simplified spelling. Of several readings, the likeliest is kept."""
    shares, counts = characters(data), _counts(data)

    def likelihood(one: Listing) -> tuple[float, ...]:
        """A last syllable with the changed tone, as in 國會 wui2, is the spoken form."""
        of_parts = (shares[a][b] + 0.001 for a, b in zip(one.word, one.syllables, strict=True))
        heard, is_changed = _in_talk(data)[one.word, one.syllables], one.syllables[-1][-1] == "2"
        return one.share, counts.get(one.word, 0), heard, is_changed, prod(of_parts)

    best: dict[str, Listing] = {}
    for one in sorted(_listings(data), key=likelihood, reverse=True):
        if len(one.word) > 1:
            best.setdefault(key_of(one.word, "yue"), one)

    def is_telling(one: Listing) -> bool:
        is_expected = all(shares[a][b] > 0.8 for a, b in zip(one.word, one.syllables, strict=True))
        return not is_expected or counts.get(one.word, 0) >= LEAST_COUNT

    return {key: one.syllables for key, one in best.items() if is_telling(one)}
