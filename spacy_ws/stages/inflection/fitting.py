"""Builds the tables of the inflection stage, and fits its weights."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from os.path import commonprefix
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, labelling_engine, with_sections
from spacy_ws.stages.inflection._inflection import CELL_COUNT, ROW_SIZE, inflections_of
from spacy_ws.stages.inflection.section import InflectionSection, class_letter
from spacy_ws.storage.trie import trie_tables
from spacy_ws.support.progress import progress
from spacy_ws.training.choices import Choices, recorded

ROUNDS = 60
Row = tuple[int, ...]


class Form(NamedTuple):
    """A word that inflects. Its text and lemma are folded."""

    text: str
    tag: str
    lemma: str
    inflection: str


class Example(NamedTuple):
    text: str
    inflections: Mapping[int, str]  # of the words that start at some offsets


def build(forms: Mapping[Form, float], classes: Sequence[str], size: int) -> InflectionSection:
    """Each form has a count, which puts a word's inflections in order."""
    names = sorted({form.inflection for form in forms})
    numbers = {name: number for number, name in enumerate(names, 1)}
    counts: defaultdict[str, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    totals: defaultdict[int, float] = defaultdict(float)
    for form, count in forms.items():
        totals[numbers[form.inflection]] += count
        if letter := class_letter(classes, form.tag):
            counts[_key(letter, form)][numbers[form.inflection]] += count

    def row_of(own: Mapping[int, float]) -> Row:
        kept = sorted(own, key=lambda number: -own[number])[:ROW_SIZE]
        return tuple(sorted(kept, key=lambda number: -totals[number]))

    rows = dict(_decision_list(sorted((key, row_of(own)) for key, own in counts.items()), 0, ()))
    distinct = {row: number for number, row in enumerate(dict.fromkeys([(), *rows.values()]))}
    return InflectionSection(
        trie=trie_tables({key: distinct[row] for key, row in rows.items()}),
        options=np.array([[*row, *[0] * (ROW_SIZE - len(row))] for row in distinct], np.uint16),
        weights=np.zeros(size, np.int8),
        classes=list(classes),
        names=names,
    )


def _key(letter: str, form: Form) -> str:
    shared = len(commonprefix([form.text, form.lemma]))
    return f"{letter}{min(len(form.lemma) - shared, 9)}{form.text[shared:]} {form.lemma[::-1]} "


def _decision_list(
    keyed: Sequence[tuple[str, Row]], depth: int, inherited: Row
) -> Iterator[tuple[str, Row]]:
    """The fewest starts of these sorted keys, such that each key's longest start has its row."""
    for start, group in groupby(keyed, lambda pair: pair[0][: depth + 1]):
        own = list(group)
        rows = Counter(row for _, row in own)
        usual = rows.most_common(1)[0][0]
        if usual != inherited:
            yield start, usual
        if len(rows) > 1:
            yield from _decision_list(own, depth + 1, usual)


def fit(
    base: Segmenter, section: InflectionSection, examples: Iterable[Example]
) -> InflectionSection:
    """`base` cuts and tags the examples, as it will cut and tag the text to label."""
    engine, choices = labelling_engine(with_sections(base, section)), Choices()
    with progress("Finding the options of inflections"):
        for text, inflections in examples:
            run = partial(inflections_of, engine, text)
            for offset, options, cells in recorded(section.chooser, run):
                right = inflections.get(offset)
                choices.add(cells, [section.names[one - 1] == right for one in options], 1)
    return section.replace(weights=choices.fitted([1] * CELL_COUNT, len(section.weights), ROUNDS))
