"""All that depends on a language or a script. A new language is one more record here."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from spacy_ws.text import _scripts
from spacy_ws.text._scripts import ALL_SCRIPTS as ALL_SCRIPTS
from spacy_ws.text._scripts import RESPELLED_SCRIPTS as RESPELLED_SCRIPTS


class Script(NamedTuple):
    """One that is written without spaces between words."""

    number: int  # in compiled code and model files, where both kinds of kana are one script
    characters: str  # as the inside of a regex class
    is_alphabet: bool = False  # it spends about three letters where Han spends one
    has_long_words: bool = False  # a long run of it says nothing of whether text is segmented


HAN = Script(_scripts.HAN_SCRIPT, "\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff")
HIRAGANA = Script(_scripts.KANA_SCRIPT, "\u3041-\u309f")
KATAKANA = Script(
    _scripts.KANA_SCRIPT, "\u30a0-\u30ff\u31f0-\u31ff\uff66-\uff9f", has_long_words=True
)
THAI = Script(_scripts.THAI_SCRIPT, "\u0e00-\u0e7f", is_alphabet=True)
LAO = Script(_scripts.LAO_SCRIPT, "\u0e80-\u0eff", is_alphabet=True)
TIBETAN = Script(_scripts.TIBETAN_SCRIPT, "\u0f00-\u0fff", is_alphabet=True)
BURMESE = Script(_scripts.BURMESE_SCRIPT, "\u1000-\u109f", is_alphabet=True)
KHMER = Script(_scripts.KHMER_SCRIPT, "\u1780-\u17ff", is_alphabet=True)
UNSPACED = (HAN, HIRAGANA, KATAKANA, THAI, LAO, TIBETAN, BURMESE, KHMER)


class Language(NamedTuple):
    scripts: tuple[Script, ...] = ()
    # What sets it apart from the other languages of its scripts, and how much of a text that is.
    telling_characters: str = ""
    telling_share: float = 0
    is_bundled: bool = False  # as models/CODE.sws
    bundled_fields: str = ""  # that its tokens have, so that they are known before it is opened
    has_coarse_grain: bool = False  # that file has a grouping, which CODE-coarse turns on
    has_second_opinion: bool = False  # which CODE-precise turns on
    encodings: tuple[str, ...] = ()  # older ones that its files may be in
    typical_word_size: int | None = None
    is_uninflected: bool = False  # each word is its own lemma
    has_simplified_norms: bool = False
    # For the lattice method:
    has_short_words: bool = False  # unknown words are a few Han, and not a run of one kind
    has_katakana_loanwords: bool = False  # otherwise any word may be a foreign one


LANGUAGES = {
    "ja": Language(
        scripts=(HAN, HIRAGANA, KATAKANA),
        telling_characters=HIRAGANA.characters + KATAKANA.characters,
        telling_share=1 / 11,
        is_bundled=True,
        bundled_fields="pos tag lemma norm reading",
        has_coarse_grain=True,
        encodings=("cp932", "euc_jp"),
        typical_word_size=2,
        has_katakana_loanwords=True,
    ),
    "zh": Language(
        scripts=(HAN,),
        is_bundled=True,
        bundled_fields="pos tag lemma norm reading",
        has_coarse_grain=True,
        has_second_opinion=True,
        encodings=("gb18030", "cp950", "big5hkscs"),
        typical_word_size=2,
        is_uninflected=True,
        has_simplified_norms=True,
        has_short_words=True,
    ),
    "th": Language(
        scripts=(THAI,),
        is_bundled=True,
        bundled_fields="pos tag lemma norm",
        has_coarse_grain=True,
        encodings=("cp874",),
        is_uninflected=True,
    ),
    "km": Language(scripts=(KHMER,), is_bundled=True, is_uninflected=True),
    "my": Language(scripts=(BURMESE,), is_bundled=True, is_uninflected=True),
    "lo": Language(scripts=(LAO,), is_bundled=True, is_uninflected=True),
    "bo": Language(scripts=(TIBETAN,), is_bundled=True),
    "yue": Language(
        scripts=(HAN,),
        telling_characters="嘅咗唔啲喺佢冇嘢嚟哋嗰咁噉喎囖㗎咩乜啱睇",
        telling_share=0.02,
        is_bundled=True,
        bundled_fields="reading",
        encodings=("big5hkscs", "cp950", "gb18030"),
        typical_word_size=2,
        is_uninflected=True,
        has_simplified_norms=True,
        has_short_words=True,
    ),
}
BUNDLED = tuple(code for code, language in LANGUAGES.items() if language.is_bundled)
COARSE = {f"{code}-coarse": code for code in BUNDLED if LANGUAGES[code].has_coarse_grain}
PRECISE = {f"{code}-precise": code for code in BUNDLED if LANGUAGES[code].has_second_opinion}
FILE_OF_MODEL = {code: code for code in BUNDLED} | COARSE | PRECISE  # by its name
AUTO = {"auto": False, "auto-coarse": True}  # all of them as one, and whether that is coarse
MODEL_NAMES = (*FILE_OF_MODEL, *AUTO)
MODEL_CHOICES = f"{', '.join(MODEL_NAMES)} or a model file"  # for messages
_LEAST_LETTERS, _LEAST_SHARE = 2000, 0.01


def language_record(code: str | None) -> Language:
    """That of a language with no record has the defaults."""
    return LANGUAGES.get(code or "", Language())


def pattern_of(*scripts: Script) -> re.Pattern[str]:
    """Matches one character of any of them."""
    return re.compile(f"[{''.join(script.characters for script in scripts)}]")


def guess_language(text: str) -> str | None:
    """One in whose scripts a good part of `text` is, and whose telling characters it has."""
    for code, language in sorted(LANGUAGES.items(), key=lambda one: not one[1].telling_characters):
        own = len(pattern_of(*language.scripts).findall(text))
        if own and own >= 0.3 * len(text):
            if not language.telling_characters:
                return code
            telling = re.findall(f"[{language.telling_characters}]", text)
            if len(telling) > language.telling_share * own:
                return code
    return None


def script_set(scripts: Iterable[Script]) -> int:
    return sum({1 << script.number for script in scripts})


def scripts_in(text: str) -> int:
    """The set of those that make up enough of `text` for a model to learn them from it."""
    counts = _scripts.count_scripts(text)
    least = max(1, min(_LEAST_LETTERS, _LEAST_SHARE * sum(counts[1:])))
    return ALL_SCRIPTS & sum(1 << script for script, count in enumerate(counts) if count >= least)
