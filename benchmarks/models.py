"""The bundled models' accuracy beyond their own treebanks, beside other tools."""

from pathlib import Path

from benchmarks import measure, tools
from model_build.recipe import entries
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence

JAPANESE = {
    "GSD test in kana": "ja/gsd-test-kana.txt",
    "Katakana dev": "katakana/compounds-dev.txt",
}
DOMAINS = {
    f"{d.title()} dev": f"zh/domains/{d}-dev.txt" for d in ("fiction", "medical", "learners")
}


def japanese(data: Path) -> None:
    gold = {name: list(Corpus(data / path)) for name, path in JAPANESE.items()}
    mode_c = tools.sudachi("C")
    texts = (sentence.text for sentence in Corpus(data / "ja/gsd-test.conllu"))
    gold["Sudachi's mode C on GSD test"] = [Sentence.from_words(mode_c(text)) for text in texts]
    loaded = {name: tools.ours(name) for name in ("ja", "ja-coarse")} | {"fugashi": tools.fugashi()}
    rows = (
        [name, *(100 * measure.scores(segment, sentences)["f1"] for sentences in gold.values())]
        for name, segment in loaded.items()
    )
    measure.print_table("Japanese, word F1", ["Model", *gold], rows)


def chinese(data: Path) -> None:
    gold = {name: list(Corpus(data / path)) for name, path in (measure.BAKEOFF | DOMAINS).items()}
    loaded = {name: tools.ours(name) for name in ("zh", "zh-precise", "zh-coarse")}
    loaded["rjieba"] = tools.rjieba()
    rows = []
    for name, segment in loaded.items():
        scores = [measure.scores(segment, sentences) for sentences in gold.values()]
        cells = [f"{100 * one['f1']:.1f} ({one['crossings']:.1f})" for one in scores]
        rows.append([name, *cells, sum(one["crossings"] for one in scores) / len(scores)])
    header = ["Model", *gold, "Mean crossings"]
    measure.print_table("Chinese, word F1 (and crossings)", header, rows)


def commonest_thai(data: Path) -> list[str]:
    """The 2,000 of PyThaiNLP's words that the Thai National Corpus has most often."""
    listed = {entry.word for entry in entries(data / "th/words/words.txt.xz")}
    counted = sorted(entries(data / "th/words/tnc-freq.txt.xz"), key=lambda one: -(one.count or 0))
    return [entry.word for entry in counted if entry.word in listed][:2000]


def thai(data: Path) -> None:
    gold = list(Corpus(data / "th/vistec-sample-dev.txt.xz"))
    loaded = {name: tools.ours(name) for name in ("th", "th-coarse")} | {
        "thaibreak": tools.thaibreak()
    }
    words = commonest_thai(data)
    rows = (
        [
            name,
            100 * measure.scores(segment, gold)["f1"],
            100 * sum(list(segment(word)) == [word] for word in words) / len(words),
        ]
        for name, segment in loaded.items()
    )
    header = ["Model", "F1, social media dev", "Common words whole, %"]
    measure.print_table("Thai", header, rows)


def run(data: Path) -> None:
    japanese(data)
    chinese(data)
    thai(data)
