"""Ranks doubts by how much text their answers would mend."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.domains.learning.chances import chance, log_odds
from spacy_ws.domains.learning.doubts import Doubt
from spacy_ws.domains.learning.survey import Survey

MOST_QUESTIONS = 300
EXAMPLES = 3
# An answer also changes general text. A string that is this share of its words is worth half,
# and a commoner one next to nothing.
EVERYDAY_SHARE = 1.3e-4
_TRAIT_VARIANCE, _ROUNDS = 1.0, 30

Leanings = Mapping[tuple[str, str], float]  # log odds, by a matter and a trait


class Question(NamedTuple):
    word: str
    count: int  # type: ignore[assignment]
    worth: float  # the occurrences that its answer is expected to mend
    examples: tuple[tuple[str, str, str], ...]  # what stands before it, itself, and after


def leanings(outcomes: Iterable[tuple[Doubt, bool]]) -> Leanings:
    """What the answers so far say of each trait. An outcome is whether the model was wrong.

    It is logistic regression on top of the prior odds, by Newton steps on one trait at a time.
    """
    odds, were_wrong, cases = [], [], defaultdict(list)
    for number, (doubt, was_wrong) in enumerate(outcomes):
        odds.append(log_odds(doubt.matter, doubt.evidence))
        were_wrong.append(was_wrong)
        for name in doubt.traits:
            cases[doubt.matter, name].append(number)
    found, total, truth = dict.fromkeys(cases, 0.0), np.array(odds), np.array(were_wrong)
    for _ in range(_ROUNDS):
        for trait, own in cases.items():
            chances = 1 / (1 + np.exp(-total[own].clip(-30, 30)))
            slope = (truth[own] - chances).sum() - found[trait] / _TRAIT_VARIANCE
            step = slope / (len(own) / 4 + 1 / _TRAIT_VARIANCE)
            found[trait] += step
            total[own] += step
    return found


def best_questions(survey: Survey, doubts: Sequence[Doubt], leaning: Leanings) -> list[Question]:
    """A gap counts for the first question that would settle it, and little for later ones."""
    # One answer settles a string both where it is whole and where it is not.
    general = {
        one.key: one.general_share for one in sorted(doubts, key=lambda one: one.general_share)
    }
    ranked = []
    for doubt in doubts:
        odds = log_odds(doubt.matter, doubt.evidence)
        odds += sum(leaning.get((doubt.matter, trait), 0) for trait in doubt.traits)
        worth = chance(odds) * len(doubt.starts) / (1 + (general[doubt.key] / EVERYDAY_SHARE) ** 6)
        ranked.append((worth, chance(odds), doubt))
    ranked.sort(key=lambda item: -item[0])

    questions: dict[str, Question] = {}
    unsettled = np.ones(len(survey.is_cut))  # the chance that no earlier answer changes a unit
    for worth, error_chance, doubt in ranked[: 2 * MOST_QUESTIONS]:
        if doubt.key not in questions:
            worth *= np.minimum(unsettled[doubt.starts], unsettled[doubt.ends - 1]).mean()
            for units in (doubt.starts, doubt.ends - 1):
                unsettled[units] *= 1 - error_chance
            questions[doubt.key] = _question(survey, doubt, float(worth))
    return sorted(questions.values(), key=lambda one: -one.worth)[:MOST_QUESTIONS]


def _question(survey: Survey, doubt: Doubt, worth: float) -> Question:
    count = len(doubt.starts)
    spread = np.unique(np.linspace(0, count - 1, 2 * EXAMPLES).astype(int)).tolist()
    contexts = (survey.context(doubt.starts[k], doubt.ends[k]) for k in spread)
    examples = tuple(dict.fromkeys(contexts))[:EXAMPLES]
    return Question(examples[0][1], count, worth, examples)
