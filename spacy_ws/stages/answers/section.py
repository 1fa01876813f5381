"""The sections that hold a user's answers, one for each grain."""

from spacy_ws.engine.plan import Kernel
from spacy_ws.stages.answers._answers import ANY_NUMBER, Answers
from spacy_ws.stages.user_words.section import WordsSection

NUMBER = chr(ANY_NUMBER)
DENIED = (0,)  # in place of the splits of a string that is no word


class AnswersSection(WordsSection):
    """An answer with digits is there twice: as it was given, and with NUMBER for each run of them.

    A split then counts NUMBER as one character.
    """

    format_version = 4

    def open(self, kernel: Kernel) -> Answers:
        return Answers(self, kernel)


class FineAnswersSection(AnswersSection):
    prefix = "answers"


class CoarseAnswersSection(AnswersSection):
    prefix = "coarse_answers"
