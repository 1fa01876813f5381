"""What hints cost when they are random, and what they mend when they are right."""

import random
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

import spacy_ws
from benchmarks import measure
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.loading import read_word_list
from spacy_ws.text.characters import JOIN
from spacy_ws.text.units import to_units

RANDOM_WORDS = 10_000
DRAWS = 5


def f1(segmenter: spacy_ws.Segmenter, gold: list[Sentence]) -> float:
    return 100 * spacy_ws.evaluate(segmenter, gold)["f1"]


def random_losses(
    base: spacy_ws.Segmenter, gold: list[Sentence], words: list[str], force: bool = False
) -> list[float]:
    draws = (random.Random(seed).sample(words, RANDOM_WORDS) for seed in range(DRAWS))
    before = f1(base, gold)
    return [before - f1(base.with_words(drawn, force), gold) for drawn in draws]


def missed(segmenter: spacy_ws.Segmenter, gold: list[Sentence]) -> set[tuple[int, int, int]]:
    """The sentence, start and end of each gold word that is not found."""
    return {
        (number, *span)
        for number, sentence in enumerate(gold)
        for span in set(sentence.spans()) - set(segmenter.spans(sentence.text))
    }


def is_ruled_out(text: str, start: int, end: int) -> bool:
    """Whether a rule joins one of its edges, as where the gold cuts 1,200 or a run of letters."""
    units = to_units(text, rules=True)
    return bool({start, end} & set(units.start[units.gap >= JOIN].tolist()))


def recovery(base: spacy_ws.Segmenter, gold: list[Sentence]) -> list[Any]:
    before = missed(base, gold)
    hinted = base.with_words(sorted({gold[n].text[a:b] for n, a, b in before}), force=False)
    mended = len(before - missed(hinted, gold))
    allowed = sum(not is_ruled_out(gold[n].text, a, b) for n, a, b in before)
    return [len(before), 100 * mended / len(before), 100 * allowed / len(before), f1(hinted, gold)]


def dictionary_words(path: Path) -> list[str]:
    return sorted({e.word for e in read_word_list(path, Decoding()).entries if e.word.strip()})


def run(data: Path) -> None:
    sets = {"ja": "ja/gsd", "zh": "zh/gsdsimp"}
    gold = {name: list(Corpus(data / f"{stem}-test.conllu")) for name, stem in sets.items()}
    dictionaries = {
        "UniDic": ("ja", data / "ja/unidic.tsv"),
        "jieba": ("zh", measure.package_file("jieba", "dict.txt")),
        "CC-CEDICT": ("zh", data / "zh/cedict.txt"),
    }

    def losses() -> Iterator[list[Any]]:
        for name, (model, path) in dictionaries.items():
            arguments = spacy_ws.load(model), gold[model], dictionary_words(path)
            hinted = random_losses(*arguments)
            yield [model, name, mean(hinted), max(hinted), mean(random_losses(*arguments, True))]

    header = ["Model", "Dictionary", "As hints", "Worst draw", "Forced"]
    measure.print_table(f"F1 lost to {RANDOM_WORDS:,} random words", header, losses())
    rows = ([model, *recovery(spacy_ws.load(model), gold[model])] for model in sets)
    header = ["Model", "Missed", "% mended", "% that the rules allow", "F1"]
    measure.print_table("Missed gold words as hints", header, rows)
