"""The one list of what a text goes through, whatever the method and the output."""

from spacy_ws.engine.fields import checked_fields, field_bits
from spacy_ws.engine.plan import Engine, ForeignRuns, Kernel, Links, Plan, spelling_of
from spacy_ws.stages.answers.section import CoarseAnswersSection, FineAnswersSection
from spacy_ws.stages.entities.section import EntitiesSection, UserKindsSection
from spacy_ws.stages.grouping.section import GroupingSection
from spacy_ws.stages.inflection.section import InflectionSection
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.names.section import NamesSection
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.stages.pinyin.section import JyutpingSection, PinyinSection
from spacy_ws.stages.rules import RulesSection, open_rules
from spacy_ws.stages.scripts import ScriptsSection, known_scripts, respells
from spacy_ws.stages.senses.section import SensesSection
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.user_words.opening import open_forced_words, open_labels
from spacy_ws.stages.user_words.section import HintsSection, UserLabelsSection, UserWordsSection
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section

# Any model may have these, beside its method's own.
STAGE_SECTIONS: tuple[type[Section], ...] = (
    ScriptsSection,
    RulesSection,
    UserWordsSection,
    OpinionSection,
    HintsSection,
    GroupingSection,
    NamesSection,
    TaggerSection,
    LexiconSection,
    SensesSection,
    PinyinSection,
    JyutpingSection,
    KanaSection,
    UserLabelsSection,
    InflectionSection,
    FineAnswersSection,
    CoarseAnswersSection,
    EntitiesSection,
    UserKindsSection,
)
# Each folder has `options.<Name>Options` and `train.train`, which trains it for a base model.
TRAINED_STAGES = {"grouping": "Grouping", "tagger": "Tagger"}


def build_engine(model: Model, kernel: Kernel, with_labels: bool) -> Engine:
    """Without labels, it opens only the stages that decide the model's words."""
    plan = Plan(kernel)
    plan.model, plan.respells = model, respells(model)
    if model.options["rules"]:
        plan.before.append(open_rules(model))
    if user_words := model.find(UserWordsSection):
        plan.before.append(open_forced_words(user_words, plan.respells))
    if model.options["rules"]:
        plan.before.append(ForeignRuns(known_scripts(model)))
    if (opinion := model.find(OpinionSection)) and opinion.is_on:
        model.check_late_tables(opinion.prefix)
        plan.reviewers.append(opinion.open())
    if hints := model.find(HintsSection):
        plan.reviewers.append(hints.open())
    if model.options["rules"]:
        plan.reviewers.append(Links())
    if fine_answers := model.find(FineAnswersSection):
        plan.fine_revisers.append(fine_answers.open(kernel))
    grouping = model.find(GroupingSection)
    if grouping and (grouping.is_on or with_labels):  # terms are of both grains
        model.check_late_tables(grouping.prefix, NamesSection.prefix)
        plan.joiners.append(grouping.open(model.find(NamesSection)))
        plan.is_coarse = grouping.is_on
        if coarse_answers := model.find(CoarseAnswersSection):
            plan.coarse_revisers.append(coarse_answers.open(kernel))
    if with_labels:
        _add_labellers(plan, model)
    else:
        plan.take_kernel_tags(with_pos=False)
    return Engine(plan)


def _add_labellers(plan: Plan, model: Model) -> None:
    from spacy_ws.stages.lexicon._forms import Forms
    from spacy_ws.stages.tagger._cache import WordCache
    from spacy_ws.stages.tagger._tagger import Tagger

    plan.spelling, lexicon = spelling_of(model.language), None
    if tagger := model.find(TaggerSection):
        apart = EntitiesSection, OpinionSection  # which are checked when they are opened
        model.check_late_tables(*(s.prefix for s in model.sections if not isinstance(s, apart)))
        lexicon = model.get(LexiconSection)
        plan.labellers += [WordCache(lexicon.reader, plan.spelling), Tagger(tagger, lexicon)]
        if senses := model.find(SensesSection):
            plan.labellers.append(senses.open(lexicon))
        plan.fields = field_bits(checked_fields(tagger.fields))
        plan.tag_names += lexicon.tag_names[1:]
        plan.usual_pos = dict(zip(lexicon.tag_names, lexicon.pos, strict=True))
        plan.labels_coarse_words = tagger.tags_coarse_words
    else:
        plan.take_kernel_tags(with_pos=True)
    plan.labellers.append(Forms(lexicon.reader if lexicon else None, plan.spelling))
    if (pinyin := model.find(PinyinSection)) and (tagger or not pinyin.needs_tagger):
        model.check_late_tables(pinyin.prefix)
        plan.labellers.append(pinyin.open())
        plan.fields |= field_bits(["reading"])
    if lexicon and (kana := model.find(KanaSection)):
        plan.labellers += kana.open(lexicon)
    if labels := model.find(UserLabelsSection):
        plan.labellers.append(open_labels(labels, plan))
    if tagger and "lemma" in tagger.fields and (inflection := model.find(InflectionSection)):
        plan.labellers.append(inflection.open(plan.tag_names))
