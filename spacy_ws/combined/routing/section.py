"""The sections of a model that is made of several others."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from spacy_ws.combined.routing._script_router import ScriptRouter
from spacy_ws.engine.fields import FIELDS
from spacy_ws.engine.plan import Engine, Router, Stage
from spacy_ws.storage.section import Array, Section, parameter, table
from spacy_ws.support.errors import ModelError
from spacy_ws.text.han import (
    FIRST_EVIDENCE_ROWS,
    HAN_LANGUAGE_COUNT,
    HAN_LANGUAGES,
    JAPANESE,
    MANDARIN,
    Evidence,
)
from spacy_ws.text.languages import ALL_SCRIPTS, HAN, HIRAGANA, language_record, script_set

_ALIGNMENT = 64  # bytes, as the tables in a model file have


class Traits(NamedTuple):
    """What must be known of a member before it is opened."""

    language: str  # or xx
    scripts: int
    fields: list[str]
    has_kernel_tags: bool
    has_grouping: bool
    is_coarse: bool

    def own_scripts(self) -> int:
        """Those of its language, without any that its training text only happened to have."""
        return script_set(language_record(self.language).scripts) or self.scripts


def _han_language(language: str, scripts: int) -> int | None:
    """One that has no record is Japanese if it knows kana, and otherwise Mandarin."""
    has_han, has_kana = (scripts >> script.number & 1 for script in (HAN, HIRAGANA))
    if not (has_han or has_kana):
        return None
    return HAN_LANGUAGES.get(language, JAPANESE if has_kana else MANDARIN)


class RoutingSection(Section):
    """`members` has the `Traits` of each, in the order in which they win doubtful cases.
    `preference` is the head start of the first that reads Han, in the units of `evidence`.

    `evidence` has two bytes in each row: the log odds of Japanese against Chinese, and of Cantonese
    against Mandarin. Each Han character has a row, and after those, each pair of them has one by a
    hash; format version 3 has fewer of those. The odds of a run are the sum of its rows:

        row           駅    前   駅前   |  sum
        Japanese     +41    +1    +9    |  +51, which is about 6 nats
        Cantonese      0     0     0    |    0
    """

    prefix = "routing"
    format_version = 3

    members: list[dict[str, Any]] = parameter(list)
    preference: int = parameter(int)
    evidence: Array = table("b")

    def least_version(self) -> int:
        return self.format_version if len(self.evidence) == 2 * FIRST_EVIDENCE_ROWS else 4

    def validate(self) -> None:
        kinds = dict(zip(Traits._fields, (str, int, list, bool, bool, bool), strict=True))
        for one in self.members:
            types = {k: type(value) for k, value in one.items()} if isinstance(one, dict) else {}
            if types != kinds or one["scripts"] & ~ALL_SCRIPTS:
                raise ModelError("its list of members is malformed")
            if not all(field in FIELDS for field in one["fields"]):
                raise ModelError("a member has an unknown field")

    def traits(self) -> list[Traits]:
        return [Traits(**one) for one in self.members]

    def open(self, openers: Sequence[Callable[[], Engine]], keepers: Sequence[Stage]) -> Router:
        traits = self.traits()
        claimed = reduce(or_, (one.own_scripts() for one in traits), 0)
        scripts = [one.own_scripts() | one.scripts & ~claimed for one in traits]
        languages = list(map(_han_language, (one.language for one in traits), scripts))
        member_of = [
            languages.index(one) if one in languages else -1 for one in range(HAN_LANGUAGE_COUNT)
        ]
        evidence = (
            Evidence(self.evidence, member_of, self.preference) if max(member_of) >= 0 else None
        )
        return ScriptRouter(openers, scripts, evidence, keepers)


class MembersSection(Section):
    """The members' own model files, whole. Each is padded, so that its tables stay aligned."""

    prefix = "members"
    format_version = 3

    files: Array = table("B")
    sizes: Array = table("Q")

    @classmethod
    def of(cls, files: Sequence[bytes]) -> "MembersSection":
        from array import array

        padded = (part for file in files for part in (file, bytes(-len(file) % _ALIGNMENT)))
        return cls(files=b"".join(padded), sizes=array("Q", map(len, files)))

    def each(self) -> list[memoryview]:
        found, start = [], 0
        for size in self.sizes:
            found.append(self.files[start : start + size])
            start += size + -size % _ALIGNMENT
        if start != len(self.files):
            raise ModelError("its members do not fill their table")
        return found
