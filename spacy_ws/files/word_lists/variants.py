"""Reads pairs of characters that a model should treat as one, such as 國 and 国."""

from collections import Counter, defaultdict

from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.sources import Paths, find_sources
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import fold


def read_variants(paths: Paths, decoding: Decoding) -> dict[str, str]:
    """Each line starts with two spellings of a character or word, as CC-CEDICT's lines do.

    A character maps to the one that stands opposite it most often.
    """
    opposite: dict[str, Counter[str]] = defaultdict(Counter)
    for source in find_sources(paths):
        for number, line in enumerate(read_lines(source, decoding), 1):
            spellings = [fold(field) for field in line.split()[:2]]
            if not spellings or spellings[0].startswith("#"):
                continue
            if len(spellings) < 2 or len(spellings[0]) != len(spellings[1]):
                raise InputError(
                    f"{source.name}, line {number}: expected two spellings of the same length"
                )
            for variant, standard in zip(*spellings, strict=True):
                opposite[variant][standard] += 1
    return {variant: counts.most_common(1)[0][0] for variant, counts in opposite.items()}
