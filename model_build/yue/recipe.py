"""The recipe for `yue`, in the standard of HKCanCor."""

from collections.abc import Iterator

from model_build.generated import generate, with_spaced_latin
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, Recipe, entries, sentences
from model_build.taught import listed, word_lists
from model_build.yue.jyutping import with_jyutping
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry

LEAST_COUNT = 600  # in rime's list of frequencies
# HKCanCor is all talk, and written Cantonese has the words of written Mandarin too.
MANDARIN_WEIGHTS = {"gcdt-wiki": 0.3, "gsd-train": 0.05}


def _word_lists(folders: Folders) -> dict[str, list[WordEntry]]:
    lists = word_lists(folders)
    lists["rime-essay"] = [one for one in lists["rime-essay"] if (one.count or 0) >= LEAST_COUNT]
    return lists | {"cedict": entries(folders.data / "zh/cedict.txt")}


def hkcancor(folders: Folders) -> Iterator[Sentence]:
    """It is private talk, so each word that no list has is blanked out."""
    screen = Screen(folders, "", listed(word_lists(folders) | _word_lists(folders)))
    for sentence in sentences(folders.data / "yue/hkcancor-train.txt.xz"):
        words = (word if screen.is_public(word) else " " for word in sentence.words)
        if (screened := Sentence.from_words(words)).words:
            yield with_spaced_latin(screened)


def _fine(folders: Folders) -> Material:
    talk = list(hkcancor(folders))
    mandarin = {
        name: (weight, map(with_spaced_latin, sentences(folders.data / f"zh/{name}.txt")))
        for name, weight in MANDARIN_WEIGHTS.items()
    }
    return Material(
        corpora={
            "hkcancor-train": (1, talk),
            **mandarin,
            "generated-examples": (1, generate(talk, 2000)),
        },
        word_lists=_word_lists(folders),
        options={"variants": str(folders.data / "zh/cedict.txt"), "c": 0.04, "prune": 0.03},
    )


RECIPE = Recipe(None, _fine, finish=with_jyutping)
