"""The recipe for `zh-coarse`: a grouping near Peking University's words, and a name finder."""

import re
from collections.abc import Iterator

from model_build.label import raw_files
from model_build.recipe import Folders, Material, entries
from model_build.votes import partly_labelled, votes
from model_build.zh.addresses import addresses
from model_build.zh.fine import LONG_MARK
from model_build.zh.people import as_marked
from model_build.zh.taught import labelled_names, people_of, screen_of, slots, taught_names
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.names.fitting import fit

PEOPLE, PEOPLE_WEIGHT = 200_000, 0.3
TAUGHT_WEIGHT = 0.5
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

    def taught() -> Iterator[Sentence]:
        for name in raw_files(folders):
            for text, (cuts,) in votes(screen_of(folders), name):
                for found in whole.finditer(text):
                    if cuts.issuperset(found.span()):
                        cuts -= set(range(found.start() + 1, found.end()))
                yield partly_labelled(text, cuts, set())

    words = folders.data / "zh/words"
    return Material(
        corpora={
            "wapic-model-labelled": (1, taught()),
            "generated-addresses": (0.3, addresses(folders.data, 15_000, is_coarse=True)),
        },
        word_lists={
            "cedict": cedict,
            "jieba": (entry._replace(count=None) for entry in entries(jieba_dictionary())),
            "thuocl": (e._replace(count=None) for e in entries(words / "thuocl.tsv.xz")),
        },
        options={},
    )


def with_names(folders: Folders, model: Segmenter) -> Segmenter:
    people = people_of(folders.data).in_slots(slots(folders), PEOPLE)
    texts = [
        *labelled_names(folders),
        *taught_names(folders, TAUGHT_WEIGHT),
        *(as_marked(*one, PEOPLE_WEIGHT) for one in people),
    ]
    section = fit(in_grain(model, False), in_grain(model, True), texts)
    return with_sections(model, section)
