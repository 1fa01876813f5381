"""The recipe for `km`. Its teacher, khmercut's network, keeps compounds whole, as khPOS does."""

from model_build.generated import generate
from model_build.label import labelled
from model_build.recipe import Folders, Material, Recipe, Teacher, sentences
from model_build.taught import listed, narrowed, some_unspaced, taught, word_lists
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.characters import fold

TEACHER = "khmercut"


def _teachers(folders: Folders) -> dict[str, Teacher]:
    from khmercut.nn import tokenize

    return {TEACHER: tokenize}


def _fine(folders: Folders) -> Material:
    lists, teacher = word_lists(folders), _teachers(folders)[TEACHER]
    raw = taught(folders, TEACHER, lists)
    # Google's prompts follow another standard, so only their text is used.
    prompts = [s.text for s in sentences(folders.data / "km/google-train.txt.xz")]
    # The lists have many phrases, which the teacher tells from words.
    words = sorted(listed(lists))
    whole = [row[0] for row in labelled(folders, "listed-words", words, teacher) if len(row) == 1]
    return Material(
        corpora={
            "raw-model-labelled": (1, some_unspaced(raw)),
            "prompts-model-labelled": (
                1,
                map(Sentence.from_words, labelled(folders, "prompts", prompts, teacher)),
            ),
            "generated-examples": (1, generate(raw, 2000)),
        },
        word_lists=narrowed(lists, set(map(fold, whole))),
        options={"c": 0.05, "prune": 0.03},
    )


RECIPE = Recipe(_teachers, _fine, packages=["khmercut", "onnxruntime"])
