"""The recipe for the inflections of `ja`, which are Sudachi's, as in spaCy's own tokenizer."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from model_build.ja import teachers
from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.stages.inflection.fitting import Example, Form, build, fit
from spacy_ws.text.characters import fold

CLASSES = ["動詞", "形容詞", "助動詞", "接尾辞-動詞的", "接尾辞-形容詞的"]
WEIGHT_COUNT = 1 << 17
LINE_STRIDE = 20
LEAST_COUNT, LEAST_SHARE = 3, 0.005  # for an inflection that the dictionary does not give a word
LISTED_COUNT, CLASSICAL_COUNT = 0.01, 0.001


def inflection_of(tag: Sequence[str]) -> str:
    return ";".join(level for level in tag[4:] if level != "*")


def with_inflections(folders: Folders, model: Segmenter) -> Segmenter:
    examples, seen = list(_examples(folders)), Counter[Form]()
    for text, inflections in examples:
        for word, start, _, _, tag, lemma, *_ in model.tokens(text):
            if start in inflections and tag and lemma:
                seen[Form(fold(word), tag, lemma, inflections[start])] += 1
    totals = Counter[tuple[str, ...]]()
    for form, count in seen.items():
        totals[form[:3]] += count
    forms = _listed_forms()
    for form, count in seen.items():
        if form in forms or count >= max(LEAST_COUNT, LEAST_SHARE * totals[form[:3]]):
            forms[form] = count
    return with_sections(model, fit(model, build(forms, CLASSES, WEIGHT_COUNT), examples))


def _examples(folders: Folders) -> Iterator[Example]:
    tokenizer = teachers.sudachi_dictionary().tokenizer("A")
    lines = chain.from_iterable(map(raw_lines, raw_files(folders).values()))
    for line in islice(lines, 0, None, LINE_STRIDE):
        words = tokenizer.tokenize(text := line[: teachers.LONGEST_LINE])
        inflections = ((word.begin(), inflection_of(word.part_of_speech())) for word in words)
        yield Example(text, {start: name for start, name in inflections if name})


def _listed_forms() -> dict[Form, float]:
    """The classical ones only of words that have no others."""
    forms: dict[Form, float] = {}
    for entry in teachers.sudachi_dictionary().entries():
        tag = entry.part_of_speech()
        if name := inflection_of(tag):
            levels = "-".join(level for level in tag[:4] if level != "*")
            form = Form(fold(entry.surface()), levels, fold(entry.dictionary_form()), name)
            forms[form] = CLASSICAL_COUNT if name.startswith("文語") else LISTED_COUNT
    modern = {form[:3] for form, count in forms.items() if count == LISTED_COUNT}
    return {f: n for f, n in forms.items() if n == LISTED_COUNT or f[:3] not in modern}
