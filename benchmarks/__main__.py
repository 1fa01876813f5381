"""python -m benchmarks DATA [SECTION...]"""

import argparse
from importlib import import_module
from pathlib import Path

SECTIONS = [
    "peers",
    "counts",
    "models",
    "languages",
    "sentences",
    "entities",
    "keywords",
    "annotation",
    "tagging",
    "chinese",
    "japanese",
    "retrieval",
    "training",
    "large",
    "methods",
    "batches",
    "subwords",
    "user_words",
    "hints",
    "learning",
    "adaptation",
    "grounding",
    "projection",
    "scaling",
    "stages",
]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder; see docs/benchmarks.md")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default peers")
    arguments = parser.parse_args()
    for section in arguments.sections or ["peers"]:
        if section not in SECTIONS:
            parser.error(f"unknown section {section!r}")
        import_module(f"benchmarks.{section}").run(arguments.data.resolve())
