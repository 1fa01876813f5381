"""Joins the syllables of Mandarin or Cantonese words, in one of four styles."""

import re
from collections.abc import Sequence
from functools import lru_cache

from spacy_ws.engine.token import Token
from spacy_ws.outputs.furigana import syllables_by_character
from spacy_ws.outputs.romanizing.romanizer import Spelled
from spacy_ws.outputs.romanizing.sandhi import Syllable, with_sandhi
from spacy_ws.stages.pinyin.syllables import JYUTPING, numbered, with_tone_mark


class ChineseSpeller:
    def __init__(self, is_cantonese: bool) -> None:
        self._is_cantonese = is_cantonese

    def words(
        self, tokens: Sequence[Token], text: str, style: str | None, sandhi: bool
    ) -> list[Spelled]:
        if style is None or (style == "marks" and self._is_cantonese):
            style = "digits" if self._is_cantonese else "marks"
        read = [(token.text, token.start, token.reading) for token in tokens if token.reading]
        if self._is_cantonese or not sandhi:
            return [
                (at + start, at + end, letters)
                for word, at, reading in read
                for start, end, letters in _spelled(word, reading, style)
            ]
        runs = [run for word, at, reading in read for run in _runs(word, reading, at)]
        return [_in_letters(run, style) for run in with_sandhi(runs, text)]


@lru_cache(1 << 16)
def _spelled(word: str, reading: str, style: str) -> list[Spelled]:
    return [_in_letters(run, style) for run in _runs(word, reading, 0)]


def _runs(word: str, reading: str, start: int) -> list[list[Syllable]]:
    """A word's runs of syllables. Any letters, digits or unread characters come between them."""
    runs: list[list[Syllable]] = []
    for written, syllable in syllables_by_character(word, reading):
        if syllable:
            if not (runs and runs[-1][-1].end == start):
                runs.append([])
            runs[-1].append(Syllable(start, start + len(written), numbered(syllable) or syllable))
        start += len(written)
    return runs


def _in_letters(run: list[Syllable], style: str) -> Spelled:
    return run[0].start, run[-1].end, _joined([one.sound for one in run], style)


def _joined(sounds: list[str], style: str) -> str:
    """An apostrophe comes before a vowel that starts a syllable, as in xī'ān."""
    parts: list[str] = []
    for sound in sounds:
        if not JYUTPING.fullmatch(sound):  # a user's reading, in a spelling of their own
            parts.append(sound)
        elif style in ("digits", "initials"):
            parts.append(sound if style == "digits" else sound[0])
        else:
            is_marked = style == "marks" and not sound.endswith("6")
            letters = with_tone_mark(sound) if is_marked else sound[:-1]
            parts.append("'" * bool(parts and re.match("[aeo]", sound)) + letters)
    return "".join(parts)
