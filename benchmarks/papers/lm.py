"""The unigram model of the notes on Viterbi search, and what a bigram model adds."""

from pathlib import Path

import spacy_ws
from benchmarks import measure


def run(data: Path) -> None:
    daily, gold = data / measure.PEOPLES_DAILY, data / measure.PKU_TEST
    models = {
        "Order 1": spacy_ws.train("lm", daily, order=1),
        "Order 2": spacy_ws.train("lm", daily),
        "Order 2, from jieba's counts alone": spacy_ws.train(
            "lm", counts=measure.package_file("jieba", "dict.txt")
        ),
    }
    rows = ([name, 100 * spacy_ws.evaluate(one, gold)["f1"]] for name, one in models.items())
    measure.print_table("Language models on the PKU test", ["Model", "F1"], rows)
