"""Commented games as a Hugging Face dataset."""

from functools import partial

import datasets

from spacy_ws.files.corpora.loading import COLUMNS, STRING, build_dataset
from spacy_ws.files.pipes import replayable
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import Paths, find_sources

_COLUMNS = {
    **dict.fromkeys(("file", "sfen", "last_move"), STRING),
    "main_line": datasets.Value("bool"),
    **{name: COLUMNS[name] for name in ("text", "words", "tags")},
}


def load_shogi(
    path: Paths, *, segmented: bool = False, encoding: str | None = None, streaming: bool = False
) -> datasets.Dataset | datasets.IterableDataset:
    """Rows of "sfen", "last_move" and "text", with "words" where the commentary is labelled."""
    sources = list(map(replayable, find_sources(path)))
    rows = partial(shogi_rows, sources, encoding, segmented)
    return build_dataset(rows, _COLUMNS, sources, ("shogi", encoding, segmented), streaming)
