"""Opens the sentence cutter of any model."""

from functools import cache

from spacy_ws.engine.plan import Cutter, Engine
from spacy_ws.outputs.sentences._cues import Cues
from spacy_ws.outputs.sentences._sentences import Sentences
from spacy_ws.outputs.sentences._spaces import ThaiSpaces
from spacy_ws.outputs.sentences.cues import open_cues
from spacy_ws.outputs.sentences.spaces import open_spaces
from spacy_ws.stages.answers.section import CoarseAnswersSection, FineAnswersSection
from spacy_ws.stages.user_words.section import HintsSection, UserWordsSection
from spacy_ws.storage.model import Model


def open_cutter(engine: Engine, model: Model, has_own_members: bool) -> Cutter:
    """A combined model holds its members' user words, but not their answers."""
    has_own_words = bool(model.find(UserWordsSection) or model.find(HintsSection))
    # Without the rules, any word may end in a mark.
    has_named_marks = has_own_words and model.options.get("rules", True)
    has_answers = has_own_members or bool(
        model.find(FineAnswersSection) or model.find(CoarseAnswersSection)
    )
    return Sentences(engine, *_tables(), has_own_words or has_answers, has_named_marks)


@cache
def _tables() -> tuple[Cues, ThaiSpaces]:
    return open_cues(), open_spaces()
