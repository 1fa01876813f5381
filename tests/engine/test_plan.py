"""Whatever a plan holds, every output shows."""

import pyarrow as pa
import pytest

from spacy_ws.engine.fields import FIELDS, field_bits
from spacy_ws.engine.plan import Engine, Kernel, Plan
from spacy_ws.engine.segmenter import labelling_engine
from spacy_ws.engine.utf8.arrow import segment_arrow
from spacy_ws.stages.user_words.parsing import add_words
from spacy_ws.stages.user_words.section import UserWordsSection
from tests.conftest import toy_model


def test_a_stage_reaches_every_output():
    plan = Plan(Kernel())
    plan.before.append(add_words(UserWordsSection, None, ["と"], True).open())
    engine, text, words = Engine(plan), "山と川", ["山", "と", "川"]
    assert engine.segment(text) == [token.text for token in engine.tokens(text)] == words
    assert engine.spans(text) == [(0, 1), (1, 2), (2, 3)]
    assert engine.segment_all((text,)) == [words]
    assert segment_arrow(engine, pa.array([text]), 1).to_pylist() == [words]


@pytest.mark.parametrize("name", ["ja", "ja-coarse", "zh"])
@pytest.mark.parametrize("field", FIELDS)
def test_a_field_is_the_same_when_it_is_asked_for_alone(name, field):
    engine, text = labelling_engine(toy_model(name)), "株式会社の圖書館へ行ったＡＢ、すごーい"
    alone, with_all = engine.tokens(text, field_bits([field])), engine.tokens(text)
    assert [getattr(token, field) for token in alone] == [getattr(t, field) for t in with_all]
    assert field == "reading" or not any(token.reading for token in alone)
