"""`learn`, for a single model or for each member of a combined one."""

from collections import defaultdict
from dataclasses import dataclass

from spacy_ws.combined.segmenter import members_of, with_members
from spacy_ws.domains.learning.lesson import Lesson
from spacy_ws.domains.learning.questions import MOST_QUESTIONS, Question
from spacy_ws.domains.learning.sampling import sampled
from spacy_ws.domains.learning.terms import Term
from spacy_ws.engine.segmenter import COMBINED, Segmenter, engine_of, model_of
from spacy_ws.files.texts import Texts, reading_texts
from spacy_ws.loading import ModelSpec, load
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter, require_pointwise
from spacy_ws.stages.answers.building import Answers, checked
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

MOST_CHARACTERS = 10_000_000


@dataclass(frozen=True)
class Learned:
    segmenter: Segmenter
    terms: list[Term]  # (word, count, sureness), from the commonest
    questions: list[str]  # "is this one word?", best first


def learn(
    texts: Texts,
    model: ModelSpec = "auto",
    *,
    answers: Answers | None = None,
    column: str | None = None,
    encoding: str | None = None,
) -> Learned:
    """Adapt a model to raw text: paths, a `Dataset`, a data frame or an iterable of strings.

    The result has the new `segmenter`, the `terms` that were found, and the `questions` whose
    answers would mend the most text. In `answers`, a string is True if it is one word, False if it
    is not, a tuple of its pieces, or None to leave it out of the questions. They overrule the
    model, and hold for any other digits too. `column` names the text of a table.
    """
    answers = checked({} if answers is None else answers)
    learner = Learner(texts, load(model), column, encoding)
    segmenter = learner.finished(answers)
    questions = [question.word for question in learner.questions(answers)]
    return Learned(segmenter, list(learner.terms(answers)), questions)


class Learner:
    """It reads the text once, for any number of rounds of answers."""

    def __init__(
        self, texts: Texts, base: Segmenter, column: str | None = None, encoding: str | None = None
    ) -> None:
        self.base, self._is_combined = base, model_of(base).method == COMBINED
        if not self._is_combined:
            require_pointwise(base, "learning")
        with reading_texts(texts, base, column, encoding, "Reading the text") as stream:
            self.lines, total = sampled(stream, MOST_CHARACTERS)
        if total > MOST_CHARACTERS:
            logger.warning(
                "The text has %s characters. Learning from a random %s, in which terms are counted",
                *(f"{total:,}", f"{MOST_CHARACTERS:,}"),
            )
        lines_of = defaultdict(list, {} if self._is_combined else {0: self.lines})
        for line in self.lines if self._is_combined else ():
            for number, start, end in engine_of(base).stretches(line):
                lines_of[number].append(line[start:end])
        self._lessons = {}
        for number, member in enumerate(members_of(base)):
            if isinstance(segmenter := member.segmenter(), PointwiseSegmenter):
                self._lessons[number] = Lesson(segmenter, lines_of[number])
            else:
                logger.warning(
                    "The member for %r is not pointwise, so it stays as it is",
                    member.traits.language,
                )

    def terms(self, answers: Answers) -> dict[Term, str]:
        """Each with an example."""
        found = [
            (term, one.examples[term])
            for one in self._lessons.values()
            for term in one.terms(answers)
        ]
        return dict(sorted(found, key=lambda item: -item[0].count))

    def finished(self, answers: Answers) -> Segmenter:
        if not self.lines and not answers:
            raise InputError("the input holds no text to learn from")
        for lesson in self._lessons.values():
            lesson.teach_terms(answers)
        if not self.terms(answers):
            logger.warning(
                "Found no new terms: the model already knows this text's common strings, or the "
                "text is too short. %s",
                "Only your answers change it" if answers else "It is unchanged",
            )
        return self.preview(answers)

    def preview(self, answers: Answers) -> Segmenter:
        """At once, since it keeps the terms of the last finished model. Answers overrule those."""
        models = {number: lesson.model(answers) for number, lesson in self._lessons.items()}
        return with_members(self.base, models) if self._is_combined else models[0]

    def questions(self, answers: Answers) -> list[Question]:
        lessons = (lesson for lesson in self._lessons.values() if lesson.sample)
        best: dict[str, Question] = {}
        for one in sorted(
            (one for lesson in lessons for one in lesson.questions(answers)),
            key=lambda one: -one.worth,
        ):
            best.setdefault(one.word, one)
        return list(best.values())[:MOST_QUESTIONS]
