"""The weights that tell which spaces end a Thai sentence, and what training them needs."""

from spacy_ws.outputs.sentences._spaces import CELL_COUNT, PLACED_CELLS, ThaiSpaces, cells_of_spaces
from spacy_ws.support.bundled import bundled_table

__all__ = ["CELL_COUNT", "PLACED_CELLS", "cells_of_spaces", "open_spaces"]


def open_spaces() -> ThaiSpaces:
    return ThaiSpaces(bundled_table("th-sentences.bin"))
