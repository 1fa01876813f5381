from spacy_ws.engine.plan import TermFinder

class Remembered:
    def __init__(self, finder: TermFinder, is_query: bool) -> None: ...
