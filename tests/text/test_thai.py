import re
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_ws.methods.classes import METHODS
from tests.conftest import toy_model

SYLLABLES = "เก แม่ โต๊ะ ใจ ไป จะ มา น้ำ ฤๅ กั้น ที่ เดี๋ยว ค์ ก ข".split()


@pytest.mark.parametrize("name", ["th", *METHODS])
@given(text=st.lists(st.sampled_from(SYLLABLES), max_size=12).map("".join))
def test_no_vowel_or_tone_mark_is_stranded(name, text):
    for word in toy_model(name).segment(text):
        assert not re.search("^[ะ-ฺๅ็-๎]|[เ-ไ]$", word)


def test_spacy_needs_no_pythainlp(tmp_path):
    program = f"""
import sys
sys.modules["pythainlp"] = None
import spacy, spacy_ws
spacy_ws.blank("th").to_disk({str(tmp_path)!r})
assert [t.text for t in spacy.load({str(tmp_path)!r})("ฉันชอบแมว")] == ["ฉัน", "ชอบ", "แมว"]
"""
    subprocess.run([sys.executable, "-X", "utf8", "-c", program], check=True)


@pytest.mark.parametrize("text", ["ฉันชอบแมว", "“วันนี้อากาศดีมาก…” เราจะไปทะเลกัน"])
def test_cp874_is_detected(cli, write, text):
    result = cli("segment", "-m", "th", write("a.txt", text, "cp874"))
    assert result.out.split() == toy_model("th").segment(text)
    assert "cp874" in result.err
