"""The recipe for `bo`, from a corpus of classical Tibetan and one of modern Tibetan."""

from model_build.generated import generate
from model_build.recipe import Folders, Material, Recipe, sentences
from model_build.taught import word_lists

# The two standards differ, and a blend would follow neither. Nanhai adds modern words.
WEIGHTS = {"soas": 1, "nanhai": 0.03}


def _fine(folders: Folders) -> Material:
    gold = {name: sentences(folders.data / f"bo/{name}-train.txt.xz") for name in WEIGHTS}
    return Material(
        corpora={
            **{f"{name}-train": (WEIGHTS[name], gold[name]) for name in gold},
            "generated-examples": (1, generate(gold["nanhai"], 2000)),
        },
        word_lists=word_lists(folders),
        options={"c": 0.05, "prune": 0.03},
    )


RECIPE = Recipe(None, _fine)
