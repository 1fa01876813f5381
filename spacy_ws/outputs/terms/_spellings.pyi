from spacy_ws.engine.plan import TermFinder

class OtherKana(TermFinder):
    def __init__(self, search: TermFinder) -> None: ...
