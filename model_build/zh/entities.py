"""The entity finder of `zh`."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from model_build.encoder.labels import Line
from model_build.marked import named
from model_build.recipe import Folders, entries
from model_build.votes import MOST_PIECES
from model_build.zh.taught import all_lines
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.engine.token import KINDS
from spacy_ws.stages.entities.fitting import Named, Settings, examples_of, fit, listed_slots
from spacy_ws.text.spelling import key_of

OPEN = "?"
LEAST_USES = 3
TAUGHT_WEIGHT, NEWS_WEIGHT = 0.3, 2
NAMELESS = 3  # one in so many passages without a name is kept
SETTINGS = Settings(epochs=6, dropout=0.3)
_PEOPLE_OR_TONGUE = re.compile("[语語文族教式裔]")
_ORGANISATION = re.compile(
    ".{2,}(公司|集团|大学|学院|银行|协会|学会|委员会|组织|联盟|党|队|社|报|局|部|厂|院|所|中心|台)"
)


def with_entities(folders: Folders, model: Segmenter) -> Segmenter:
    names, keys = (
        folders.data / "zh/names",
        [[key_of(word, "zh") for word in one] for one in lists(folders.data)],
    )
    of_encoder = enumerate(filter(None, map(taught, all_lines(folders))))
    texts = named(names / "gsdsimp-train.tsv.xz")
    texts += (one for number, one in of_encoder if one.names or number % NAMELESS == 0)
    bodies = {key for key in keys[2] if _ORGANISATION.fullmatch(key) and key[:2] != "人民"}
    texts = [*completed(texts, model, bodies), *named(names / "aishell-train.tsv.xz", NEWS_WEIGHT)]
    listed = listed_slots(keys)
    return with_sections(model, fit(examples_of(model, texts, listed), listed, SETTINGS))


def taught(line: Line) -> Named | None:
    """The encoder gives each word a kind, so it does not part two places that stand together."""
    names = {}
    for kind, run in groupby(line.words, lambda word: word.labels[0]):
        if kind in KINDS:
            words = list(run)
            if not all(word.may_stay for word in words):
                return None
            names[words[0].start, words[-1].end] = kind
    return Named(line.text, names, TAUGHT_WEIGHT, "LOC")


def completed(texts: Sequence[Named], model: Segmenter, bodies: Container[str]) -> Iterator[Named]:
    """GSD, and so the encoder, leaves out a place that only describes a noun, as in 德国汽车.

    It also leaves out bodies such as 最高人民法院.
    """
    uses = Counter((one.text[a:b], kind) for one in texts for (a, b), kind in one.names.items())

    def is_place(word: str) -> bool:
        return uses[word, "LOC"] >= max(LEAST_USES, 2 * uses[word, "PER"], 2 * uses[word, "ORG"])

    for one in texts:
        names, tokens = dict(one.names), model.tokens(one.text)
        for first, token in enumerate(tokens):
            ends = (last.end for last in reversed(tokens[first + 1 : first + MOST_PIECES]))
            end = next((end for end in ends if one.text[token.start : end] in bodies), token.end)
            if any(start < end and token.start < stop for start, stop in names):
                continue
            if end > token.end:
                names[token.start, end] = "ORG"
            elif token.pos == "PROPN" and is_place(token.text):
                is_plain = len(token.text) > 1 and not _PEOPLE_OR_TONGUE.match(one.text, end)
                names[token.start, end] = "LOC" if is_plain else OPEN
        yield one._replace(names=names)


def lists(data: Path) -> Iterator[list[str]]:
    jieba = entries(jieba_dictionary())
    for tags in (("nr", "nrt", "nrfg"), ("ns",), ("nt",)):
        yield [entry.word for entry in jieba if entry.tag in tags and len(entry.word) > 1]
    yield [entry.word for entry in entries(data / "zh/cedict.txt") if entry.tag == "name"]
    words = data / "zh/words"
    yield [entry.word for entry in entries(words / "places.tsv.xz") if entry.tag != "village"]
    yield [entry.word for entry in entries(words / "brands.tsv.xz")]
    titles = {key_of(entry.word, "zh") for entry in entries(words / "wikipedia-titles.tsv.xz")}
    yield sorted(title for title in titles if len(title) < 13 and _ORGANISATION.fullmatch(title))
