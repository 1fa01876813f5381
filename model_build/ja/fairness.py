"""Compares readings by their sounds, since corpora and tools spell some of them differently."""

import re
from functools import cache

from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_katakana

_BY_VOWEL = {
    "ア": "アカサタナハマヤラワガザダバパァャヮ",
    "イ": "イキシチニヒミリギジビピィ",
    "ウ": "ウクスツヌフムユルグズブプゥュヴ",
    "エイ": "エケセテネヘメレゲゼデベペェ",
    "オウ": "オコソトノホモヨロゴゾドボポォョ",
}
_DRAWN_OUT = re.compile("|".join(f"(?<=[{row}])[{ends}]" for ends, row in _BY_VOWEL.items()))
_ALIKE = str.maketrans("ヂヅヲヰヱ", "ジズオイエ")
_PARTICLES = str.maketrans("ハヘ", "ワエ")
_SILENT = re.compile(r"[\W_]")


@cache
def as_heard(reading: str) -> str:
    """トウキョウ and トーキョー give the same."""
    return _DRAWN_OUT.sub("ー", reading.translate(_ALIKE))


def alike(reading: str) -> str:
    """For training, as the corpora have 十回 both ways."""
    return as_heard(reading).replace("ジッ", "ジュッ")


def sentence_as_heard(reading: str) -> str:
    """Also without signs, and with は and へ as the particles sound, wherever they stand."""
    sounds = _SILENT.sub("", in_katakana(fold(reading))).translate(_PARTICLES)
    return _DRAWN_OUT.sub("ー", sounds.translate(_ALIKE))
