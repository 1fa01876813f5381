from spacy_ws.engine.plan import Cutter, Engine
from spacy_ws.outputs.sentences._cues import Cues
from spacy_ws.outputs.sentences._spaces import ThaiSpaces

class Sentences(Cutter):
    def __init__(
        self,
        engine: Engine,
        cues: Cues,
        spaces: ThaiSpaces,
        has_spaces_in_words: bool,
        has_marks_in_words: bool,
    ) -> None: ...
