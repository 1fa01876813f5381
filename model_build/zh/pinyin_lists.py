"""The pinyin of phrases and of characters, merged from several lists. Tones are digits."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from model_build.recipe import rows
from spacy_ws.text.characters import fold
from spacy_ws.text.languages import HAN, pattern_of
from spacy_ws.text.spelling import key_of

Syllables = tuple[str, ...]
_HERE = Path(__file__).parent
_CEDICT = re.compile(r"(?m)^(\S+) (\S+) \[(.*?)\]")
_SYLLABLE = re.compile("(?!xx)[a-zê]{1,6}[1-5]")
_HAN = pattern_of(HAN)
# The lists mark the sandhi of 一 and 不, and write 儿 as r where it only colours a vowel.
_DICTIONARY_TONES = {"一": "yi1", "不": "bu4"}
_DICTIONARY_SYLLABLES = {"r5": "er2", "er5": "er2"}
PLACE_SUFFIXES = "县市区镇乡"
# How many uses a reading is taken to have, for being the customary one and for each dictionary.
_CUSTOMARY_USES, _LISTED_USES = 30, 1


class Listing(NamedTuple):
    word: str
    syllables: Syllables
    is_name: bool = False


def in_dictionary_tones(word: str, syllables: Iterable[str]) -> Syllables:
    plain = (syllable.lower().replace("u:", "v") for syllable in syllables)
    return tuple(
        _DICTIONARY_TONES.get(character) or _DICTIONARY_SYLLABLES.get(syllable, syllable)
        for character, syllable in zip(word, plain, strict=True)
    )


def _listings(word: str, pinyin: str) -> Iterator[Listing]:
    """None, unless the word is all Han, and has a syllable for each character."""
    word = fold(word)
    if len(_HAN.findall(word)) == len(word) == len(pinyin.split()):
        syllables = in_dictionary_tones(word, pinyin.split())
        if all(map(_SYLLABLE.fullmatch, syllables)):
            yield Listing(word, syllables, pinyin[0].isupper())


@cache
def _cedict(data: Path) -> list[Listing]:
    """In both scripts."""
    found = _CEDICT.findall((data / "zh/cedict.txt").read_text("utf-8"))
    return [one for *words, pinyin in found for word in words for one in _listings(word, pinyin)]


@cache
def _of_file(path: Path) -> list[Listing]:
    return [one for word, pinyin, *_ in rows(path) for one in _listings(word, pinyin)]


def surnames() -> Counter[Listing]:
    """Each with how often it is to be drawn."""
    listed = rows(_HERE / "pinyin-surnames.tsv")
    return Counter({Listing(word, tuple(said.split()), True): int(n) for word, said, n in listed})


def own_places() -> list[Listing]:
    return _of_file(_HERE / "pinyin-places.tsv")


def _sources(data: Path) -> list[list[Listing]]:
    own = [*_of_file(_HERE / "phrases.tsv"), *own_places(), *surnames()]
    return [own, _cedict(data), _of_file(data / "zh/pinyin/phrases.tsv.xz")]


def _stems(listings: Iterable[Listing]) -> Iterator[Listing]:
    """CC-CEDICT has many a county only with its suffix, which people leave off."""
    for word, syllables, is_name in listings:
        if is_name and len(word) > 2 and key_of(word[-1], "zh") in PLACE_SUFFIXES:
            yield Listing(word[:-1], syllables[:-1], is_name)


@cache
def phrases(data: Path) -> dict[str, Syllables]:
    """Our own reading wins, and then CC-CEDICT's. Where that has several, the other list picks."""
    own, cedict, listed = _sources(data)
    said = {key_of(one.word, "zh"): one.syllables for one in listed}
    by_preference = sorted(
        cedict, key=lambda one: (one.syllables != said.get(key_of(one.word, "zh")), one.is_name)
    )
    found: dict[str, Syllables] = {}
    for word, syllables, _ in (*own, *by_preference, *reversed(listed), *_stems(cedict)):
        if len(word) > 1:
            found.setdefault(key_of(word, "zh"), syllables)
    for word, syllables, _ in own_places():
        for key in filter(found.__contains__, (word + suffix for suffix in PLACE_SUFFIXES)):
            found[key] = (*syllables, found[key][-1])
    return found


@cache
def characters(data: Path) -> dict[str, dict[str, float]]:
    """Each with the share of each of its readings, or 0 for one that it has only in phrases."""
    uses: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def count(character: str, pinyin: str, times: int) -> None:
        for one in _listings(character, pinyin):
            uses[one.word][one.syllables[0]] += times

    for character, customary, *listed, counted in rows(data / "zh/pinyin/characters.tsv.xz"):
        for rank, syllable in enumerate(customary.split()):
            count(character, syllable, _LISTED_USES if rank else _CUSTOMARY_USES)
        for syllable in " ".join(listed).split():
            count(character, syllable, _LISTED_USES)
        for syllable, times in re.findall(r"(\w+):(\d+)", counted):
            # A neutral tone that no dictionary gives the character is that of some phrases.
            count(character, syllable, int(times) * (syllable in uses[character]))
    for source in _sources(data):
        for word, syllables, _ in source:
            for character, syllable in zip(word, syllables, strict=True):
                uses[character][syllable] += _LISTED_USES * (len(word) == 1)
    # Our places are in simplified characters, but their phrases vote in both scripts.
    in_places = defaultdict[str, list[str]](list)
    for word, syllables, _ in own_places():
        for character, syllable in zip(word, syllables, strict=True):
            in_places[character].append(syllable)
    for character, own in uses.items():
        own.update(dict.fromkeys(in_places[key_of(character, "zh")], 0))
    return {
        character: {syllable: times / max(own.total(), 1) for syllable, times in own.items()}
        for character, own in uses.items()
        if own
    }
