"""Parts of speech, tags, lemmas and readings: F1 from raw text, beside other tools."""

import csv
import lzma
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure, tools
from model_build.ja.fairness import as_heard
from model_build.zh.encoder import in_our_conventions
from spacy_ws import Token
from spacy_ws.evaluation.alignment import align
from spacy_ws.evaluation.labels import as_sentence, label_scores
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.mecab_features import read_features

Tokens = Callable[[str], list[Token]]
_KANJI = re.compile("[々\u3400-\u9fff]")


def mecab() -> Tokens:
    from fugashi import Tagger

    tagger = Tagger()

    def token(word: Any) -> Token:
        tag, lemma, norm, reading = read_features(next(csv.reader([word.feature_raw])))
        return Token(
            word.surface, 0, 0, None, tag, lemma or word.surface, norm or word.surface, reading
        )

    return lambda text: list(map(token, tagger(text)))


def spacys_own() -> Tokens:
    nlp = tools.spacy_japanese()
    return lambda text: [
        Token(t.text, 0, 0, t.pos_, t.tag_, t.lemma_, t.norm_, "".join(t.morph.get("Reading")))
        for t in nlp(text)
    ]


def fiction(data: Path) -> Iterator[Sentence]:
    """With the lexemes of verbs and adjectives as norms, and the sounds of kanji words."""
    path = data / "ja/annotated/fiction-dev.conllu.xz"
    rows = re.findall(r"(?m)^\d+\t[^\s].*", lzma.decompress(path.read_bytes()).decode())
    sounds = ("".join(re.findall(r"\bPron=([^|]*)", row)) for row in rows)
    for s in Corpus(path):
        labelled = zip(s.tags or (), s.lemmas or [""] * len(s.words), strict=True)
        norms = (lexeme * tag.startswith(("動詞", "形容詞")) for tag, lexeme in labelled)
        readings = [as_heard(next(sounds)) * bool(_KANJI.search(word)) for word in s.words]
        yield s._replace(lemmas=None, norms=tuple(norms), readings=tuple(readings))


def scores(tokens: Tokens, gold: list[Sentence], fields: list[str]) -> list[Any]:
    predicted = [
        as_sentence([t._replace(reading=as_heard(t.reading or "")) for t in tokens(sentence.text)])
        for sentence in gold
    ]
    found = label_scores(gold, predicted, align(gold, predicted))
    return ["" if found[f"{name}_f1"] is None else 100 * found[f"{name}_f1"] for name in fields]


def run(data: Path) -> None:
    gsd, stories = list(Corpus(data / "ja/annotated/gsd-test.conllu.xz")), list(fiction(data))
    loaded = {"`ja`": spacy_ws.load("ja").tokens, "MeCab": mecab(), "spaCy's own": spacys_own()}
    on_gsd, on_fiction = ["pos", "tag", "lemma", "norm"], ["tag", "norm", "reading"]
    header = ["Tool", *(f"GSD `{f}`" for f in on_gsd), *(f"Fiction `{f}`" for f in on_fiction)]
    rows = (
        [name, *scores(tokens, gsd, on_gsd), *scores(tokens, stories, on_fiction)]
        for name, tokens in loaded.items()
    )
    measure.print_table("Japanese, F1", header, rows)
    tests = [
        ("zh", "zh/gsdsimp-test.conllu"),
        ("zh", "zh/gsd-test.conllu"),
        ("zh-precise", "zh/gsdsimp-test.conllu"),
        ("th", "th/tud-test.conllu.xz"),
    ]
    rows = ([name, test, pos_f1(name, data / test)] for name, test in tests)
    measure.print_table("Parts of speech", ["Model", "Test set", "F1"], rows)


def pos_f1(model: str, path: Path) -> float:
    gold = list(map(in_our_conventions, Corpus(path)) if model.startswith("zh") else Corpus(path))
    return float(scores(spacy_ws.load(model).tokens, gold, ["pos"])[0])
