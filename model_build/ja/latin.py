"""The readings of Latin words, from SudachiDict."""

import re
from string import ascii_uppercase

from model_build.ja import teachers
from model_build.ja.dictionaries import KATAKANA
from spacy_ws.stages.kana._latin import LONGEST_ACRONYM, SHORT_ACRONYM

_WORD = re.compile("[A-Za-z][A-Za-z&'-]{1,13}")
_NAMES_OF_LETTERS = """
エー ビー シー ディー イー エフ ジー エイチ アイ ジェー ケー エル エム エヌ オー ピー キュー アール
エス ティー ユー ブイ ダブリュー エックス ワイ ゼット
""".split()
LETTERS = dict(zip(ascii_uppercase, _NAMES_OF_LETTERS, strict=True))


def latin_words() -> dict[str, str]:
    """Keys are in lower case, or in capitals for an acronym that is said as a word.

    The names of people and places are left out, as most are rare.
    """
    tokenize = teachers.sudachi_dictionary().tokenizer("C").tokenize
    found = LETTERS | {letter.lower(): name for letter, name in LETTERS.items()}
    listed = {
        (entry.surface(), entry.reading_form())
        for entry in teachers.sudachi_dictionary().entries()
        if _WORD.fullmatch(entry.surface())
        and KATAKANA.fullmatch(entry.reading_form())
        and entry.part_of_speech()[2] not in ("人名", "地名")
    }

    def rank(entry: tuple[str, str]) -> tuple[bool, bool, str, str]:
        """A word comes before an acronym, and Sudachi's own choice before its other readings."""
        word, reading = entry
        is_chosen = [one.reading_form() for one in tokenize(word)] == [reading]
        return word.isupper(), not is_chosen, word, reading

    acronyms: dict[str, str] = {}
    for word, reading in sorted(listed, key=rank):
        found.setdefault(word.lower(), reading)
        if word.isupper() and word.isalpha():
            acronyms.setdefault(word, reading)
    return found | {
        word: reading for word, reading in acronyms.items() if reading != _by_rule(word, found)
    }


def _by_rule(capitals: str, words: dict[str, str]) -> str | None:
    """What the stage would make of them."""
    if len(capitals) > SHORT_ACRONYM and capitals.lower() in words:
        return words[capitals.lower()]
    return "".join(map(LETTERS.__getitem__, capitals)) if len(capitals) <= LONGEST_ACRONYM else None
