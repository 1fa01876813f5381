"""Puts the notices of the bundled models beside any copy of them, as their licences ask."""

import re
from functools import cache
from pathlib import Path

from spacy_ws.combined.segmenter import member_models
from spacy_ws.engine.segmenter import COMBINED, Segmenter, model_of
from spacy_ws.single import load_bundled
from spacy_ws.storage.model import Model
from spacy_ws.support.bundled import MODEL_FOLDER
from spacy_ws.support.output import PathLike
from spacy_ws.text.languages import BUNDLED

_NAMED_FILE = re.compile(r"\w+\.NOTICE\.md|Apache-2\.0\.txt")


def write_notices(segmenter: Segmenter, folder: PathLike) -> list[str]:
    """Those that it needs, in place of any that an earlier model left. Returns their paths."""
    codes = [code for model in member_models(segmenter) for code in BUNDLED if _holds(model, code)]
    codes += ["han"] * (model_of(segmenter).method == COMBINED)
    waiting, texts = [f"{code}.NOTICE.md" for code in codes], {}
    while waiting:
        if (name := waiting.pop()) not in texts:
            texts[name] = Path(MODEL_FOLDER, name).read_bytes()
            waiting += _NAMED_FILE.findall(texts[name].decode())
    for code in (*BUNDLED, "han"):
        Path(folder, f"{code}.NOTICE.md").unlink(missing_ok=True)
    for name, text in texts.items():
        Path(folder, name).write_bytes(text)
    return [str(Path(folder, name)) for name in sorted(texts)]


def _holds(model: Model, code: str) -> bool:
    """A model lists its base's sources before its own. Releases may differ in a few of them."""
    if model.language != code:
        return False
    bundled = _bundled_sources(code)
    return 2 * len(_source_names(model) & bundled) > len(bundled)


@cache
def _bundled_sources(code: str) -> set[str]:
    return _source_names(model_of(load_bundled(code)))


def _source_names(model: Model) -> set[str]:
    return {source["name"] for source in model.sources}
