from spacy_ws.engine.plan import Labeller
from spacy_ws.stages.kana._sounds import Sounds

class Repeats(Labeller):
    def __init__(self, sounds: Sounds) -> None: ...
