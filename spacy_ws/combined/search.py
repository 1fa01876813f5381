"""Terms for search from a combined model, whose members must answer each other's queries."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from spacy_ws.combined.members import Member
from spacy_ws.engine.plan import Engine
from spacy_ws.outputs.terms.search import Search, open_search
from spacy_ws.text.languages import HAN, pattern_of, script_set

_HAN = pattern_of(HAN)
_OTHER_LETTER = re.compile(rf"[^\W\d_A-\u024fＡ-ｚ{HAN.characters}]")  # than Han and Latin


def _is_han_alone(text: str) -> bool:
    return bool(_HAN.search(text)) and not _OTHER_LETTER.search(text)


class SharedSearch:
    """A query in Han alone may be in any of their languages. So the Chinese member cuts it, and the
    others' indexes hold whatever that one may ask for."""

    def __init__(self, engine: Engine, members: Sequence[Member]) -> None:
        languages = [member.traits.language for member in members]
        self._reads_han = [bool(m.traits.own_scripts() & script_set([HAN])) for m in members]
        of_han = {code for code, reads in zip(languages, self._reads_han, strict=True) if reads}
        chinese = next((code for code in ("zh", "yue") if code in of_han), None)
        self._chinese = languages.index(chinese) if chinese else None
        self._engine, self._languages = engine, languages

        @cache
        def search_of(number: int) -> Search:
            is_shared = len(of_han) > 1 and self._reads_han[number]
            return open_search(members[number].engine(with_labels=True), is_shared)

        self._search_of = search_of

    def terms(self, text: str, is_query: bool, pos: int | None, offsets: bool) -> list[Any]:
        parts = []
        for number, start, end in self._engine.stretches(text):
            own = text[start:end]
            is_doubtful = is_query and self._languages[number] == "ja" and _is_han_alone(own)
            reader = self._chinese if is_doubtful and self._chinese is not None else number
            parts.append((self._search_of(reader), own, start))

        def find(keeps_all: bool) -> list[Any]:
            return [
                term
                for search, own, start in parts
                for term in search.terms(own, is_query, pos, offsets, start, keeps_all)
            ]

        return find(False) or (find(True) if is_query else [])
