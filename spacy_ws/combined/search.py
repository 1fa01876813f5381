"""Terms for search from a combined model, whose members must answer each other's queries."""

import re
from collections.abc import Sequence

from spacy_ws.combined._search import SharedSearch
from spacy_ws.combined.members import Member
from spacy_ws.engine.plan import Engine, TermFinder
from spacy_ws.outputs.terms.search import open_search
from spacy_ws.text.languages import HAN, pattern_of, script_set

_HAN = pattern_of(HAN)
_OTHER_LETTER = re.compile(rf"[^\W\d_A-\u024fＡ-ｚ{HAN.characters}]")  # than Han and Latin


def _is_han_alone(text: str) -> bool:
    return bool(_HAN.search(text)) and not _OTHER_LETTER.search(text)


def open_shared_search(engine: Engine, members: Sequence[Member]) -> TermFinder:
    """A query in Han alone may be in any of their languages. So the Chinese member cuts it, and the
    others' indexes hold whatever that one may ask for."""
    languages = [member.traits.language for member in members]
    of_han = {member.traits.language for member in members if _reads_han(member)}
    chinese = next((code for code in ("zh", "yue") if code in of_han), None)
    stand_ins = [
        languages.index(chinese) if chinese and code == "ja" else number
        for number, code in enumerate(languages)
    ]

    def search_of(member: Member) -> TermFinder:
        return open_search(member.engine(with_labels=True), len(of_han) > 1 and _reads_han(member))

    return SharedSearch(engine, members, search_of, stand_ins, _is_han_alone)


def _reads_han(member: Member) -> bool:
    return bool(member.traits.own_scripts() & script_set([HAN]))
