"""Rebuild a bundled model: python scripts/build_models.py ja|zh DATA

DATA is the data folder that docs/benchmarks.md describes. Needs the `bench` extra.
"""

import argparse
import logging
from importlib.metadata import distribution
from pathlib import Path

import spacy_ws

MODELS = Path(__file__).parent.parent / "spacy_ws" / "models"


def japanese(data: Path) -> spacy_ws.Segmenter:
    return spacy_ws.train(
        "pointwise", data / "ja/gsd-train.conllu", dictionaries=[data / "ja/unidic.tsv"]
    )


def chinese(data: Path) -> spacy_ws.Segmenter:
    cedict = data / "zh/cedict.txt"
    jieba = str(distribution("jieba").locate_file("jieba/dict.txt"))
    return spacy_ws.train(
        "pointwise", data / "zh/gsd-train.txt", dictionaries=[cedict, jieba], variants=cedict
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=["ja", "zh"])
    parser.add_argument("data", type=Path)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    build = japanese if arguments.language == "ja" else chinese
    build(arguments.data).save(MODELS / f"{arguments.language}.sws")
