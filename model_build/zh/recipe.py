"""The recipe for `zh`, in GSD's standard, and `zh-coarse`, near that of Peking University."""

from model_build.encoder.labels import ENCODER
from model_build.encoder.teacher import EncoderTeacher
from model_build.recipe import Folders, Recipe, Teacher
from model_build.zh import coarse, encoder, fine, opinion, pinyin, tags, teachers
from model_build.zh.taught import all_lines
from spacy_ws.engine.segmenter import Segmenter, with_sections


def _teachers(folders: Folders) -> dict[str, Teacher]:
    return {"wapic": teachers.wapic(), ENCODER: EncoderTeacher(encoder.ENCODER, folders)}


def _finished(folders: Folders, model: Segmenter) -> Segmenter:
    model = with_sections(model, opinion.second_opinion(folders))
    tagged = (line.tagged() for line in all_lines(folders))
    return pinyin.with_pinyin(coarse.with_names(folders, model), folders.data, tagged)


RECIPE = Recipe(
    _teachers,
    fine.material,
    coarse.material,
    tags.material,
    finish=_finished,
    packages=["wapic", "opencc", "jieba", "torch", "transformers"],
)
