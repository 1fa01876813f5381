"""The recipe for `zh`, in GSD's standard, and `zh-coarse`, near that of Peking University."""

import numpy as np

import spacy_ws
from model_build.encoder.labels import ENCODER
from model_build.encoder.teacher import EncoderTeacher
from model_build.recipe import Folders, Recipe, Teacher
from model_build.zh import coarse, encoder, entities, fine, opinion, pinyin, tags, teachers
from spacy_ws.engine.segmenter import Segmenter, model_of, with_sections
from spacy_ws.methods.pointwise.section import ROW_SIZE, PointwiseSection
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.text.characters import SCORE_SCALE

JOIN_BIAS = 0.05  # of a margin; more makes more crossings


def _teachers(folders: Folders) -> dict[str, Teacher]:
    return {"wapic": teachers.wapic(), ENCODER: EncoderTeacher(encoder.ENCODER, folders)}


def _finished(folders: Folders, model: Segmenter) -> Segmenter:
    model = with_sections(model, opinion.second_opinion(folders))
    model = pinyin.with_pinyin(corrected(coarse.with_names(folders, model)), folders.data)
    return entities.with_entities(folders, model)


def corrected(model: Segmenter) -> Segmenter:
    """Mends two habits of the teachers: wapic cuts more than GSD does, and the encoder joins
    Wikipedia's marks of footnotes to their numbers."""
    marks = [["[", mark, str(number), "]"] for mark in "注註" for number in range(1, 13)]
    adapted = spacy_ws.train("pointwise", marks, base=in_grain(model, False))
    section = model_of(adapted).get(PointwiseSection)
    kind_rows = np.array(section.kind_rows).reshape(-1, ROW_SIZE)
    kind_rows[:, 0] -= round(JOIN_BIAS * SCORE_SCALE)
    return with_sections(model, section.replace(kind_rows=kind_rows))


RECIPE = Recipe(
    _teachers,
    fine.material,
    coarse.material,
    tags.material,
    finish=_finished,
    packages=["wapic", "opencc", "jieba", "torch", "transformers"],
)
