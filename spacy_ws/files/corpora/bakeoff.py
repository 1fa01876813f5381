"""Finds the files of the 2005 SIGHAN Bakeoff in its official layout."""

from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.downloads import cached_archive
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.sources import Source, find_sources, is_url
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike

OFFICIAL_URL = "http://sighan.cs.uchicago.edu/bakeoff2005/data/icwb2-data.zip"
LEGACY_ENCODINGS = {"pku": "gb18030", "msr": "gb18030", "cityu": "big5hkscs", "as": "cp950"}
# "test" takes its text from the gold file, because the official input differs from it in places.
SPLITS = {
    "train": "training/{}_training",
    "test": "gold/{}_test_gold",
    "test_input": "testing/{}_test",
}
_WORD_LIST = "gold/{}_training_words"


class Bakeoff:
    def __init__(self, path: PathLike, name: str) -> None:
        self.path, self.name = path, name.lower()
        if self.name not in LEGACY_ENCODINGS:
            raise InputError(f"unknown Bakeoff corpus {name!r}; choose pku, msr, cityu or as")
        sources = cached_archive(path) if is_url(path) else find_sources(path)
        self._files = {"/".join(s.path.parts[-2:]).lower(): s for s in sources}

    def splits(self) -> list[str]:
        """Those that are present."""
        present = [split for split, pattern in SPLITS.items() if self._find(pattern)]
        if not present:
            raise self.missing("test")
        return present

    def corpus(self, split: str) -> Corpus:
        found = self._find(SPLITS[split]) if split in SPLITS else None
        if found is None:
            raise self.missing(split)
        return Corpus(found[0], "raw" if split == "test_input" else "words", found[1])

    def word_list(self) -> list[str]:
        if not (found := self._find(_WORD_LIST)):
            raise self._wanted(_WORD_LIST)
        return [word for line in read_lines(*found) for word in line.split()]

    def missing(self, split: str) -> InputError:
        if split not in SPLITS:
            return InputError(f"unknown split {split!r}; choose from {', '.join(SPLITS)}")
        return self._wanted(SPLITS[split])

    def _wanted(self, pattern: str) -> InputError:
        return InputError(
            f"{self.path}: has no {self._stem(pattern)}.utf8; it is in {OFFICIAL_URL}"
        )

    def _stem(self, pattern: str) -> str:
        return pattern.format(self.name).replace("as_test_gold", "as_testing_gold")

    def _find(self, pattern: str) -> tuple[Source, Decoding] | None:
        for suffix in (".utf8", ".txt", ".b5"):
            if source := self._files.get(self._stem(pattern) + suffix):
                encoding = None if suffix == ".utf8" else LEGACY_ENCODINGS[self.name]
                return source, Decoding(encoding, "zh")
        return None
