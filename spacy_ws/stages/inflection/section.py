"""The section that holds the inflections that words may have, and the weights to choose by."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field
from spacy_ws.support.errors import ModelError

if TYPE_CHECKING:
    from spacy_ws.engine.plan import Labeller
    from spacy_ws.storage.chooser import Chooser


class InflectionSection(Section):
    """A word's ending leaves it a few inflections, and its context chooses among those.

    A word inflects if its tag starts with one of `classes`. Its key is that class as a letter, how
    many characters of its lemma it lacks, what it has in their place, and its lemma backwards:

        走っ    走る    "A1っ る走 "
        見      見る    "A1 る見 "

    The longest start of that key which the trie has gives a row of `options`. So "A1っ る" serves
    nearly all verbs like 走っ, known or not. A row has numbers of `names`, from 1, and then zeros.
    A name is a type and a form, such as 五段-ラ行;連用形-促音便.
    """

    prefix = "inflection"
    format_version = 3
    survives_training = True

    trie: TrieTables = trie_field()
    options: Array = table("H")
    weights: Array = table("b")
    classes: list[str] = parameter(list, "inflecting_classes")
    names: list[str] = parameter(list, "inflections")

    def validate(self) -> None:
        if not all(isinstance(name, str) for name in (*self.classes, *self.names)):
            raise ModelError("its list of inflections is malformed")

    @cached_property
    def chooser(self) -> "Chooser":
        from spacy_ws.stages.inflection._inflection import CELL_COUNT
        from spacy_ws.storage.chooser import Chooser

        return Chooser(self.weights, CELL_COUNT)

    def open(self, tag_names: Sequence[str | None]) -> "Labeller":
        from spacy_ws.stages.inflection._inflection import Inflections

        forms = [name.rpartition(";")[2] for name in ("", *self.names)]
        numbers = {form: number for number, form in enumerate(dict.fromkeys(forms))}
        letters = [ord(class_letter(self.classes, tag or "") or "\0") for tag in tag_names]
        return Inflections(self, letters, [numbers[form] for form in forms])


def class_letter(classes: Sequence[str], tag: str) -> str:
    """Empty for a tag that does not inflect."""
    return next((chr(ord("A") + k) for k, one in enumerate(classes) if tag.startswith(one)), "")
