"""The one list of what a text goes through, whatever the method and the output."""

from spacy_ws.engine._engine import Engine, Kernel, Links, Reviewer, Rules, Stage
from spacy_ws.engine.annotation.sections import LexiconSection, TaggerSection, UserLabelsSection
from spacy_ws.engine.grouping.section import GroupingSection
from spacy_ws.engine.user_words import HintsSection, UserWordsSection
from spacy_ws.tables.model import Model
from spacy_ws.tables.section import Section

__all__ = ["STAGE_SECTIONS", "Engine", "Kernel", "bare_engine", "build_engine"]

# Any model may have these, beside its method's own.
STAGE_SECTIONS: tuple[type[Section], ...] = (
    UserWordsSection,
    HintsSection,
    GroupingSection,
    TaggerSection,
    LexiconSection,
    UserLabelsSection,
)


def build_engine(model: Model, kernel: Kernel) -> Engine:
    """text -> units -> `before` -> `reviewers` -> kernel -> `after` -> tokens

    Annotation follows only for a caller that wants it: see annotation/opening.py.
    """
    before: list[Stage] = []
    reviewers: list[Reviewer] = []
    if model.options["rules"]:
        before.append(Rules())
    if user_words := model.find(UserWordsSection):
        before.append(user_words.open())
    if hints := model.find(HintsSection):
        reviewers.append(hints.open())
    if model.options["rules"]:
        reviewers.append(Links())
    grouping = model.find(GroupingSection)
    after: list[Stage] = []
    if grouping and grouping.is_on:
        model.check_late_tables(grouping.prefix)
        after.append(grouping.open())
    return Engine(before, reviewers, kernel, after)


def bare_engine(kernel: Kernel, rules: bool) -> Engine:
    """For training, when there is no model yet, and no verdict to review."""
    return Engine([Rules()] if rules else [], [], kernel, [])
