"""The end of encoding, as `tokenizers` does it: from the tokens of segments to rows."""

import json
import math
from collections.abc import Iterator
from itertools import pairwise

from tokenizers import Encoding, Tokenizer
from tokenizers.processors import BertProcessing, TemplateProcessing

from tokenizer_ext.encoding._writer import COLUMNS, EncodingWriter, Frame
from tokenizer_ext.encoding.inputs import Segment
from tokenizer_ext.parts import post_processing

LEAST_TO_FRAME = 32  # rows. Fewer would not pay for learning the frame.
# As a model hands a text, or the second of a pair, to the post-processor.
_BARE = [Frame({name: [k] for name in COLUMNS} | {"sequence_ranges": {}}, 0) for k in (0, 1)]


def finish_rows(
    settings: Tokenizer,
    segments: list[Segment],
    writers: Iterator[EncodingWriter],
    add_special_tokens: bool,
) -> list[Encoding]:
    """Pair, truncate, post-process and pad, by the settings of a tokenizer."""
    frame = _frame(settings, add_special_tokens) if len(segments) >= LEAST_TO_FRAME else None
    longest = settings.truncation["max_length"] if settings.truncation else math.inf
    rows = []
    for is_second, is_pair in pairwise([*(type_id for _, type_id in segments), 0]):
        if is_second:
            continue
        writer = next(writers)
        if frame and not is_pair and len(writer) + frame.token_count < longest:
            rows.append(writer.finish(frame))
            continue
        first = writer.finish(_BARE[0])
        second = next(writers).finish(_BARE[1]) if is_pair else None
        rows.append(settings.post_process(first, second, add_special_tokens))
    if rows and (padding := settings.padding):
        style = {key: padding[key] for key in ("direction", "pad_id", "pad_type_id", "pad_token")}
        length = max(map(len, rows)) if padding["length"] is None else padding["length"]
        length += -length % (padding["pad_to_multiple_of"] or 1)
        for row in rows:
            row.pad(length, **style)
    return rows


def _frame(settings: Tokenizer, add_special_tokens: bool) -> Frame | None:
    """What the post-processor puts around any one text, if it does nothing else to it.

    Writing that with the text's tokens spares the library a copy of each encoding.
    """
    if not isinstance(settings.post_processor, (BertProcessing, TemplateProcessing, type(None))):
        return None  # the others may trim offsets
    plain, writer = post_processing(settings), EncodingWriter()
    writer.add_token(0, "", 0, 0, 0)
    framed = plain.post_process(writer.finish(_BARE[0]), None, add_special_tokens)
    state, words = json.loads(framed.__getstate__()), framed.word_ids
    is_first_alone = words.count(0) == 1 and state["sequence_ranges"].keys() <= {"0"}
    return Frame(state, words.index(0)) if is_first_alone else None
