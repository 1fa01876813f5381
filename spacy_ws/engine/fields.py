"""The names of a token's fields and of the parts of speech, and what other tag sets mean."""

import re
from collections.abc import Iterable

from spacy_ws.support.errors import InputError

FIELDS = ("pos", "tag", "lemma", "norm", "reading")  # as the bits of _words.pxd
MODES = ("index", "query", "content")  # of terms
STYLES = ("marks", "digits", "none", "initials")  # of tones, in romanised text
# Universal Dependencies' own. Their numbers are part of the file format.
POS_NAMES = (
    None,
    *"ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split(),
)
# The tags of jieba and Peking University, and those of UniDic and IPADIC. The first match wins.
_POS_OF_TAG = {
    "PROPN": "n[rstz].*|.*(固有名詞|人名|地名|組織名).*",
    "PRON": "r.?|(名詞[-,])?代名詞.*",
    "NUM": "m.?|名詞[-,]数.*",
    "NOUN": "[nqsft].?|[av]n|(カスタム)?名詞.*",
    "VERB": "v.?|動詞.*",
    "ADJ": "[abz].?|形[容状]詞.*",
    "ADV": "d.?|副詞.*",
    "ADP": "p|助詞.*",
    "AUX": "助動詞.*",
    "CCONJ": "c|接続詞.*",
    "PART": "u.?|y",
    "INTJ": "e|感動詞.*",
}
_CONJUGATING = re.compile(
    "((?:動詞|形容詞)-(?:一般|非自立可能)|助動詞|接尾辞-(?:動詞|形容詞)的)-.*", re.DOTALL
)


def checked_fields(fields: str | Iterable[str]) -> tuple[str, ...]:
    """From a list of names, or one string with commas between them."""
    names = fields.split(",") if isinstance(fields, str) else list(fields)
    names = [name.strip() if isinstance(name, str) else name for name in names]
    for name in names:
        if name not in FIELDS:
            raise InputError(f"unknown field {name!r}; choose from {', '.join(FIELDS)}")
    return tuple(dict.fromkeys(names))


def field_bits(fields: Iterable[str]) -> int:
    return sum(1 << FIELDS.index(name) for name in set(fields))


def field_names(bits: int) -> tuple[str, ...]:
    return tuple(name for place, name in enumerate(FIELDS) if bits >> place & 1)


def pos_number(name: str | None) -> int:
    """0 for none."""
    if name and name not in POS_NAMES:
        choices = ", ".join(filter(None, POS_NAMES))
        raise InputError(f"{name!r} is no universal part of speech; choose from {choices}")
    return POS_NAMES.index(name or None)


def pos_bits(pos: str | Iterable[str], fields: int) -> int:
    """A bit for each of those parts of speech, for a model that gives these fields."""
    if "pos" not in field_names(fields):
        raise InputError("the model has no parts of speech; `spacy-ws train tagger` adds them")
    return sum(
        {1 << pos_number(name) for name in (pos.split(",") if isinstance(pos, str) else pos)}
    )


def checked_mode(mode: str | None) -> str | None:
    if mode is not None and mode not in MODES:
        raise InputError(f"unknown mode {mode!r}; choose from {', '.join(MODES)}")
    return mode


def checked_style(style: str | None) -> str | None:
    if style is not None and style not in STYLES:
        raise InputError(f"unknown style {style!r}; choose from {', '.join(STYLES)}")
    return style


def are_universal(tags: Iterable[str | None]) -> bool:
    """Whether a tag set is that of the parts of speech."""
    return set(POS_NAMES).issuperset(filter(None, tags))


def likely_pos(tag: str) -> str | None:
    if tag in POS_NAMES:
        return tag
    return next((pos for pos, tags in _POS_OF_TAG.items() if re.fullmatch(tags, tag)), None)


def without_conjugation(tag: str) -> str:
    """UniDic's 動詞-一般-五段-ラ行 gives 動詞-一般."""
    found = _CONJUGATING.fullmatch(tag)
    return found[1] if found else tag
