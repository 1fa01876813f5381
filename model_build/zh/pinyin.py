"""The recipe for the pinyin of `zh`."""

import random
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean

from model_build.recipe import rows
from model_build.zh import pinyin_lists
from model_build.zh.pinyin_lists import Syllables, in_dictionary_tones
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.pinyin.building import build
from spacy_ws.stages.pinyin.fitting import Example, choices_in, fit
from spacy_ws.stages.pinyin.syllables import with_tone_mark
from spacy_ws.support.progress import logger
from spacy_ws.text.languages import HAN, pattern_of
from spacy_ws.text.spelling import key_of
from spacy_ws.training.choices import Choices

OWN_WEIGHT, TAUGHT_WEIGHT = 2, 0.025
MOST_OF_A_WORD, MOST_OF_A_CHARACTER = 5, 400  # model-labelled examples of one reading
FOLDS = 5
_HERE = Path(__file__).parent
_BY_POS = {
    (character, pos): syllable
    for character, parts_of_speech, syllable in rows(_HERE / "pinyin-by-pos.tsv")
    for pos in parts_of_speech.split("|")
}


def polyphones(path: Path) -> Iterator[Example]:
    """From rows of a sentence, an offset, and the syllable there."""
    for text, offset, syllable in rows(path):
        (syllable,) = in_dictionary_tones(text[int(offset)], [syllable])
        yield Example(text, {int(offset): syllable})


def _own_examples() -> Iterator[Example]:
    for (line,) in rows(_HERE / "polyphones.txt"):
        marked = re.findall(r"(\W|[^ -~])([a-z]+[1-5])?", line)
        syllables = {at: syllable for at, (_, syllable) in enumerate(marked) if syllable}
        text = "".join(character for character, _ in marked)
        yield from (Example(text + end, syllables, OWN_WEIGHT / 2) for end in ("", "。"))


def _taught(tagged: Iterable[Sentence], phrases: Mapping[str, Syllables]) -> Iterator[Example]:
    """A listed word is read as listed, and a lone character by its part of speech.

    CPP has few examples of the commonest readings, and these make up for it.
    """
    seen: Counter[tuple[str, Syllables]] = Counter()
    shuffled = list(tagged)
    random.Random(0).shuffle(shuffled)
    for sentence in shuffled:
        syllables: dict[int, str] = {}
        spans, in_phrases = sentence.spans(), dict(_across_words(sentence, phrases))
        for (start, end), pos in zip(spans, sentence.pos or (), strict=True):
            key = key_of(sentence.text[start:end], "zh")
            said = (_BY_POS[key, pos],) if (key, pos) in _BY_POS else phrases.get(key, ())
            seen[key, said] += 1
            is_enough = seen[key, said] > (MOST_OF_A_WORD if len(key) > 1 else MOST_OF_A_CHARACTER)
            if not is_enough and all(
                in_phrases.get(at, s) == s for at, s in enumerate(said, start)
            ):
                syllables.update(enumerate(said, start))
        if syllables:
            yield Example(sentence.text, syllables, TAUGHT_WEIGHT)


def _across_words(
    sentence: Sentence, phrases: Mapping[str, Syllables]
) -> Iterator[tuple[int, str]]:
    """The offsets and syllables of the phrases that are two or three whole words."""
    spans = sentence.spans()
    for number, (start, _) in enumerate(spans):
        for _, end in spans[number + 1 : number + 3]:
            yield from enumerate(phrases.get(key_of(sentence.text[start:end], "zh"), ()), start)


def share_right(read: Callable[[str], Sequence[str]], examples: Sequence[Example]) -> float:
    """`read` gives a syllable with its tone mark for each Han character of a text."""
    is_right = []
    for text, syllables, _ in examples:
        offsets = (found.start() for found in pattern_of(HAN).finditer(text))
        said = dict(zip(offsets, read(text), strict=False))
        is_right += [said.get(at) == with_tone_mark(right) for at, right in syllables.items()]
    return sum(is_right) / len(is_right)


def syllables_of(model: Segmenter, text: str) -> list[str]:
    return [one for token in model.tokens(text) if token.reading for one in token.reading.split()]


def with_pinyin(model: Segmenter, data: Path, tagged: Iterable[Sentence]) -> Segmenter:
    """We have no other part of CPP, so it is first scored on each fold with the others learned."""
    phrases = pinyin_lists.phrases(data)
    tables = build(pinyin_lists.characters(data), phrases)
    cpp = list(polyphones(data / "zh/pinyin/cpp-dev.tsv.xz"))
    others = choices_in(model, tables, [*_own_examples(), *_taught(tagged, phrases)])
    folds = [choices_in(model, tables, cpp[fold::FOLDS]) for fold in range(FOLDS)]

    def trained(of_cpp: Iterable[Choices]) -> Segmenter:
        return with_sections(model, fit(tables, Choices.joined(*of_cpp, others)))

    shares = []
    for fold in range(FOLDS):
        partly = trained(folds[:fold] + folds[fold + 1 :])
        shares.append(share_right(partial(syllables_of, partly), cpp[fold::FOLDS]))
    logger.info("Of CPP's polyphones, %.2f%% are right when held out", 100 * fmean(shares))
    return trained(folds)
