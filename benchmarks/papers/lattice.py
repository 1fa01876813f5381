"""The lattice model with and without source counts and LM projection."""

from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.loading import read_word_list
from spacy_ws.methods.lattice.counts import count_section
from spacy_ws.methods.lattice.section import EnglishCounts
from spacy_ws.methods.lattice.transliteration.train import english_key, learn_transliteration

ENGLISH = [measure.package_file("wordsegment", f"{name}.txt") for name in ("unigrams", "bigrams")]
_HEADER = ["Model", "F1", "Katakana or proper noun F1", "WER"]
Settings = dict[str, dict[str, Any]]


def transliteration(path: Path) -> list[Any]:
    """Holds out every pair of each 30th source word."""
    origins: dict[str, set[str]] = {}
    for entry in read_word_list(path, Decoding()).entries:
        origins.setdefault(entry.word, set()).add(english_key(entry.tag or ""))
    held_out = dict(list(origins.items())[::30])
    rest = [
        (word, e) for word, names in origins.items() if word not in held_out for e in sorted(names)
    ]
    counts = read_word_list(ENGLISH[0], Decoding())
    english = count_section(EnglishCounts, [counts], english_key).open()
    transliterator = learn_transliteration(rest).open(english)
    hits: Counter[str] = Counter()
    for source, names in held_out.items():
        wanted = set(map(english.trie.get, names))
        guesses = [word for word, _ in transliterator.guess(source, 10)]
        hits.update(known=any(wanted), top1=bool(wanted & set(guesses[:1])))
        hits.update(top10=bool(wanted & set(guesses)))
    shares = [100 * hits[key] / len(held_out) for key in ("top1", "top10", "known")]
    return [path.name, len(held_out), *shares]


def _cells(scores: dict[str, Any]) -> list[float]:
    special = scores["katakana_f1"] or scores["proper_noun_f1"]
    return [100 * scores["f1"], 100 * special, 100 * scores["word_error_rate"]]


def cross_validated(title: str, corpus: Path, options: dict[str, Any], added: Settings) -> None:
    """In five folds and with three epochs, as in the paper."""
    rows = (
        [name, *_cells(spacy_ws.cross_validate("lattice", corpus, 5, epochs=3, **options, **own))]
        for name, own in added.items()
    )
    measure.print_table(f"{title}, 5-fold cross-validation", _HEADER, rows)


def on_compounds(data: Path, options: dict[str, Any], added: Settings) -> None:
    corpus = [data / "ja/gsd-train.conllu", data / "katakana/compounds-train.txt"]

    def row(name: str) -> list[Any]:
        model = spacy_ws.train("lattice", corpus, **options, **added[name])
        scores = spacy_ws.evaluate(model, data / "katakana/compounds-dev.txt")
        return [name, *_cells(scores), "/".join(model.segment("ブラキッシュレッド"))]

    measure.print_table("Katakana compounds", [*_HEADER, "The paper's example"], map(row, added))


def run(data: Path) -> None:
    pairs = {"ja": data / "katakana/pairs.tsv", "zh": data / "zh/name-pairs.tsv"}
    header = ["Pairs", "Held out", "Top 1", "Top 10", "In the English vocabulary"]
    measure.print_table("Back-transliteration", header, map(transliteration, pairs.values()))

    counts: Counter[str] = Counter()
    for sentence in Corpus(data / "ja/wac-train.conllu"):
        words = [word for word in sentence.words if len(word.split()) == 1]
        counts.update([*words, *map(" ".join, pairwise(words))])
    source, unidic = {"source_counts": counts}, {"dictionaries": data / "ja/unidic.tsv"}
    projected = {"transliterations": pairs["ja"], "english_counts": ENGLISH}
    added: Settings = {"Baseline": {}, "+LM-S": source, "+LM-S +LM-P": source | projected}
    cross_validated("GSD train with UniDic", data / "ja/gsd-train.conllu", unidic, added)
    on_compounds(data, unidic, added)

    added = {
        "Baseline": {},
        "+LM-S": {"source_counts": measure.package_file("jieba", "dict.txt")},
        "+LM-P": projected | {"transliterations": pairs["zh"]},
    }
    cross_validated("People's Daily", data / "bakeoff/peoples-daily-199801.pos", {}, added)
