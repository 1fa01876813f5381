"""Picks the speller for a model."""

from spacy_ws.engine.segmenter import Segmenter, labelling_engine, model_of
from spacy_ws.outputs.furigana import sounds_of_kanji
from spacy_ws.outputs.romanizing.romanizer import Romanizer
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.grouping.section import GroupingSection
from spacy_ws.stages.pinyin.section import JyutpingSection, PinyinSection


def open_romanizer(segmenter: Segmenter) -> Romanizer:
    """Both grains of a model give the same. Chinese is written in its coarse words."""
    model = model_of(segmenter)
    has_grains = model.find(GroupingSection) is not None
    coarse = in_grain(segmenter, True) if has_grains else segmenter
    if model.find(PinyinSection) or model.language in ("zh", "yue"):
        from spacy_ws.outputs.romanizing.chinese import ChineseSpeller

        is_cantonese = model.find(JyutpingSection) is not None or model.language == "yue"
        return Romanizer(labelling_engine(coarse).tokens, ChineseSpeller(is_cantonese))
    from spacy_ws.outputs.romanizing.japanese import JapaneseSpeller

    fine = in_grain(segmenter, False) if has_grains else segmenter
    speller = JapaneseSpeller(sounds_of_kanji(model), coarse.spans if has_grains else None)
    return Romanizer(labelling_engine(fine).tokens, speller)
