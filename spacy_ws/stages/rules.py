"""The section that says which edition of the rules a model follows."""

from array import array

from spacy_ws.engine.plan import Rules
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Array, Section, table
from spacy_ws.support.errors import ModelError

WITH_IDENTIFIERS = WITH_SPELLINGS = LATEST_EDITION = 2


class RulesSection(Section):
    """`edition` is one number. A saved model keeps its own, so that its words and terms stay.

    A model from release 0.3.0 or before lacks this section, and has the first.
    """

    prefix = "rules"
    format_version = 4

    edition: Array = table("I")

    @classmethod
    def latest(cls) -> "RulesSection":
        return cls(edition=array("I", [LATEST_EDITION]))

    def validate(self) -> None:
        if len(self.edition) != 1 or not 1 <= self.edition[0] <= LATEST_EDITION:
            raise ModelError("its edition of the rules is unknown")


def _edition(model: Model) -> int:
    section = model.find(RulesSection)
    return int(section.edition[0]) if section else 1


def open_rules(model: Model) -> Rules:
    return Rules(_edition(model) >= WITH_IDENTIFIERS)


def has_spellings(model: Model) -> bool:
    """Whether its terms are the same for canonically equivalent text, and for the other spellings
    that docs/search.md lists."""
    return _edition(model) >= WITH_SPELLINGS
