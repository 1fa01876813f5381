"""The recipe for the pinyin of `zh`."""

import random
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, pairwise
from pathlib import Path
from statistics import fmean

from model_build.recipe import rows
from model_build.zh import pinyin_lists
from model_build.zh.people import People
from model_build.zh.pinyin_lists import PLACE_SUFFIXES, Syllables, in_dictionary_tones
from model_build.zh.pinyin_swaps import swapped
from model_build.zh.pinyin_templates import example_of, from_templates, with_marks
from model_build.zh.pinyin_text import tagged_text
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.pinyin.building import build
from spacy_ws.stages.pinyin.fitting import Example, choices_in, fit
from spacy_ws.stages.pinyin.syllables import with_tone_mark
from spacy_ws.support.progress import logger
from spacy_ws.text.languages import HAN, pattern_of
from spacy_ws.text.spelling import key_of
from spacy_ws.training.choices import Choices

CPP_WEIGHT, OWN_WEIGHT, TAUGHT_WEIGHT = 9, 7, 0.03
MOST_OF_A_WORD, MOST_OF_A_CHARACTER = 3, 200  # model-labelled examples of one reading
MOST_OF_A_CONTESTED_WORD, MOST_OF_A_CONTESTED_CHARACTER = 40, 3000
MOST_OF_A_WORD_WITH_DI = 800  # such as 地区, which made-up examples cut in two
TRADITIONAL_SHARE = 0.3  # of the made-up examples
GIVEN_CHARACTERS = 600
FOLDS = 5
_HERE = Path(__file__).parent
# Made-up examples favour a rare reading of these, so it takes more real text to balance them.
_CONTESTED = {*"地还中系", *(one.word for one in pinyin_lists.surnames())}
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
        yield from (example_of(line + end, OWN_WEIGHT / 2) for end in ("", "。"))


def _given_names(data: Path) -> list[str]:
    """Those in common characters, since the others are often no names at all."""
    short, long = People(data).given.values()
    common = dict(Counter("".join(long)).most_common(GIVEN_CHARACTERS))
    return [name for name in (*short, *long) if all(one in common for one in name)]


def _adverbials(tagged: Iterable[Sentence]) -> list[str]:
    """The words that 地 follows as a particle. Short ones are too often mistagged."""
    return sorted(
        {
            before
            for one in tagged
            for (before, word), pos in zip(pairwise(one.words), (one.pos or ())[1:], strict=True)
            if (word, pos) == ("地", "PART") and len(pattern_of(HAN).findall(before)) > 2
        }
    )


def _slots(data: Path) -> dict[str, list[str]]:
    given, surnames = _given_names(data), pinyin_lists.surnames()
    suffixes = "{|||" + "|".join(PLACE_SUFFIXES) + "}"
    places = [
        with_marks(word, syllables) + ("" if word[-1] in PLACE_SUFFIXES else suffixes)
        for word, syllables, _ in pinyin_lists.own_places()
    ]
    return {
        "surname": [with_marks(one.word, one.syllables) for one in surnames.elements()],
        "wordlike": [with_marks(one.word, one.syllables) for one in surnames if not surnames[one]],
        "given": given,
        "long_given": [name for name in given if len(name) > 1],
        "place": places,
    }


def _in_both_scripts(examples: Iterable[Example]) -> Iterator[Example]:
    """A traditional character has weights of its own, and is sometimes tagged otherwise."""
    from opencc import OpenCC

    convert, rng = OpenCC("s2tw").convert, random.Random(0)
    for example in examples:
        text = convert(example.text) if rng.random() < TRADITIONAL_SHARE else example.text
        yield example._replace(text=text) if len(text) == len(example.text) else example


def _taught(tagged: Iterable[Sentence], phrases: Mapping[str, Syllables]) -> Iterator[Example]:
    """A listed word is read as listed, and a lone character by its part of speech.

    CPP has few examples of the commonest readings, and these make up for it.
    """
    seen: Counter[tuple[str, Syllables]] = Counter()
    for sentence in tagged:
        syllables: dict[int, str] = {}
        spans, in_phrases = sentence.spans(), dict(_across_words(sentence, phrases))
        for (start, end), pos in zip(spans, sentence.pos or (), strict=True):
            key = key_of(sentence.text[start:end], "zh")
            said = (_BY_POS[key, pos],) if (key, pos) in _BY_POS else phrases.get(key, ())
            seen[key, said] += 1
            is_agreed = all(in_phrases.get(at, s) == s for at, s in enumerate(said, start))
            if is_agreed and seen[key, said] <= _most_of(key):
                syllables.update(enumerate(said, start))
        if syllables:
            yield Example(sentence.text, syllables, TAUGHT_WEIGHT)


def _most_of(word: str) -> int:
    if len(word) > 1 and word[0] == "地":
        return MOST_OF_A_WORD_WITH_DI
    if _CONTESTED.isdisjoint(word):
        return MOST_OF_A_WORD if len(word) > 1 else MOST_OF_A_CHARACTER
    return MOST_OF_A_CONTESTED_WORD if len(word) > 1 else MOST_OF_A_CONTESTED_CHARACTER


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


def _makes_a_word(model: Segmenter, phrases: Mapping[str, Syllables], example: Example) -> bool:
    """Whether chance made a listed word that is read otherwise, as 小 and the surname 区 do.

    地 is exempt, since its examples are there to undo such joins as 地下 in 慢慢地下山.
    """
    text, marked, _ = example
    for token in model.tokens(text):
        said = phrases.get(key_of(token.text, "zh"), ())
        if said:  # 天台县 overrules 天台
            said = phrases.get(key_of(text[token.start : token.end + 1], "zh"), said)
        pairs = enumerate(said, token.start)
        if any(marked.get(at, one) != one and text[at] != "地" for at, one in pairs):
            return True
    return False


def _examples(model: Segmenter, data: Path) -> Iterator[Example]:
    """All but those of CPP."""
    phrases = pinyin_lists.phrases(data)
    tagged = list(tagged_text(model, data))
    random.Random(0).shuffle(tagged)
    yield from _own_examples()
    yield from _taught(tagged, phrases)
    surnames = list(pinyin_lists.surnames().elements())
    slots = _slots(data) | {"adverbial": _adverbials(tagged)}
    made_up = chain(from_templates(slots), swapped(tagged, surnames))
    yield from _in_both_scripts(one for one in made_up if not _makes_a_word(model, phrases, one))


def _to_learn(cpp: Iterable[Example]) -> Iterator[Example]:
    """CPP gives some of our places the everyday reading, as bēi in 黄陂. Those are left out."""
    places = pinyin_lists.own_places()
    for example in cpp:
        if all(
            example.syllables.get(at, syllable) == syllable
            for word, syllables, _ in places
            for found in re.finditer(word, example.text)
            for at, syllable in enumerate(syllables, found.start())
        ):
            yield example._replace(weight=CPP_WEIGHT)


def with_pinyin(model: Segmenter, data: Path) -> Segmenter:
    """We have no other part of CPP, so it is first scored on each fold with the others learned."""
    tables = build(pinyin_lists.characters(data), pinyin_lists.phrases(data))
    cpp = list(polyphones(data / "zh/pinyin/cpp-dev.tsv.xz"))
    others = choices_in(model, tables, _examples(in_grain(model, False), data))
    folds = [choices_in(model, tables, _to_learn(cpp[fold::FOLDS])) for fold in range(FOLDS)]

    def trained(of_cpp: Iterable[Choices]) -> Segmenter:
        return with_sections(model, fit(tables, Choices.joined(*of_cpp, others)))

    shares = []
    for fold in range(FOLDS):
        partly = trained(folds[:fold] + folds[fold + 1 :])
        shares.append(share_right(partial(syllables_of, partly), cpp[fold::FOLDS]))
    logger.info("Of CPP's polyphones, %.2f%% are right when held out", 100 * fmean(shares))
    return trained(folds)
