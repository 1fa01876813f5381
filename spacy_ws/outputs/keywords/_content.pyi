from collections.abc import Callable

from spacy_ws.engine.plan import Engine, TermFinder
from spacy_ws.outputs.keywords._roles import Roles

class Content(TermFinder):
    def __init__(self, engine: Engine, open_roles: Callable[[Engine], Roles]) -> None: ...
