"""The recipe for the Jyutping of `yue`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders, paragraphs, rows
from model_build.yue import jyutping_lists
from model_build.yue.jyutping_lists import Shares, Syllables
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.stages.pinyin.building import build
from spacy_ws.stages.pinyin.fitting import Example, choices_in, fit
from spacy_ws.stages.pinyin.section import JyutpingSection
from spacy_ws.text.spelling import key_of

WEIGHT_COUNT = 1 << 18
TALK_WEIGHT, OWN_WEIGHT, TAUGHT_WEIGHT, LISTED_WEIGHT = 0.3, 2, 0.1, 0.05
MOST_OF_A_WORD, MOST_OF_A_CHARACTER = 10, 100  # model-labelled examples of one reading
USUAL_SHARE = 0.8  # of the reading that a lone character is taught to have
# HKCanCor spells some particles in its own way. These are today's characters for those sounds.
_RESPELLED = {
    ("哩", "ni1"): "呢",
    ("哩", "nei1"): "呢",
    ("嚹", "laa3"): "喇",
    ("喇", "laa1"): "啦",
    ("𡃉", "gaa3"): "㗎",
    ("𠸏", "ge2"): "嘅",
    ("來", "lai4"): "嚟",
    ("唧", "zek1"): "啫",
    ("唧", "ze1"): "啫",
}
# Before a number or a classifier, 呢 is "this", and no particle.
_THIS = re.compile(
    "呢(?=[一兩幾個啲度位件種樣類隻只條張本間架部次場項對份段句首套座班批排陣邊頭方名支])"
)


def labelled(path: Path) -> Iterator[Example]:
    for text, words in jyutping_lists.labelled_words(path):
        syllables = (pair for start, own in words.items() for pair in enumerate(own, start))
        yield Example(text, dict(syllables))


def _respelled(example: Example) -> Example:
    text, syllables, _ = example
    characters = (_RESPELLED.get((one, syllables.get(at, "")), one) for at, one in enumerate(text))
    return example._replace(text="".join(characters))


def _own_examples() -> Iterator[Example]:
    for (line,) in rows(Path(__file__).with_name("polyphones.txt")):
        for sentence in line.split("｜"):
            marked = re.findall(r"([^ -~])([a-z]+[1-6])?", sentence)
            syllables = {at: syllable for at, (_, syllable) in enumerate(marked) if syllable}
            text = "".join(character for character, _ in marked)
            yield from (Example(text + end, syllables, OWN_WEIGHT / 2) for end in ("", "。"))


def _taught(
    model: Segmenter,
    texts: Iterable[str],
    characters: Mapping[str, Shares],
    phrases: Mapping[str, Syllables],
) -> Iterator[Example]:
    """Listed phrases of whole words are read as listed, and other characters in their usual way."""
    seen: Counter[tuple[str, Syllables]] = Counter()
    for text in texts:
        if len(keys := key_of(text, "yue")) != len(text):
            continue
        spans, syllables, done = model.spans(text), dict[int, str](), 0
        for number, (start, own_end) in enumerate(spans):
            if start < done:
                continue
            ends = (end for _, end in reversed(spans[number : number + 4]))
            done = next((end for end in ends if keys[start:end] in phrases), own_end)
            said = phrases.get(keys[start:done], ())
            if done == start + 1:
                shares = characters.get(text[start], {})
                said = tuple(one for one in shares if shares[one] > USUAL_SHARE)
            seen[keys[start:done], said] += 1
            most = MOST_OF_A_WORD if done > start + 1 else MOST_OF_A_CHARACTER
            if seen[keys[start:done], said] <= most:
                syllables.update(enumerate(said, start))
        syllables |= {found.start(): "ni1" for found in _THIS.finditer(text)}
        yield Example(text, syllables, TAUGHT_WEIGHT)


def _in_both_scripts(examples: Iterable[Example]) -> Iterator[Example]:
    for text, syllables, weight in examples:
        yield Example(text, syllables, weight)
        if len(simplified := key_of(text, "yue")) == len(text) and simplified != text:
            yield Example(simplified, syllables, weight / 3)


def with_jyutping(folders: Folders, model: Segmenter) -> Segmenter:
    """The weights are hashed, so they hold no word of HKCanCor's private talk."""
    data = folders.data
    characters, phrases = jyutping_lists.characters(data), jyutping_lists.phrases(data)
    tables = build(characters, phrases, WEIGHT_COUNT, JyutpingSection)
    talk = [
        _respelled(one)._replace(weight=TALK_WEIGHT) for one in labelled(data / jyutping_lists.TALK)
    ]
    texts = [line for path in raw_files(folders).values() for line in raw_lines(path)]
    texts += [line for own in paragraphs(data / "yue/sentences/ntrex-train.txt.xz") for line in own]
    examples = [*talk, *_own_examples(), *_taught(model, texts, characters, phrases)]
    alone = (Example(key, dict(enumerate(said)), LISTED_WEIGHT) for key, said in phrases.items())
    choices = choices_in(model, tables, [*_in_both_scripts(examples), *alone])
    return with_sections(model, fit(tables, choices))
