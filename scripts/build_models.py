"""Rebuild a bundled model: python scripts/build_models.py ja|zh DATA

DATA is the data folder that docs/benchmarks.md describes. Needs the `bench` extra.
Whatever is added here must also be named in the model's notice.
"""

import argparse
import logging
import math
import tempfile
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import fugashi
import unidic_lite
from generated_examples import generate, with_spaced_latin
from mecab_costs import WordCosts

import spacy_ws
from spacy_ws.cli.options import to_json
from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.lines import Decoding
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.corpora.word_lists import read_word_list

EVERYDAY = Path(__file__).parent / "everyday"
MODELS = Path(__file__).parent.parent / "spacy_ws" / "models"
GENERATED_EXAMPLES = 4000
COST_PER_NAT = 1600


def train(treebank: Path, everyday: Iterable[Sentence], **options: Any) -> spacy_ws.Segmenter:
    """The parts go through files so that `spacy-ws info` can name them."""
    sentences = list(map(with_spaced_latin, Corpus(treebank)))
    parts = {
        treebank.stem: sentences,
        "everyday-model-labelled": everyday,
        "generated-examples": generate(sentences, GENERATED_EXAMPLES),
    }
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.jsonl") for name in parts]
        for path, part in zip(paths, parts.values(), strict=True):
            path.write_text("".join(to_json(s._asdict()) + "\n" for s in part), "utf-8")
        return spacy_ws.train("pointwise", paths, **options)


def japanese(data: Path) -> spacy_ws.Segmenter:
    costs = WordCosts(Path(unidic_lite.DICDIR, "sys.dic"))
    unidic = read_word_list(data / "ja/unidic.tsv", Decoding())
    counted = [
        e._replace(count=math.exp(-costs.least(e.word) / COST_PER_NAT)) for e in unidic.entries
    ]
    mecab = fugashi.Tagger("-Owakati")
    lines = (EVERYDAY / "ja.txt").read_text("utf-8").split()
    everyday = (Sentence.from_words(mecab.parse(line).split()) for line in lines)
    return train(
        data / "ja/gsd-train.conllu", everyday, dictionaries=[unidic._replace(entries=counted)]
    )


def chinese(data: Path) -> spacy_ws.Segmenter:
    cedict = data / "zh/cedict.txt"
    jieba = str(distribution("jieba").locate_file("jieba/dict.txt"))
    everyday = Corpus(EVERYDAY / "zh.txt")
    return train(data / "zh/gsd-train.txt", everyday, dictionaries=[cedict, jieba], variants=cedict)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=["ja", "zh"])
    parser.add_argument("data", type=Path)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    build = japanese if arguments.language == "ja" else chinese
    build(arguments.data).save(MODELS / f"{arguments.language}.sws")
