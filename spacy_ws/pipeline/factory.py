"""Registers `word_segmenter`. Every `Language()` imports this, so it stays light."""

from typing import Any

from spacy.language import Language


@Language.factory("word_segmenter", default_config={"model": None}, retokenizes=True)
def make_word_segmenter(nlp: Language, name: str, model: str | None) -> Any:
    """`model` is a name or a path. It defaults to the bundled model for `nlp.lang`."""
    from spacy_ws.pipeline.component import WordSegmenter
    from spacy_ws.pipeline.setting import Setting

    setting = Setting(nlp, name, model)
    return WordSegmenter(setting.model, setting)
