"""What each word can be in a keyword."""

import re
from functools import cache

from spacy_ws.engine.fields import POS_NAMES
from spacy_ws.engine.plan import Engine
from spacy_ws.outputs.keywords._roles import ACTION, LONE, NAME, NO_ROLE, PIECE, THING, Roles
from spacy_ws.outputs.keywords.stop_words import ENGLISH, STOP_WORDS
from spacy_ws.outputs.terms.stop_words import FUNCTION_WORDS, QUESTION_WORDS
from spacy_ws.storage.prints import Prints, digest_of
from spacy_ws.support.bundled import bundled_table
from spacy_ws.text.spelling import key_of

_ROLE_OF_POS = {"NOUN": THING, "X": THING, "PROPN": NAME, "VERB": ACTION, "ADJ": ACTION, None: LONE}
# UniDic's tags say more. The first match wins.
_ROLE_OF_TAG = {
    "名詞-固有名詞.*": NAME,
    "名詞-普通名詞-(副詞|助数詞)可能|接尾辞-名詞的-(一般|サ変可能)|接尾辞-形状詞的": PIECE,
    "名詞-普通名詞.*|形状詞-一般": THING,
    "(動詞|形容詞)-一般.*": LONE,
    "(名詞|動詞|形容詞|形状詞|接頭辞|接尾辞).*": NO_ROLE,
}


def stop_digests(words: str | list[str], language: str | None) -> set[int]:
    listed = words.split() if isinstance(words, str) else words
    return {digest_of(key_of(word, language).lower()) for word in listed}


def open_roles(engine: Engine, general: Prints | None = None) -> Roles:
    """`general` stands in for the bundled table of how common words are."""
    language = engine.model.language or ""
    lists = (one.get(language, "") for one in (STOP_WORDS, FUNCTION_WORDS, QUESTION_WORDS))
    return Roles(
        [_role_of_tag(name or "") for name in engine.tag_names],
        [_ROLE_OF_POS.get(name, NO_ROLE) for name in POS_NAMES],
        stop_digests(" ".join([ENGLISH, *lists]), language),
        general or _general(),
        language,
    )


def _role_of_tag(tag: str) -> int:
    """Or -1, where the part of speech decides."""
    return next((role for tags, role in _ROLE_OF_TAG.items() if re.fullmatch(tags, tag)), -1)


@cache
def _general() -> Prints:
    return Prints(bundled_table("general-words.bin"))
