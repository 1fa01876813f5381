"""Puts the readings of tokens over their kanji and numbers, or over each Chinese character."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache, partial
from itertools import groupby

from spacy_ws.engine.token import Token
from spacy_ws.stages.kana.alignment import is_kana, sounds_of
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.storage.model import Model
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_hiragana, in_katakana

Piece = tuple[str, str | None]
SoundsOfKanji = Callable[[str], Collection[str]]

_HAN = "々〆〇\u2e80-\u2fdf\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_NEEDS_RUBY = re.compile(rf"[\d○ヵヶ{_HAN}]")
_KANA = re.compile("[ぁ-ヿ]")
# Each with the marks and selectors that belong to it.
_MARKS = "\xad\u0300-\u036f\u3099\u309a\ufe00-\ufe0f\uff9e\uff9f\U000e0100-\U000e01ef"
_CHARACTER = re.compile(f".[{_MARKS}]*", re.DOTALL)
_IS_HAN = re.compile(f"[{_HAN}]").match
_LONGEST_SHARED = 64  # characters; a longer word has one ruby


def sounds_of_kanji(model: Model) -> SoundsOfKanji:
    """It takes a kanji with a space after it."""
    kana = model.find(KanaSection)
    return kana.sounds(model.get(LexiconSection)).listed if kana else lambda _: ()


class Furigana:
    def __init__(self, model: Model, tokens: Callable[[str], Iterable[Token]]) -> None:
        self._tokens = tokens
        self._of_japanese = lru_cache(1 << 14)(partial(_of_japanese, sounds_of_kanji(model)))

    def pieces(self, text: str) -> list[Piece]:
        """Neighbouring pieces without a ruby are joined."""
        joined: list[Piece] = []
        for has_ruby, own in groupby(self._pieces(text), lambda one: one[1] is not None):
            if not has_ruby:
                if plain := "".join(written for written, _ in own):
                    joined.append((plain, None))
                continue
            for number, (written, ruby) in enumerate(own):
                if number and not ruby:  # its sound is in the piece before, as 十 in 二十日
                    joined[-1] = (joined[-1][0] + written, joined[-1][1])
                else:
                    joined.append((written, ruby or None))
        return joined

    def _pieces(self, text: str) -> Iterator[Piece]:
        done = 0
        for word, start, end, *_, reading in self._tokens(text):
            if reading is None or not _NEEDS_RUBY.search(word):
                continue
            if done < start:
                yield text[done:start], None
            if reading and not _KANA.search(reading):
                yield from syllables_by_character(word, reading)
            elif len(word) > _LONGEST_SHARED:
                yield word, in_hiragana(reading)
            else:
                yield from self._of_japanese(word, reading)
            done = end
        yield text[done:], None


def syllables_by_character(word: str, reading: str) -> Iterator[Piece]:
    """A Han character without pinyin stands for itself in the reading."""
    characters, syllables = _CHARACTER.findall(word), reading.split()[::-1]
    if sum(1 for one in characters if _IS_HAN(one)) != len(syllables):
        yield word, reading
        return
    for character in characters:
        syllable = syllables.pop() if _IS_HAN(character) else None
        yield character, None if syllable and _IS_HAN(syllable) else syllable


def _of_japanese(of_kanji: SoundsOfKanji, word: str, reading: str) -> list[Piece]:
    """The kana in a word show where the sounds of its kanji start and end."""
    characters = _CHARACTER.findall(word)
    letters = "".join(fold(character)[:1] or character[0] for character in characters)
    if not any(map(is_kana, letters)) and not set(letters) & set(reading):
        return [(word, in_hiragana(reading))]
    sounds = sounds_by_character(of_kanji, letters, in_katakana(fold(reading)))
    if sounds is None:
        return [(word, in_hiragana(reading))]
    pieces: list[Piece] = []
    rows = zip(characters, in_katakana(letters), sounds, strict=True)
    for is_plain, own in groupby(rows, lambda row: row[1] == row[2]):
        written, _, sound = map("".join, zip(*own, strict=True))
        has_ruby = sound and not is_plain and _NEEDS_RUBY.search(written)
        pieces.append((written, in_hiragana(sound) if has_ruby else None))
    return pieces


def sounds_by_character(sounds: SoundsOfKanji, word: str, reading: str) -> list[str] | None:
    return sounds_of(word, reading, partial(_cost, sounds))


def _cost(sounds: SoundsOfKanji, kanji: str, sound: str) -> float:
    """An unknown sound is likeliest to have two kana."""
    return 0 if sound in sounds(f"{kanji[0]} ") else 3 + abs(len(sound) - 2)
