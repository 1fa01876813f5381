from spacy_ws.engine.plan import Labeller, Spelling
from spacy_ws.stages.lexicon._lexicon import Lexicon

class Forms(Labeller):
    def __init__(self, lexicon: Lexicon | None, spelling: Spelling) -> None: ...
