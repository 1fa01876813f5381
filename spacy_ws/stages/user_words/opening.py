"""Opens a model's user words, and makes a model with more of them."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import pairwise
from typing import Any, TypeVar

from spacy_ws.engine.fields import POS_NAMES, are_universal, likely_pos, pos_number
from spacy_ws.engine.plan import Labeller, Plan, Stage
from spacy_ws.stages.entities.section import UserKindsSection
from spacy_ws.stages.scripts import respells
from spacy_ws.stages.user_words._forced import UserWords
from spacy_ws.stages.user_words.section import (
    HintsSection,
    UserLabelsSection,
    UserWordsSection,
    WordsSection,
)
from spacy_ws.storage.model import Model
from spacy_ws.text.characters import fold

Words = TypeVar("Words", bound=WordsSection)
_FOLDED_LATER = re.compile("[\u00ad\u2060\u2e80-\u2eff]")


def open_forced_words(section: UserWordsSection, respells: bool) -> Stage:
    """An older file may hold radicals or soft hyphens, which no folded text has now."""
    alphabet = "".join(map(chr, section.trie.codes))
    if not any(fold("a" + c) != "a" + c for c in _FOLDED_LATER.findall(alphabet)):
        return section.open()
    return refolded(section, respells).open()


def refolded(section: Words, respells: bool) -> Words:
    """With the keys that its words would get today."""
    from spacy_ws.stages.user_words.parsing import add_words

    return add_words(type(section), None, _words_of(section), respells) or section


def _words_of(section: WordsSection) -> list[list[str]]:
    return [
        [key[start:end] for start, end in pairwise([0, *cuts, len(key)])]
        for key, cuts in section.cuts_of_words().items()
    ]


def open_keepers(model: Model) -> list[Stage]:
    """Stages that find its hints and its user words, as if all were forced."""
    sections = (model.find(HintsSection), model.find(UserWordsSection))
    return [UserWords(section) for section in sections if section]


def word_counts(model: Model) -> dict[str, int]:
    user_words, hints = model.find(UserWordsSection), model.find(HintsSection)
    counts = {"user_words": len(user_words.cuts_of_words()) if user_words else 0}
    return counts | ({"hints": len(hints.cuts_of_words())} if hints else {})


def open_labels(section: UserLabelsSection, plan: Plan) -> Labeller:
    """It adds the user's own tags to those of `plan`."""
    from spacy_ws.stages.user_words._labels import UserLabels

    names, rows = plan.tag_names, []
    numbers = {name: number for number, name in enumerate(names)}
    tags_are_pos = len(names) > 1 and are_universal(names)
    for given, pos in zip(section.tag_names, section.pos, strict=True):
        tag = given or (POS_NAMES[pos] if tags_are_pos else None)
        if tag not in numbers:
            numbers[tag] = len(names)
            names.append(tag)
        usual_pos = plan.usual_pos.get(given) or pos_number(likely_pos(given))
        rows.append((numbers[tag], pos, usual_pos))
    return UserLabels(section.reader, plan.spelling, rows)


def with_user_words(model: Model, words: Iterable[Any], force: bool) -> Model:
    from spacy_ws.stages.entities.kinds import add_kinds
    from spacy_ws.stages.user_words.labels import add_labels, bare_word
    from spacy_ws.stages.user_words.parsing import add_words
    from spacy_ws.text.spelling import key_of

    words = list(words)
    kind: type[WordsSection] = UserWordsSection if force else HintsSection
    key = partial(key_of, language=model.language, respells=respells(model))
    sections = (
        add_words(kind, model.find(kind), map(bare_word, words), respells(model)),
        add_labels(model.find(UserLabelsSection), words, not force, key),
        add_kinds(model.find(UserKindsSection), words, respells(model)),
    )
    return model.with_sections(*filter(None, sections))


def with_words_of(model: Model, other: Model) -> Model:
    """With the user words and hints of `other` too, but not their labels."""
    for section, force in ((other.find(UserWordsSection), True), (other.find(HintsSection), False)):
        if section:
            model = with_user_words(model, _words_of(section), force)
    return model
