from collections.abc import Sequence

from spacy_ws.engine.utf8.lists import Lists, Rows

def conllu(
    text: bytes,
    starts: Sequence[int],
    columns: dict[str, Lists],
    heads: Rows,
    ends: Sequence[int],
    names: bytearray | None,
    labels: Rows,
) -> bytes: ...
