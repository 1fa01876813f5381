"""Turns the labels that user words bring into their section."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from spacy_ws.engine.fields import FIELDS, pos_number
from spacy_ws.stages.lexicon.packing import MOST_ENTRIES, Analysis, Listing, Packer
from spacy_ws.stages.user_words.section import UserLabelsSection
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_katakana


def bare_word(word: Any) -> Any:
    """The str or tuple of a user word, which may be a mapping with labels."""
    if not isinstance(word, Mapping):
        return word
    if "word" not in word or word.keys() - {"word", "kind", *FIELDS}:
        names = ", ".join([*FIELDS, "kind"])
        raise InputError(f"a user word has 'word', and any of {names}; not {word!r}")
    return word["word"]


def add_labels(
    old: UserLabelsSection | None,
    words: Iterable[Any],
    are_hints: bool,
    key_of: Callable[[str], str],
) -> UserLabelsSection | None:
    """A word's new labels take the place of all its old ones."""
    labelled = [w for w in words if isinstance(w, Mapping) and any(map(w.get, FIELDS))]
    if not labelled:
        return None
    packer = Packer(old, is_whole=True)
    pairs = zip(old.tag_names, old.pos, strict=True) if old else [("", 0)]
    tags = {pair: number for number, pair in enumerate(pairs)}
    for word in labelled:
        pieces = [word["word"]] if isinstance(word["word"], str) else word["word"]
        if len(pieces) > MOST_ENTRIES:
            raise InputError(f"a split with labels has at most {MOST_ENTRIES} pieces: {pieces!r}")
        analyses = []
        columns = (_for_each_piece(word, field, len(pieces)) for field in FIELDS)
        for pos, tag, lemma, norm, reading in zip(*columns, strict=True):
            number = tags.setdefault((tag, pos_number(pos)), len(tags))
            analyses.append(Analysis(number, lemma, norm, in_katakana(fold(reading))))
        key = key_of("".join(piece.strip() for piece in pieces))
        packer.put(key.lower() if are_hints else key, Listing(analyses, are_hints))
    return packer.pack(UserLabelsSection, [tag for tag, _ in tags], (pos for _, pos in tags))


def _for_each_piece(word: Mapping[str, Any], field: str, count: int) -> Sequence[str]:
    """One tag or part of speech may serve all the pieces of a split."""
    value = word.get(field) or ""
    is_shared = isinstance(value, str) and (count == 1 or field in ("pos", "tag") or not value)
    values = [value] * count if is_shared else value
    if not isinstance(values, (list, tuple)) or len(values) != count:
        raise InputError(f"the {field} of {word['word']!r} needs a str for each piece: {value!r}")
    if not all(one is None or isinstance(one, str) for one in values):
        raise InputError(f"the {field} of {word['word']!r} must be text, not {value!r}")
    return [(one or "").strip() for one in values]
