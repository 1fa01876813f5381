"""Cuts text where no token should reach across, and leaves all other cuts to a pre-tokenizer."""

import re
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spacy_ws.engine.segmenter import Segmenter, engine_of
from spacy_ws.text.characters import CUT, LETTER
from spacy_ws.text.languages import UNSPACED
from spacy_ws.text.units import SPACE_ALIASES, Units, code_points, spell

# As the inside of a regex class: those scripts, their punctuation, and the full-width forms.
UNSPACED_CHARACTERS = (
    "".join(script.characters for script in UNSPACED) + "\u3001-\u303f\ufe30-\ufe6f\uff01-\uff65"
)
# It stands between texts. No tokenizer can hold a lone surrogate, so any other does the same.
SEPARATOR = "\ud800"
_OTHER, _UNSPACED, _SPACE, _NEWLINE, _SEPARATOR = range(5)


@cache
def _classes() -> np.ndarray:
    """That of each code point."""
    classes = np.full(0x110000, _OTHER, np.uint8)
    for run in re.finditer(f"[{UNSPACED_CHARACTERS}]+", spell(np.arange(len(classes)))):
        classes[run.start() : run.end()] = _UNSPACED
    classes[[ord(" "), ord("\u200b"), *SPACE_ALIASES]] = _SPACE
    classes[[ord("\n"), ord("\r")]] = _NEWLINE
    classes[0xD800:0xE000] = _SEPARATOR
    return classes


def cut_into_chunks(segmenter: Segmenter, text: str) -> pa.Array:
    """Our words where the text is unspaced, and elsewhere what lies between spaces.

    Spaces go with what follows, and line ends with what comes before, as pre-tokenizers have them:

        山道|を| don't| stop();⏎|Go|で|。⏎

    A separator gives an empty chunk.
    """
    codes = code_points(text)
    classes = _classes()[codes]
    is_separator = classes == _SEPARATOR
    text = spell(np.where(is_separator, ord("\n"), codes))

    units = Units.of(engine_of(segmenter).units(text, True))
    is_word_edge = np.zeros(len(text) + 1, bool)
    is_word_edge[units.start[units.gap == CUT]] = True
    # A model cuts between the letters of another script only if it was trained on that.
    is_letter = units.kind == LETTER
    is_between_letters = np.zeros(len(text) + 1, bool)
    is_between_letters[units.start[1:-1][is_letter[:-1] & is_letter[1:]]] = True

    left, right = classes[:-1], classes[1:]
    is_ours = (np.maximum(left, right) == _UNSPACED) | is_between_letters[1:-1]
    is_cut = is_word_edge[1:-1] & is_ours
    is_cut |= (left <= _UNSPACED) & (right == _SPACE)
    is_cut |= (left == _NEWLINE) & (right <= _UNSPACED)
    is_cut |= is_separator[:-1] | is_separator[1:]
    starts = np.flatnonzero(np.concatenate([[True], is_cut]))
    return pc.if_else(pa.array(is_separator[starts]), "", _slices(text, starts))


def _slices(text: str, starts: np.ndarray) -> pa.Array:
    data = text.encode()
    character_starts = np.flatnonzero(np.frombuffer(data, np.uint8) & 0xC0 != 0x80)
    offsets = np.append(character_starts[starts], len(data)).astype(np.int32)
    return pa.StringArray.from_buffers(len(starts), pa.py_buffer(offsets), pa.py_buffer(data))
