"""Shares a word's reading out among its characters."""

import re
from collections.abc import Callable

from spacy_ws.text.spelling import in_katakana

Cost = Callable[[str, str], float]  # of a kanji or a number, and its sound

_UNIT = re.compile(r"\d+(?:[,.]\d+)*|.", re.DOTALL)
_KANA = re.compile("[ァ-ヴヷ-ヺー-ヾ]")  # not ヵ and ヶ, which stand for 箇
_CANNOT_START = "ァィゥェォッャュョヮンー"
_LONGEST_SOUND = 5  # of a character
_AWKWARD = 100.0  # the cost of no sound, or of one that cannot start a syllable


def is_kana(character: str) -> bool:
    return bool(_KANA.fullmatch(in_katakana(character)))


def sounds_of(word: str, reading: str, cost: Cost) -> list[str] | None:
    """The cheapest way to give each character a part of the reading, if there is any.

    Kana sound as they are written, and a number's first digit has all its sound:

        12歳から    ジュウニサイカラ    ジュウニ, "", サイ, カ, ラ
    """
    best: dict[int, tuple[float, list[str]]] = {0: (0, [])}  # by how much of the reading is used
    for unit in _UNIT.findall(word):
        following: dict[int, tuple[float, list[str]]] = {}
        silent = [""] * (len(unit) - 1)
        for used, (so_far, sounds) in best.items():
            for sound, own in _options(unit, reading[used:], cost):
                end = used + len(sound)
                if end not in following or so_far + own < following[end][0]:
                    following[end] = (so_far + own, [*sounds, sound, *silent])
        best = following
    return best[len(reading)][1] if len(reading) in best else None


def _options(unit: str, rest: str, cost: Cost) -> list[tuple[str, float]]:
    if rest.startswith(spelled := in_katakana(unit)):
        return [(spelled, 0)]
    if is_kana(unit):
        return []
    longest = len(rest) if unit[0].isdecimal() else min(len(rest), _LONGEST_SOUND)
    penalty = _AWKWARD * (rest[:1] in _CANNOT_START)
    sounds = (rest[:size] for size in range(1, longest + 1))
    return [("", _AWKWARD), *((sound, cost(unit, sound) + penalty) for sound in sounds)]
