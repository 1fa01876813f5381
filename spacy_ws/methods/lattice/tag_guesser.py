"""Guesses the tags of words that the corpus has seldom or never tagged.

If the corpus mostly tags as N the words that a list calls `noun`, then any other `noun` of that
list may be N. An unknown word may take the tags of rare words of its shape.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping

from spacy_ws.methods.lattice.sightings import SEVERAL, Sighting

MOST_GUESSED_TAGS = 4
GUESSED_SHARE = 0.9  # of a context's words, which the guessed tags should cover
COMMONEST_TAG = 1
ANY_RARE_WORD = None  # the context of last resort


class TagGuesser:
    """A context is a shape, a list's tag, or a list's tag with the word's last character."""

    def __init__(
        self,
        sightings: Mapping[str, Sighting],
        listed: Mapping[str, tuple[str, ...]],
        tag_numbers: Mapping[str, int],
    ) -> None:
        self._tag_numbers = tag_numbers
        self._counts: dict[Hashable, Counter[int]] = defaultdict(Counter)
        self._likely: dict[Hashable, list[int]] = {}
        for word, sighting in sightings.items():
            is_rare, list_tags = sighting.only_fold != SEVERAL, listed.get(word, ())
            contexts: list[Hashable] = [ANY_RARE_WORD, sighting.shape] if is_rare else []
            if len(list_tags) == 1:
                contexts += [list_tags[0], (list_tags[0], word[-1])]
            for context in contexts:
                self._counts[context].update(sighting.tags.keys())

    def for_shape(self, shape: int) -> list[int]:
        return self._guess(shape)

    def for_listed(self, word: str, list_tag: str) -> list[int]:
        """A list's tag that the corpus uses too stands for itself."""
        same = self._tag_numbers.get(list_tag)
        return [same] if same else self._guess((list_tag, word[-1]), list_tag)

    def _guess(self, *contexts: Hashable) -> list[int]:
        """The commonest tags in the first context that has some."""
        context = next((c for c in contexts if self._counts.get(c)), ANY_RARE_WORD)
        if context not in self._likely:
            counts, likely, covered = self._counts[context], [], 0
            for tag, count in counts.most_common(MOST_GUESSED_TAGS):
                if covered < GUESSED_SHARE * counts.total():
                    likely.append(tag)
                    covered += count
            self._likely[context] = likely or [COMMONEST_TAG]
        return self._likely[context]
