"""What a method is given to learn from."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.checks import check_labels, check_segmented
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.corpora.weighted import weighted_corpora
from spacy_ws.files.sources import Source, as_path_list
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.files.word_lists.given import as_word_list
from spacy_ws.files.word_lists.variants import read_variants
from spacy_ws.storage.model import Model
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger, progress
from spacy_ws.text.languages import guess_language, language_record, script_set, scripts_in

_SAMPLE_SIZE = 1_000_000  # characters at the start of a file, by which it is judged
_WORD_SAMPLE_SIZE = 10_000


def in_batches(sentences: Iterable[Sentence], size: float) -> Iterator[list[Sentence]]:
    """Lists of about `size` characters."""
    batch, length = [], 0
    for sentence in sentences:
        batch.append(sentence)
        length += len(sentence.text)
        if length >= size:
            yield batch
            batch, length = [], 0
    if batch:
        yield batch


class TrainingData:
    """Reads and checks what a method asks for, and keeps the list of sources."""

    # Stages know no method, so `train` sets this for one that needs a model to cut its words.
    train_base: Callable[..., Segmenter]

    def __init__(self, corpus: Corpus, rules: bool, language: str | None = None) -> None:
        self.corpus = corpus
        self.rules = rules
        self.decoding = corpus.decoding
        self.language = language  # or else as a base model or the text shows it
        self.sources: list[dict[str, Any]] = []
        self.base: Model | None = None
        self._scripts = 0

    def labelled(self) -> list[Sentence]:
        """Sentences with a label at every gap."""
        with progress("Reading the corpus"):
            return list(self._checked(self.corpus, partial=False))

    def weighted(self, weighted: Any) -> Iterator[tuple[Iterator[Sentence], float]]:
        """The corpus and each of `weighted`, as a stream of sentences and their weight."""
        corpora = weighted_corpora(weighted, self.corpus)
        if self.has_corpus() or not corpora:
            corpora.insert(0, (self.corpus, 1.0))
        for corpus, _ in corpora:
            corpus.takes_entities = self.base is not None
        return ((self._checked(corpus, True, weight), weight) for corpus, weight in corpora)

    def raw(self) -> list[str]:
        """The text of each sentence, with any labels ignored."""
        with progress("Reading the corpus"):
            batches = self._batches(self.corpus, math.inf)
            return [text for source, part, _ in batches for text in self.corpus.texts(source, part)]

    def inherit(self, base: Model) -> None:
        """Start from a model's sources, language and rules."""
        self.base = base
        self.sources += base.sources
        self.rules = self.rules and bool(base.options["rules"])
        self.language = self.language or base.language
        self.note_language("")

    def scripts(self) -> int:
        """The set of those of the language, and of all that has been read."""
        return self._scripts | script_set(language_record(self.language).scripts)

    def has_corpus(self) -> bool:
        return not self.corpus.is_empty

    def _checked(self, corpus: Corpus, partial: bool, weight: float = 1) -> Iterator[Sentence]:
        for source, sentences, is_first in self._batches(corpus, _SAMPLE_SIZE, weight):
            if is_first:
                check_segmented(sentences, source.name if source else corpus.name)
            check_labels(sentences, partial)
            yield from sentences

    def _batches(
        self, corpus: Corpus, size: float, weight: float = 1
    ) -> Iterator[tuple[Source | None, list[Sentence], bool]]:
        """Each with its file, and whether it is the first of that file."""
        empty: list[Source | None] = []
        for source, sentences in corpus.parts():
            count = 0
            for batch in in_batches(sentences, size):
                self.note_language("".join(sentence.text for sentence in batch[:200]))
                self._scripts |= scripts_in(" ".join(sentence.text for sentence in batch))
                yield source, batch, count == 0
                count += len(batch)
            if count:
                self.note("corpus", source.path.name if source else "in memory", count)
                self.sources[-1] |= {} if weight == 1 else {"weight": weight}
            else:
                empty.append(source)
        if len(empty) == max(len(corpus.sources), 1):
            raise InputError(f"{corpus.name}: holds no sentences")
        for source in filter(None, empty):
            logger.warning("%s: holds no sentences", source.name)

    def note(self, role: str, name: str, size: int) -> None:
        self.sources.append({"role": role, "name": name, "size": size})

    def note_language(self, sample: str) -> None:
        self.language = self.language or guess_language(sample)
        self.decoding = self.decoding._replace(language=self.language or self.decoding.language)

    def word_lists(self, lists: Any, role: str = "dictionary") -> list[WordList]:
        """Each of `lists` is a path, a collection of words, or a mapping of words to counts."""
        if not lists:
            return []
        if isinstance(lists, (str, os.PathLike, Mapping, WordList)):
            lists = [lists]
        with progress("Reading word lists"):
            word_lists = [
                as_word_list(one, self.decoding, role.endswith("counts")) for one in lists
            ]
        for word_list in word_lists:
            spaced = [entry.word for entry in word_list.entries if len(entry.word.split()) > 1]
            if spaced and role in ("dictionary", "counts"):
                logger.info(
                    "%s: %d entries such as %r hold whitespace, which only --words can keep whole",
                    *(word_list.name, len(spaced), spaced[0]),
                )
            if role in ("dictionary", "counts"):
                sample = word_list.entries[:: len(word_list.entries) // _WORD_SAMPLE_SIZE + 1]
                self._scripts |= scripts_in(" ".join(entry.word for entry in sample))
            self.note(role, word_list.name, len(word_list.entries))
        return word_lists

    def transliterations(self, lists: Any) -> list[tuple[str, str]]:
        """Pairs of a word and its English origin, from paths or from a mapping."""
        if isinstance(lists, Mapping):
            lists = WordList(
                "in memory", [WordEntry(word, None, tag) for word, tag in lists.items()]
            )
        word_lists = self.word_lists(lists, "transliterations")
        return [(e.word, e.tag) for word_list in word_lists for e in word_list.entries if e.tag]

    def variants(self, variants: Any) -> Mapping[str, str]:
        """`variants` is a path or a mapping of characters."""
        if not variants:
            return {}
        if isinstance(variants, Mapping):
            pairs, name = variants, "in memory"
        else:
            pairs = read_variants(variants, self.decoding)
            name = ", ".join(map(os.path.basename, as_path_list(variants)))
        if any(len(c) != 1 or c.isspace() for pair in pairs.items() for c in pair):
            raise InputError("variants must map one character to one character")
        self.note("variants", name, sum(one != other for one, other in pairs.items()))
        return pairs
