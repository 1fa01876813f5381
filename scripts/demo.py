"""Segment a few sentences with the bundled models."""

import io
import sys

import spacy_ws

MIXED = "明日は晴れる。我们下周去上海。佢哋聽日返屋企。ฉันชอบแมว ខ្ញុំចង់ទៅផ្សារ។"
EXAMPLES = [
    ("ja", "明日の朝、新しい図書館でステンレスボトルを受け取ります。"),
    ("zh", "我们下周去上海参加会议，详见https://example.com/2026。"),
    ("zh", "這家書店的咖啡比去年貴了1,200元。"),
    ("zh-coarse", "在图书馆扫二维码就能借书。"),
    ("th", "พรุ่งนี้ฉันจะไปซื้อผลไม้ที่ตลาด"),
]

# Windows gives a pipe or a file its code page, which may have none of these characters.
if isinstance(sys.stdout, io.TextIOWrapper):
    sys.stdout.reconfigure(encoding="utf-8")

auto = spacy_ws.load("auto")
print(f"auto: {MIXED}")
for language, start, end in auto.languages(MIXED):
    words = (MIXED[a:b] for a, b in auto.spans(MIXED) if start <= a < end)
    print(f"    {language:>3}: {' | '.join(words)}")

print()
for model, text in EXAMPLES:
    print(f"{model}: {text}\n    {' | '.join(spacy_ws.load(model).segment(text))}")

print("\nLemmas, parts of speech and readings:")
for token in spacy_ws.load("ja").tokens("公園を走った"):
    print(f"    {token.text}: {token.lemma} {token.pos} {token.reading}")
print("Terms for search:\n   ", *spacy_ws.load("zh").terms("圖書館有WiFi。", mode="index"))
