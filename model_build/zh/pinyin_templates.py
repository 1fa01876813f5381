"""Examples of polyphones, from text in which a syllable follows its character."""

import random
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from model_build.recipe import rows
from spacy_ws.stages.pinyin.fitting import Example

TEMPLATES = Path(__file__).with_name("pinyin-templates.txt")
DRAWS, WEIGHT = 150, 0.15
# A template with one of these slots has many options, so it gets more draws of less weight.
SLOT_WEIGHT = 0.06
DRAWS_FOR_SLOTS = {
    "<person>": 8000,
    "<surname>": 3000,
    "<wordlike>": 2000,
    "<place>": 8000,
    "<manner>": 3000,
    "<adverbial>": 3000,
    "<tail>": 1000,
}
_ENDS = ("", "。", "。", "。", "，", "！", "？")
_MARKED = re.compile("([^a-z])([a-z]+[1-5])?")
_INNERMOST = re.compile(r"\{([^{}]*)\}")
_SLOT = re.compile(r"<(\w+)>")


def example_of(marked: str, weight: float) -> Example:
    """From the likes of 我还hai2没还huan2钱."""
    found = _MARKED.findall(marked)
    syllables = {at: syllable for at, (_, syllable) in enumerate(found) if syllable}
    return Example("".join(character for character, _ in found), syllables, weight)


def with_marks(word: str, syllables: Iterable[str]) -> str:
    return "".join(map("".join, zip(word, syllables, strict=True)))


def filled(template: str, slots: Mapping[str, Sequence[str]], rng: random.Random) -> str:
    while _INNERMOST.search(template):
        template = _INNERMOST.sub(lambda found: rng.choice(found[1].split("|")), template)
    return _SLOT.sub(lambda found: filled(rng.choice(slots[found[1]]), slots, rng), template)


def from_templates(supplied: Mapping[str, Sequence[str]]) -> Iterator[Example]:
    """`supplied` has the options of the slots that the file does not define."""
    slots, rng = dict(supplied), random.Random(0)
    for (line,) in rows(TEMPLATES):
        name, is_slot, options = line.partition(" = ")
        if is_slot:
            slots[name] = ["{" + options + "}"]
            continue
        draws = max([DRAWS, *(count for slot, count in DRAWS_FOR_SLOTS.items() if slot in line)])
        weight = WEIGHT if draws == DRAWS else SLOT_WEIGHT
        for marked in dict.fromkeys(filled(line, slots, rng) for _ in range(draws)):
            yield example_of(marked + rng.choice(_ENDS), weight)
