"""python -m model_build.encoder LANGUAGE DATA WORK. See docs/models.md."""

import argparse
import logging
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from model_build import manifest
from model_build.encoder.teacher import EncoderTeacher
from model_build.label import label_with
from model_build.recipe import Folders
from spacy_ws.support.errors import SpacyWsError
from spacy_ws.support.progress import logger

LANGUAGES = sorted(path.parent.name for path in Path(__file__).parent.parent.glob("*/encoder.py"))


def main(arguments: list[str] | None = None) -> None:
    description = "Fine-tune a language's encoder, score it, and have it label the raw text."
    parser = argparse.ArgumentParser("python -m model_build.encoder", description=description)
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="where its weights and labels are kept")
    parser.add_argument("--encoder", help="another name on the Hugging Face Hub, or a folder")
    given = parser.parse_args(arguments)
    if lacks := [name for name in ("torch", "transformers") if find_spec(name) is None]:
        parser.exit(1, f"The encoder needs {' and '.join(lacks)}: pip install -e '.[models]'\n")
    manifest.require(given.data, given.language)

    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%X")
    logger.setLevel(logging.INFO)
    settings = import_module(f"model_build.{given.language}.encoder").ENCODER
    settings = settings._replace(name=given.encoder or settings.name)
    folders = Folders(given.data.resolve(), given.work.resolve() / given.language)
    teacher = EncoderTeacher(settings, folders)
    try:
        scores = teacher.scores(settings.dev(folders))
        logger.info("F1 on the dev set: words %(words).4f, parts of speech %(pos).4f", scores)
        label_with(folders, {"encoder": teacher})
    except SpacyWsError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
