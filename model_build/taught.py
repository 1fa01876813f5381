"""For a language whose model learns from one teacher's words for the raw text."""

import random
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from model_build.generated import with_spaced_latin
from model_build.label import raw_files
from model_build.privacy import Screen
from model_build.recipe import Folders, entries
from model_build.votes import agreed, votes
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.text.characters import fold
from spacy_ws.text.languages import LANGUAGES, pattern_of

WordLists = Mapping[str, Sequence[WordEntry]]


def word_lists(folders: Folders) -> dict[str, list[WordEntry]]:
    """Each of the language's own, with the words that start in its script."""
    language = folders.work.name
    is_own = pattern_of(*LANGUAGES[language].scripts).match
    return {
        path.name.removesuffix(".txt.xz"): [one for one in entries(path) if is_own(one.word)]
        for path in sorted((folders.data / language / "words").glob("*.txt.xz"))
    }


def listed(lists: WordLists) -> set[str]:
    return {entry.word for words in lists.values() for entry in words}


def narrowed(lists: WordLists, keys: Collection[str]) -> WordLists:
    """Only these words, by their folded spelling. Phrases make a model slower, and no better."""
    return {name: [one for one in lists[name] if fold(one.word) in keys] for name in lists}


def taught(folders: Folders, teacher: str, lists: WordLists) -> list[Sentence]:
    """All the raw text, without private names."""
    screen = Screen(folders, teacher, listed(lists))
    return [agreed(*line) for name in raw_files(folders) for line in votes(screen, name)]


def some_unspaced(corpus: Iterable[Sentence]) -> Iterator[Sentence]:
    """Half of them lose the spaces between their phrases, which many writers leave out."""
    rng = random.Random(0)
    for sentence in corpus:
        is_spaced = rng.random() < 0.5
        yield sentence if is_spaced else with_spaced_latin(Sentence.from_words(sentence.words))
