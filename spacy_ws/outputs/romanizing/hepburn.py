"""Spells Katakana in modified Hepburn."""

import re
from functools import lru_cache

APART = "|"  # between two kana that are no long vowel, as in オモ|ウ
_ROWS = """
アイウエオ: カキクケコ:k サシスセソ:s タチツテト:t ナニヌネノ:n ハヒフヘホ:h マミムメモ:m
ヤ-ユ-ヨ:y ラリルレロ:r ガギグゲゴ:g ザジズゼゾ:z ダヂヅデド:d バビブベボ:b パピプペポ:p
ヷヸヴヹヺ:v ァィゥェォ: ャ-ュ-ョ:y
"""
_KANA = {
    kana: consonant + vowel
    for row, consonant in (one.split(":") for one in _ROWS.split())
    for kana, vowel in zip(row, "aiueo", strict=True)
    if kana != "-"
}
_KANA |= {"シ": "shi", "チ": "chi", "ツ": "tsu", "フ": "fu", "ジ": "ji", "ヂ": "ji", "ヅ": "zu"}
_KANA |= {"ワ": "wa", "ヮ": "wa", "ヰ": "i", "ヱ": "e", "ヲ": "o", "ヵ": "ka", "ヶ": "ke"}
# With a small kana: キャ, シェ, ファ, テュ and ウィ.
for _kana, _stem in ((kana, _KANA[kana][:-1]) for kana in "キシチニヒミリギジヂビピテデフヴ"):
    _glide = "" if _stem in ("sh", "ch", "j") else "y"
    _KANA |= {_kana + small: _stem + _glide + _KANA[small][1] for small in "ャュョ"}
    if _KANA[_kana].endswith("i"):
        _KANA[_kana + "ェ"] = _stem + _glide + "e"
for _kana, _stem in {"フ": "f", "ヴ": "v", "ツ": "ts", "ウ": "w", "ク": "kw", "グ": "gw"}.items():
    _KANA |= {_kana + small: _stem + _KANA[small] for small in "ァィェォ"}
_KANA |= {"ティ": "ti", "ディ": "di", "トゥ": "tu", "ドゥ": "du", "スィ": "si", "ズィ": "zi"}
_KANA |= {"イェ": "ye", "クヮ": "kwa", "グヮ": "gwa"}

_SYLLABLE = re.compile("|".join(sorted(_KANA, key=len, reverse=True)))
_LONG = re.compile("a[aー]ー*|iー+|u[uー]ー*|e[eー]ー*|o[ouー]ー*")
_MACRONS = dict(zip("aiueo", "āīūēō", strict=True))
_DOUBLED = re.compile("ッ+(?=(ch|[b-df-hj-np-tv-z]))")
_N = re.compile("ン(?=[aiueoāīūēōy])")
_SILENT = str.maketrans({"ン": "n", "ッ": None, "ー": None})


@lru_cache(1 << 16)
def hepburn(kana: str, has_macrons: bool = True) -> str:
    """トウキョウ gives tōkyō, or without macrons tokyo. Anything else stays as it is."""
    letters = _SYLLABLE.sub(lambda found: _KANA[found[0]], kana)
    letters = letters.replace(APART + "ー", "ー")
    letters = _LONG.sub(lambda one: _MACRONS[one[0][0]] if has_macrons else one[0][0], letters)
    letters = letters.replace(APART, "")
    letters = _DOUBLED.sub(lambda found: "t" if found[1] == "ch" else found[1], letters)
    return _N.sub("n'", letters).translate(_SILENT)
