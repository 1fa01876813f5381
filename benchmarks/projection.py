"""The lattice model with and without source counts and LM projection."""

import tempfile
from collections import Counter
from collections.abc import Callable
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
NAME_CHARACTERS = 350
SHOWN_NAMES = 8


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


def missed_names(pairs: Path, gold: Path) -> Callable[[spacy_ws.Segmenter], str]:
    """Of the proper nouns of three or more of the characters that are commonest in `pairs`."""
    counts = Counter("".join(entry.word for entry in read_word_list(pairs, Decoding()).entries))
    usual = {character for character, _ in counts.most_common(NAME_CHARACTERS)} | {"·"}
    names = [
        (s.text, span)
        for s in Corpus(gold)
        for word, tag, span in zip(s.words, s.tags or (), s.spans(), strict=True)
        if tag in ("nr", "ns", "nt", "nz") and len(word) > 2 and usual.issuperset(word)
    ]

    def report(segmenter: spacy_ws.Segmenter) -> str:
        missed = [
            "/".join(text[a:b] for a, b in spans if a < end and b > start)
            for text, (start, end) in names
            if (start, end) not in (spans := segmenter.spans(text))
        ]
        return (
            f"{len(missed)} of {len(names)}: {' '.join(list(dict.fromkeys(missed))[:SHOWN_NAMES])}"
        )

    return report


def compare(
    title: str,
    corpus: Any,
    options: dict[str, Any],
    added: dict[str, Any],
    tests: list[Path],
    example: str,
    names: Callable[[spacy_ws.Segmenter], str] | None = None,
) -> None:
    def row(name: str) -> list[Any]:
        segmenter = spacy_ws.train("lattice", corpus, **options, **added[name])
        cells: list[Any] = [name]
        for scores in (spacy_ws.evaluate(segmenter, test) for test in tests):
            special = scores["katakana_f1"] or scores["proper_noun_f1"]
            cells.append(f"{100 * scores['f1']:.2f} / {100 * scores['word_error_rate']:.2f}")
            cells[-1] += f" / {100 * special:.2f}" if special else ""
        return [
            *cells,
            "/".join(segmenter.segment(example)),
            *([names(segmenter)] if names else []),
        ]

    header = ["Model", *(test.name for test in tests), "The paper's example"]
    header += ["Transliterated names missed"] if names else []
    measure.print_table(f"{title}: F1 / WER / Katakana or proper noun F1", header, map(row, added))


def settings(counts: Any, projected: dict[str, Any]) -> dict[str, dict[str, Any]]:
    source = {"source_counts": counts}
    return {"Baseline": {}, "+LM-S": source, "+LM-P": projected, "+LM-S +LM-P": source | projected}


def run(data: Path) -> None:
    pairs = {"ja": data / "katakana/pairs.tsv", "zh": data / "zh/name-pairs.tsv"}
    header = ["Pairs", "Held out", "Top 1", "Top 10", "In the English vocabulary"]
    measure.print_table("Back-transliteration", header, map(transliteration, pairs.values()))

    counts: Counter[str] = Counter()
    for sentence in Corpus(data / "ja/wac-train.conllu"):
        words = [word for word in sentence.words if len(word.split()) == 1]
        counts.update([*words, *map(" ".join, pairwise(words))])
    projected = {"transliterations": pairs["ja"], "english_counts": ENGLISH}
    compare(
        "GSD and compounds-train, with UniDic",
        [data / "ja/gsd-train.conllu", data / "katakana/compounds-train.txt"],
        {"dictionaries": data / "ja/unidic.tsv"},
        settings(counts, projected),
        [data / "katakana/compounds-dev.txt", data / "ja/gsd-test.conllu"],
        "ブラキッシュレッド",
    )

    # The PKU test has no tags, so proper nouns are scored on the end of People's Daily.
    lines = (data / "bakeoff/peoples-daily-199801.pos").read_text("utf-8").splitlines(True)
    with tempfile.TemporaryDirectory() as folder:
        train, dev = Path(folder, "train.pos"), Path(folder, "last-2000-lines.pos")
        train.write_text("".join(lines[:-2000]), "utf-8")
        dev.write_text("".join(lines[-2000:]), "utf-8")
        jieba = measure.package_file("jieba", "dict.txt")
        added = settings(jieba, {**projected, "transliterations": pairs["zh"]})
        tests, names = [data / measure.PKU_TEST, dev], missed_names(pairs["zh"], dev)
        compare("People's Daily", train, {}, added, tests, "欧麦尔萨利赫", names)
