"""An encoder as one of a recipe's teachers."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from model_build.encoder.settings import Encoder
from model_build.label import LABEL_MARK, SlowTeacher
from model_build.recipe import Folders
from spacy_ws.files.corpora.sentence import Sentence

if TYPE_CHECKING:
    from model_build.encoder.network import Network
    from model_build.encoder.reading import Word


class EncoderTeacher(SlowTeacher):
    """It is fine-tuned at its first use, so finished labels need no PyTorch.

    Each word has its sureness in percent, and then a label for each task in alphabetical order.
    """

    def __init__(self, settings: Encoder, folders: Folders) -> None:
        self._settings, self._folders = settings, folders
        self.passages, self.most_characters = settings.passages, settings.most_characters

    @cached_property
    def network(self) -> "Network":
        from model_build.encoder.reading import quickened
        from model_build.encoder.tuning import tuned

        return quickened(tuned(self._settings, self._folders))

    def _read(self, texts: Sequence[str]) -> "list[list[Word]]":
        from model_build.encoder.reading import read_all

        return read_all(self.network, texts)

    def label_all(self, texts: Sequence[str]) -> list[list[str]]:
        return [
            [LABEL_MARK.join([w.text, f"{100 * w.sureness:.0f}", *w.labels.values()]) for w in row]
            for row in self._read(texts)
        ]

    def scores(self, gold: Sequence[Sentence]) -> dict[str, float]:
        """The F1 of words, and of words with their parts of speech."""
        right = {"words": 0, "pos": 0}
        found = self._read([sentence.text for sentence in gold])
        for sentence, words in zip(gold, found, strict=True):
            expected = dict(zip(sentence.spans(), sentence.pos or sentence.words, strict=True))
            spans = Sentence(sentence.text, tuple(word.text for word in words)).spans()
            for span, word in zip(spans, words, strict=True):
                right["words"] += span in expected
                right["pos"] += expected.get(span) == word.labels.get("pos", "")
        total = sum(map(len, found)) + sum(len(sentence.words) for sentence in gold)
        return {name: 2 * count / total for name, count in right.items()}
