"""The recipe for the tags, lemmas and readings of `ja`."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from model_build.generated import generate_tagged
from model_build.ja import teachers
from model_build.ja.words import listed_words, recent_entries, sudachi_tag, unidic_entries
from model_build.label import at_offsets, labelled_lines, raw_files
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, sentences
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry

TAUGHT_WEIGHT = 0.1  # in ten epochs, each line is read once
LINE_STRIDE = 2
_NO_LABELS = ["", "", "", ""]
_NUMBER = ["名詞-数詞", "", "", ""]


def material(folders: Folders) -> Material:
    # UniDic reads １０ as テン, and has no entry for most numbers.
    unidic = [e for e in unidic_entries() if e.tag != "空白" and not e.word.isdecimal()]
    lemmas = {(entry.word, entry.lemma) for entry in unidic}
    gsd = sentences(folders.data / "ja/annotated/gsd-train.conllu.xz")
    gsd = [_with_listed_lemmas(sentence, lemmas) for sentence in gsd]
    compounds = list(_compounds(folders))
    screen = Screen(folders, "unidic", listed_words())
    return Material(
        corpora={
            "gsd-train-tags": (1, gsd),
            "generated-emoji": (0.3, generate_tagged(gsd, 1000, "補助記号-一般")),
            "tags-model-labelled": (
                TAUGHT_WEIGHT,
                (sentence for name in raw_files(folders) for sentence in _taught(screen, name)),
            ),
        },
        word_lists={
            "unidic-labels": unidic,
            "sudachidict-labels": [*recent_entries(), *(e for e in compounds if e.reading)],
        },
        options={},
        compounds={"sudachidict-compounds": compounds},
    )


def _with_listed_lemmas(sentence: Sentence, listed: set[tuple[str, str | None]]) -> Sentence:
    """GSD train now and then respells a lemma, as ほしい for 欲しい. Those are left open."""
    pairs = zip(sentence.words, sentence.lemmas or (), strict=False)
    return sentence._replace(lemmas=tuple(pair[1] * (pair in listed) for pair in pairs) or None)


def _taught(screen: Screen, name: str) -> Iterator[Sentence]:
    """The words of the newer UniDic, with each label that the older one gives them too."""
    lines = labelled_lines(screen.folders, name, "unidic_labels", "unidic_lite_labels")
    for _, (new, old) in islice(lines, 0, None, LINE_STRIDE):
        words, rows = list[str](), list[list[str]]()
        second_opinion = at_offsets(old)
        for (start, word), labels in at_offsets(new).items():
            others = second_opinion.get((start, word)) or _NO_LABELS
            if word.isdecimal() and words and words[-1].isdecimal():  # it cuts numbers into digits
                words[-1] += word
            elif screen.keeps(name, word):
                words.append(word)
                agreed = [
                    one if one == other else ""
                    for one, other in zip(labels or _NO_LABELS, others, strict=True)
                ]
                rows.append(_NUMBER if word.isdecimal() else agreed)
        if words:
            tags, lemmas, norms, readings = zip(*rows, strict=True)
            yield Sentence.from_words(
                words, tags=tags, lemmas=lemmas, norms=norms, readings=readings
            )


def _compounds(folders: Folders) -> Iterator[WordEntry]:
    """Those of Sudachi's that occur in the text, as its dictionary is mostly names.

    One has a reading only if that is not what its pieces have alone.
    """
    counts: Counter[str] = Counter()
    for name in raw_files(folders):
        for _, (words,) in labelled_lines(folders, name, "sudachi_c"):
            counts.update(words)
    tokenizer = teachers.sudachi_dictionary().tokenizer("C")
    for word in filter(listed_words().__contains__, counts):
        if len(found := tokenizer.tokenize(word)) == 1 and len(pieces := found[0].split("A")) > 1:
            reading = found[0].reading_form()
            alone = (one for piece in pieces for one in tokenizer.tokenize(piece.surface()))
            is_plain = reading == "".join(one.reading_form() for one in alone)
            yield WordEntry(word, None, sudachi_tag(found[0]), None, None if is_plain else reading)
