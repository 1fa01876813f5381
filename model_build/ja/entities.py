"""The entity finder of `ja`."""

from collections import defaultdict
from collections.abc import Iterator

from model_build.encoder.labels import ENCODER
from model_build.encoder.teacher import EncoderTeacher
from model_build.ja import encoder
from model_build.ja.teachers import sudachi_dictionary
from model_build.label import LABEL_MARK, PASSAGES, labelled
from model_build.marked import named
from model_build.recipe import Folders
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.entities.fitting import Named, Settings, examples_of, fit, listed_slots
from spacy_ws.text.spelling import key_of

WEIGHTS = {"gsd": 3, "stockmark": 1, "wac": 0.7}
TAUGHT_WEIGHT = 0.15
SETTINGS = Settings(epochs=6, dropout=0.4, boldness=0.3)
LONGEST_PLACE = 4  # as the longer ones are addresses


def with_entities(folders: Folders, model: Segmenter) -> Segmenter:
    texts = [
        one
        for source, weight in WEIGHTS.items()
        for one in named(folders.data / f"ja/names/{source}-train.tsv.xz", weight)
    ]
    texts = [*texts, *texts, *_taught(folders)]  # the marked ones come twice in an epoch
    listed = listed_slots(_lists())
    return with_sections(model, fit(examples_of(model, texts, listed), listed, SETTINGS))


def _taught(folders: Folders) -> Iterator[Named]:
    texts = encoder.passages(folders)
    labels = labelled(
        folders, f"{PASSAGES}.{ENCODER}", texts, EncoderTeacher(encoder.ENCODER, folders)
    )
    return (
        Named(text, names_in(text, words), TAUGHT_WEIGHT)
        for text, words in zip(texts, labels, strict=True)
    )


def names_in(text: str, labelled_words: list[str]) -> dict[tuple[int, int], str]:
    """From the encoder's words, whose last label is such as B-PER."""
    rows = [word.split(LABEL_MARK) for word in labelled_words]
    names: dict[tuple[int, int], str] = {}
    before = encoder.NO_NAME
    for (start, end), (*_, label) in zip(
        Sentence(text, tuple(row[0] for row in rows)).spans(), rows, strict=True
    ):
        if label.startswith(encoder.GOES_ON) and label[2:] == before[2:]:
            (start, _), _ = names.popitem()
        if label != encoder.NO_NAME:
            names[start, end] = label[2:]
        before = label
    return names


def _lists() -> list[list[str]]:
    """SudachiDict's proper nouns, by their tags."""
    found = defaultdict(list)
    for entry in sudachi_dictionary().entries():
        word, (_, group, *kind) = entry.surface(), entry.part_of_speech()[:4]
        if group == "固有名詞" and (kind != ["地名", "一般"] or len(word) <= LONGEST_PLACE):
            found[tuple(kind)].append(key_of(word, "ja"))
    return [found[kind] for kind in sorted(found)]
