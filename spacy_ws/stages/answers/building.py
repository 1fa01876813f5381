"""Checks a user's answers, and puts them into a model."""

import re
from collections.abc import Mapping, Sequence

from spacy_ws.stages.answers.section import DENIED, NUMBER, CoarseAnswersSection, FineAnswersSection
from spacy_ws.stages.grouping.section import GroupingSection
from spacy_ws.stages.scripts import respells
from spacy_ws.stages.user_words.parsing import key_and_cuts, packed
from spacy_ws.storage.model import Model
from spacy_ws.support.errors import InputError

Answer = bool | Sequence[str] | None  # one word or not, its pieces, or "do not ask"
Answers = Mapping[str, Answer]
_DIGITS = re.compile(r"\d+")


def with_any_number(key: str) -> str:
    return _DIGITS.sub(NUMBER, key)


def checked(answers: Answers) -> dict[str, Answer]:
    """Pieces become a tuple, and a single piece True."""
    if not isinstance(answers, Mapping):
        raise TypeError(f"answers must be a dict of strings, not a {type(answers).__name__}")
    found: dict[str, Answer] = {}
    for word, answer in answers.items():
        if not isinstance(word, str):
            raise TypeError(f"an answer is about a str, not {word!r}")
        if isinstance(answer, (tuple, list)):
            key, cuts = key_and_cuts(answer, True)
            if key != key_and_cuts(word, True)[0]:
                raise InputError(f"the pieces {tuple(answer)!r} do not spell {word!r}")
            answer = tuple(answer) if cuts else True
        elif answer is not None:
            if isinstance(answer, str) or answer not in (True, False):
                raise TypeError(
                    f"{word!r}: expected True, False or a tuple of pieces, not {answer!r}"
                )
            key_and_cuts(word, True)
            answer = bool(answer)
        found[word.strip()] = answer
    return found


def with_answers(model: Model, answers: Answers) -> Model:
    """In the grain that it is in. Of two answers that differ only in digits, the later stands for
    all other digits."""
    grouping = model.find(GroupingSection)
    kind = CoarseAnswersSection if grouping and grouping.is_on else FineAnswersSection
    old = model.find(kind)
    cuts_of = old.cuts_of_words() if old else {}
    for word, answer in answers.items():
        if answer is None:
            continue
        key, cuts = key_and_cuts(word if isinstance(answer, bool) else answer, respells(model))
        cuts_of[key] = DENIED if answer is False else cuts
        splits_number = any(key[cut - 1 : cut + 1].isdecimal() for cut in cuts)
        if not (splits_number or key.isdecimal()):
            general = tuple(len(with_any_number(key[:cut])) for cut in cuts)
            cuts_of[with_any_number(key)] = DENIED if answer is False else general
    return model.with_sections(packed(kind, cuts_of)) if cuts_of else model
