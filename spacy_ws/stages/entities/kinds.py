"""Turns the kinds that user words name into their section."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from spacy_ws.engine.token import KINDS
from spacy_ws.stages.entities.section import UserKindsSection
from spacy_ws.storage.trie import Trie, trie_tables
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import fold
from spacy_ws.text.variants import plainest, variants_of

NO_KIND = "NONE"
_CHOICES = (NO_KIND, *KINDS)
# Our own names, and the tags of jieba, UniDic and IPADIC.
_KIND_OF_TAG = {
    "PER": "PER|nr(t|fg)?|.*人名.*",
    "LOC": "LOC|ns|.*(地名|固有名詞,地域).*",
    "ORG": "ORG|nt|.*(組織名|固有名詞,組織).*",
}


def add_kinds(
    old: UserKindsSection | None, words: Iterable[Any], respells: bool
) -> UserKindsSection | None:
    """A fixed split is one entity. A word's new kind takes the place of its old one."""
    new = {
        " ".join(fold("".join(word["word"]), respells).split()): 1 + _CHOICES.index(kind)
        for word in words
        if isinstance(word, Mapping) and (kind := _kind_of(word))
    }
    if not new:
        return None
    entries = [*(Trie(old.trie, 1 + len(_CHOICES)).items() if old else {}).items(), *new.items()]
    table = {ord(one): plainest(one) for one in set("".join(key for key, _ in entries))}
    values = {key.translate(table): value for key, value in entries}
    return UserKindsSection(trie=trie_tables(values, variants_of(set("".join(values)))))


def _kind_of(word: Mapping[str, Any]) -> str | None:
    if kind := word.get("kind"):
        if kind not in _CHOICES:
            raise InputError(
                f"the kind of {word['word']!r} is {kind!r}; choose from {', '.join(_CHOICES)}"
            )
        return str(kind)
    tags = word.get("tag") or ""
    of_pieces = {tags} if isinstance(tags, str) else set(tags)
    return _kind_of_tag(of_pieces.pop() or "") if len(of_pieces) == 1 else None


@lru_cache(1024)
def _kind_of_tag(tag: str) -> str | None:
    return next((kind for kind, tags in _KIND_OF_TAG.items() if re.fullmatch(tags, tag)), None)
