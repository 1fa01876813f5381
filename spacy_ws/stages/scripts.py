"""The section that says which scripts a model has learned."""

from array import array

from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Array, Section, TrieTables, table
from spacy_ws.support.errors import ModelError
from spacy_ws.text.languages import (
    ALL_SCRIPTS,
    RESPELLED_SCRIPTS,
    language_record,
    script_set,
    scripts_in,
)


class ScriptsSection(Section):
    """`known` is one number, with a bit for each script of text/_scripts.pxd.

    The rules keep a run of any other script whole. A model from release 0.2.0 or before lacks this
    section, and decides the gaps of all scripts itself.
    """

    prefix = "scripts"
    format_version = 3

    known: Array = table("I")

    @classmethod
    def of(cls, scripts: int) -> "ScriptsSection":
        return cls(known=array("I", [scripts]))

    def validate(self) -> None:
        if len(self.known) != 1 or self.known[0] & ~ALL_SCRIPTS:
            raise ModelError("its set of scripts is malformed")


def known_scripts(model: Model) -> int:
    section = model.find(ScriptsSection)
    return int(section.known[0]) if section else ALL_SCRIPTS


def learned_scripts(model: Model) -> int:
    """For an older model, those of its language and of its tables' characters."""
    if model.find(ScriptsSection):
        return known_scripts(model)
    tries = (one for s in model.sections if isinstance(one := getattr(s, "trie", None), TrieTables))
    alphabet = next((" ".join(map(chr, trie.codes)) for trie in tries), "")
    return scripts_in(alphabet) | script_set(language_record(model.language).scripts)


def respells(model: Model) -> bool:
    """Whether it reads text as text/_respelling.pyx gives it. The keys of an older model are as
    they were typed, and one that knows none of those alphabets has no use for it."""
    return bool(model.find(ScriptsSection) and known_scripts(model) & RESPELLED_SCRIPTS)
