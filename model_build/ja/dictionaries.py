"""The readings that EDICT and SudachiDict give, and the sounds of kanji that those imply."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import cache
from pathlib import Path
from string import digits
from typing import NamedTuple

from model_build.ja import counters, teachers
from model_build.ja.words import LONGEST_PLACE
from model_build.recipe import rows
from spacy_ws.stages.kana.alignment import sounds_of
from spacy_ws.stages.kana.counting import ELEMENTS
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_katakana

KANJI = re.compile("[々\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
KATAKANA = re.compile("[ァ-ヴー]+")
_WORD = re.compile(rf"(?=.*{KANJI.pattern})(?:{KANJI.pattern}|[ぁ-ゖァ-ヺー])+")
# As 3D, MP3 and 36協定 are, whose numbers are not read by the rules.
_WITH_A_NUMBER = re.compile(rf"(?=.*\d)(?=.*\D)(?:{KANJI.pattern}|[ぁ-ゖァ-ヺーA-Za-z0-9])+")
_NUMERALS = dict(zip("一二三四五六七八九十", map(str, range(1, 11)), strict=True))
# Before the commonest counters, the rules know better than a list: 1人乗り is ヒトリノリ.
_STARTS_WITH_A_NUMERAL = re.compile(f"([{''.join(_NUMERALS)}])(?![人日月年])([^{ELEMENTS}々]+)")
_DISUSED = {"arch", "ok", "ik", "obs", "obsc"}
_SOUND = re.compile("[^ァィゥェォッャュョヮンー].{0,4}")
_ROUNDS = 3


Tally = defaultdict[str, float]  # weights of readings


def tally() -> Tally:
    return defaultdict(float)


def commonest(own: Tally, least_share: float) -> list[str]:
    least = least_share * sum(own.values())
    return sorted((one for one in own if own[one] >= least), key=lambda one: -own[one])


class Source(IntEnum):
    """From the most trusted."""

    OWN = 1
    COMMON = 2  # by EDICT's mark
    IN_DIGITS = 3  # as 1休み is typed for 一休み
    EDICT = 4
    SUDACHI = 5
    PLACE = 6
    PERSON = 7
    OTHER_NAME = 8
    TEXT = 9


class Listed(NamedTuple):
    reading: str
    source: Source
    inflects: bool = False


_OF_NAMES = {"地名": Source.PLACE, "人名": Source.PERSON}


def _edict(data: Path) -> Iterator[tuple[str, Listed]]:
    for word, reading, is_common, *cells in rows(data / "ja/readings/edict.tsv.xz"):
        tags = set(",".join(cells).split(","))
        inflects = any(tag.startswith(("v1", "v5", "adj-i")) for tag in tags)
        if is_common == "1":
            yield word, Listed(reading, Source.COMMON, inflects)
        elif tags.isdisjoint(_DISUSED):
            yield word, Listed(reading, Source.EDICT, inflects)


def _sudachi() -> Iterator[tuple[str, Listed]]:
    for entry in teachers.sudachi_dictionary().entries():
        tag = entry.part_of_speech()
        source = (
            _OF_NAMES.get(tag[2], Source.OTHER_NAME) if tag[1] == "固有名詞" else Source.SUDACHI
        )
        inflects = tag[5] != "*"
        is_address = source == Source.PLACE and len(entry.surface()) > LONGEST_PLACE
        if not is_address and (not inflects or tag[5] == "終止形-一般"):
            yield entry.surface(), Listed(entry.reading_form(), source, inflects)


def _spellings(word: str, entry: Listed) -> Iterator[tuple[str, Listed]]:
    """A plain number with its counter is left to the rules, if it has digits."""
    if not KATAKANA.fullmatch(entry.reading):
        return
    if _WORD.fullmatch(word):
        yield word, entry
        found = _STARTS_WITH_A_NUMERAL.fullmatch(word)
        if found and entry.source <= Source.EDICT and found[2] not in counters.texts():
            yield _NUMERALS[found[1]] + found[2], entry._replace(source=Source.IN_DIGITS)
    elif _WITH_A_NUMBER.fullmatch(word):
        is_counted = word.lstrip(digits) in counters.texts()
        if not is_counted and entry.source != Source.PLACE:
            yield word, entry


@cache
def listed(data: Path) -> dict[str, list[Listed]]:
    """Each word with a kanji or a digit, and its readings from the most trusted."""
    found: defaultdict[str, dict[str, Listed]] = defaultdict(dict)
    own = rows(Path(__file__).with_name("phrases.tsv"))
    for word, reading in own:
        found[fold(word)][reading] = Listed(reading, Source.OWN)
    for entries in (_edict(data), _sudachi()):
        for word, entry in entries:
            for spelling, listing in _spellings(fold(word), entry):
                found[spelling].setdefault(entry.reading, listing)
    return {word: sorted(own.values(), key=lambda one: one.source) for word, own in found.items()}


@cache
def kanji_sounds(data: Path) -> dict[str, Tally]:
    """How many words have each sound, by expectation and maximisation over words of two kanji."""
    alone: defaultdict[str, Tally] = defaultdict(tally)
    pairs = []
    for word, entries in listed(data).items():
        kanji, ending = KANJI.findall(word), in_katakana(word[1:])
        for reading, source, _ in entries:
            weight = 1 if source <= Source.EDICT else 0.05
            if kanji == [word[0]] and reading.endswith(ending) and reading != ending:
                # A sound in compounds matters more, as that is what an unknown word is.
                alone[word[0]][reading.removesuffix(ending)] += 0.2 * weight
            elif len(word) == len(kanji) == 2:
                cuts = [(reading[:at], reading[at:]) for at in range(1, len(reading))]
                cuts = [cut for cut in cuts if all(map(_SOUND.fullmatch, cut))]
                pairs.append((word[0], word[1], cuts, weight))
    counts = alone
    for _ in range(_ROUNDS):
        last, counts = counts, defaultdict(tally, {k: own.copy() for k, own in alone.items()})
        for first, second, cuts, weight in pairs:
            odds = [(last[first][a] + 0.01) * (last[second][b] + 0.01) for a, b in cuts]
            for (a, b), share in zip(cuts, odds, strict=True):
                counts[first][a] += weight * share / sum(odds)
                counts[second][b] += weight * share / sum(odds)
    return {kanji: own for kanji, own in counts.items() if any(own.values())}


@cache
def aligner(data: Path) -> Callable[[str, str], list[str] | None]:
    """It gives the sound of each character of a word."""
    counts = kanji_sounds(data)

    @cache
    def cost(unit: str, sound: str) -> float:
        if unit[0].isdecimal():
            return 0
        count = counts[unit].get(sound, 0) if unit in counts else 0
        return -math.log(count + 0.001 / (1 + abs(len(sound) - 2)))

    return cache(lambda word, reading: sounds_of(word, reading, cost))
