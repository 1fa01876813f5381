"""spacy-ws learn and spacy-ws teach"""

import os
import sys
import webbrowser
from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.writing import check_output
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.loading import load
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger, progress

Answers = Annotated[
    str | None,
    typer.Option(
        help="The table of questions and answers, which is read and then updated. "
        "[default: OUTPUT.answers.tsv]"
    ),
]
Terms = Annotated[
    str | None, typer.Option(help="Where to list the terms. [default: OUTPUT.terms.tsv]")
]
Column = Annotated[
    str | None, typer.Option(help="The column of a table to learn from. [default: text]")
]


def learn(
    files: options.RawTexts,
    output: options.ModelOutput,
    model: options.Model = "auto",
    answers: Answers = None,
    terms: Terms = None,
    column: Column = None,
    encoding: options.Encoding = None,
) -> None:
    """Learn a domain from its raw text, and list the questions that would teach it more."""
    job = _Job(files, model, output, answers, terms, column, encoding)
    logger.info(job.save(job.learner.finished(job.table.answers)))
    with progress("Choosing questions"):
        questions = job.learner.questions(job.table.answers)
    job.table.save(questions)
    if questions:
        logger.info(
            "Wrote %d questions to %s. Answer the first with yes or no, and run this again",
            *(len(questions), job.table.path),
        )


def teach(
    files: options.RawTexts,
    output: options.ModelOutput,
    model: options.Model = "auto",
    answers: Answers = None,
    terms: Terms = None,
    column: Column = None,
    encoding: options.Encoding = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 is any free one.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page, if this is a terminal.")] = True,
) -> None:
    """As learn, with the questions on a page in your browser."""
    from spacy_ws.domains.teaching.server import serving
    from spacy_ws.domains.teaching.session import Session

    job = _Job(files, model, output, answers, terms, column, encoding)
    session = Session(job.learner, job.table, job.save)
    with serving(session, port) as app:
        logger.info(
            "Each answer is saved in %s, so you can stop at any time. Open:", job.table.path
        )
        print(app.url, flush=True)
        if browser and sys.stdout.isatty():
            webbrowser.open(app.url)
        while not app.has_finished.wait(0.2):  # on Windows, a wait without end ignores Ctrl-C
            pass
    logger.info(session.result)


class _Job:
    """It checks the files to write before the long work."""

    def __init__(
        self,
        files: list[str],
        model: str,
        output: str,
        answers: str | None,
        terms: str | None,
        column: str | None,
        encoding: str | None,
    ) -> None:
        from spacy_ws.domains.learning.learner import Learner
        from spacy_ws.domains.learning.tables import AnswerTable, table_kind
        from spacy_ws.files.texts import TextFiles

        stem = os.path.splitext(output)[0]
        self._output, self._terms = output, terms or f"{stem}.terms.tsv"
        paths = [output, self._terms, answers or f"{stem}.answers.tsv"]
        if len(set(map(os.path.realpath, paths))) < len(paths):
            raise InputError("the model, the terms and the answers each need a file of their own")
        for path in paths:
            check_output(path, [*files, model])
        table_kind(self._terms)
        base = load(model)
        self.table = AnswerTable(paths[2], model_of(base).language)
        if self.table.answers:
            logger.info("%s: read %s answers", paths[2], f"{len(self.table.answers):,}")
        self.learner = Learner(TextFiles(files), base, column, encoding)

    def save(self, model: Segmenter) -> str:
        from spacy_ws.domains.learning.tables import write_terms

        terms = self.learner.terms(self.table.answers)
        model.save(self._output)
        write_terms(terms, self._terms)
        return f"Wrote {self._output}, and its {len(terms):,} new terms to {self._terms}"
