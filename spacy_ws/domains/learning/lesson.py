"""What one pointwise model learns from the text that it cuts."""

from functools import cached_property

from spacy_ws.domains.learning.doubts import Doubt, find_doubts
from spacy_ws.domains.learning.questions import Question, best_questions, leanings
from spacy_ws.domains.learning.sampling import sampled
from spacy_ws.domains.learning.survey import Survey
from spacy_ws.domains.learning.terms import Term, find_terms
from spacy_ws.engine.segmenter import model_of
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.stages.answers.building import Answers, with_answers, with_any_number
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import fold
from spacy_ws.trainer import train

ASKED_CHARACTERS = 1_000_000  # questions are about common strings, which a sample has too


class Lesson:
    def __init__(self, base: PointwiseSegmenter, lines: list[str]) -> None:
        self.base = base
        with progress("Looking for terms"):
            self.examples = find_terms(Survey(base, "\n".join(lines))) if lines else {}
        self.sample = "\n".join(sampled(lines, ASKED_CHARACTERS)[0])
        self._scale = sum(map(len, lines)) / max(len(self.sample) - self.sample.count("\n"), 1)
        self._taught: tuple[list[Term], PointwiseSegmenter] = [], base

    def terms(self, answers: Answers) -> list[Term]:
        refused = {fold(word) for word, answer in answers.items() if answer not in (True, None)}
        return [term for term in self.examples if fold(term.word) not in refused]

    def teach_terms(self, answers: Answers) -> None:
        """This takes seconds, as the dictionary is packed again."""
        if (terms := self.terms(answers)) != self._taught[0]:
            words = WordList("learned terms", [WordEntry(term.word) for term in terms])
            with progress("Adding the terms"):
                taught = (
                    train("pointwise", base=self.base, dictionaries=[words]) if terms else self.base
                )
            assert isinstance(taught, PointwiseSegmenter)
            self._taught = terms, taught

    def model(self, answers: Answers) -> PointwiseSegmenter:
        """With the terms that it was last taught."""
        taught = self._taught[1]
        return type(taught)(with_answers(model_of(taught), answers)) if answers else taught

    def questions(self, answers: Answers) -> list[Question]:
        answer_of = {with_any_number(fold(word)): answer for word, answer in answers.items()}
        survey = Survey(self.model(answers), self.sample)
        doubts = [doubt for doubt in find_doubts(survey) if doubt.key not in answer_of]
        outcomes = (
            (doubt, (answer is True) != doubt.is_whole)
            for key, answer in answer_of.items()
            if answer is not None and (doubt := self._first_doubts.get(key))
        )
        best = best_questions(survey, doubts, leanings(outcomes))
        return [
            one._replace(count=round(one.count * self._scale), worth=one.worth * self._scale)
            for one in best
        ]

    @cached_property
    def _first_doubts(self) -> dict[str, Doubt]:
        """As they were before any answer, each in its commoner form."""
        doubts = find_doubts(Survey(self._taught[1], self.sample))
        return {doubt.key: doubt for doubt in sorted(doubts, key=lambda one: len(one.starts))}
