"""The recipe for `zh-coarse`: a grouping near Peking University's words, and a name finder."""

import random
import re
from collections.abc import Collection, Iterator

from model_build.label import raw_files
from model_build.marked import as_marked, as_sentence
from model_build.recipe import Folders, Material, entries
from model_build.votes import inside_listed, partly_labelled, votes
from model_build.zh.addresses import addresses
from model_build.zh.fine import LONG_MARK
from model_build.zh.taught import labelled_names, people_of, screen_of, slots, taught_names
from model_build.zh.teachers import jieba_dictionary
from model_build.zh.terms import terms
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.names.fitting import fit
from spacy_ws.text.spelling import key_of

PEOPLE, PEOPLE_WEIGHT = 200_000, 0.3
TAUGHT_WEIGHT = 0.5
TERMS, TERM_PLACES, TERM_WEIGHT = 20_000, 10, 0.5
# wapic cuts 1998|年 and 3|万, which the published standards keep whole.
_DATE = re.compile(r"\d{4}年|\d{1,2}[月日时時]")
_LARGE_NUMBER = re.compile(r"\d[\d.]*[万萬亿億]+")


def material(folders: Folders) -> Material:
    cedict = entries(folders.data / "zh/cedict.txt")
    # wapic cuts off every 着, also in words such as 随着.
    with_zhe = sorted({entry.word for entry in cedict if re.fullmatch(".+[着著]", entry.word)})
    whole = re.compile(
        "|".join([LONG_MARK.pattern, _DATE.pattern, _LARGE_NUMBER.pattern, *with_zhe])
    )

    new_terms = set(terms(folders.data))

    def taught() -> Iterator[Sentence]:
        for name in raw_files(folders):
            for text, (cuts,) in votes(screen_of(folders), name):
                for found in whole.finditer(text):
                    if cuts.issuperset(found.span()):
                        cuts -= set(range(found.start() + 1, found.end()))
                if len(key := key_of(text, "zh")) == len(text):
                    cuts -= inside_listed(key, cuts, new_terms)
                yield partly_labelled(text, cuts, set())

    words = folders.data / "zh/words"
    return Material(
        corpora={
            "wapic-model-labelled": (1, taught()),
            "generated-addresses": (0.3, addresses(folders.data, 15_000, is_coarse=True)),
            "generated-terms": (TERM_WEIGHT, _in_slots(folders, new_terms)),
        },
        word_lists={
            "cedict": cedict,
            "jieba": (entry._replace(count=None) for entry in entries(jieba_dictionary())),
            "thuocl": (e._replace(count=None) for e in entries(words / "thuocl.tsv.xz")),
            "brands-goods-and-drugs": map(WordEntry, sorted(new_terms)),
        },
        options={},
    )


def _in_slots(folders: Folders, words: Collection[str]) -> Iterator[Sentence]:
    """The raw text has too few of the terms to teach how firmly one holds together.

    Those in common use get several places, since the fine model cuts many in only some contexts.
    """
    rng, places = random.Random(0), slots(folders)
    counted = {key_of(e.word, "zh") for e in entries(folders.data / "zh/words/wordfreq.tsv.xz")}
    chosen = rng.sample(sorted(words), TERMS) + sorted(counted.intersection(words)) * TERM_PLACES
    return (as_sentence(rng.choice(places), [word]) for word in chosen)


def with_names(folders: Folders, model: Segmenter) -> Segmenter:
    people = people_of(folders.data).in_slots(slots(folders), PEOPLE)
    texts = [
        *labelled_names(folders),
        *taught_names(folders, TAUGHT_WEIGHT),
        *(as_marked(*one, PEOPLE_WEIGHT) for one in people),
    ]
    section = fit(in_grain(model, False), in_grain(model, True), texts)
    return with_sections(model, section)
