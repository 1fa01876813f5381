from hypothesis import given
from hypothesis import strategies as st

import tokenizer_ext
from tests import toy


@given(text=toy.storable_text, repeats=st.sampled_from([1, 40]))
def test_pieces_and_offsets_match_the_segmenter(ja, text, repeats):
    text *= repeats
    pieces = tokenizer_ext.pre_tokenizer(ja).pre_tokenize_str(text)
    assert pieces == list(zip(ja.segment(text), ja.spans(text), strict=True))
