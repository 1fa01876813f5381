"""Opens the entity finders of a model, or of a combined model's members."""

from spacy_ws.engine.plan import Engine
from spacy_ws.stages.entities._finder import Finder
from spacy_ws.stages.entities._reader import EntityReader
from spacy_ws.stages.entities.section import EntitiesSection, UserKindsSection
from spacy_ws.support.errors import ModelError


def open_reader(engine: Engine) -> EntityReader:
    """`engine` must be one with labels."""
    return EntityReader(engine, _open_finder)


def _open_finder(engine: Engine) -> Finder | None:
    section, kinds = engine.model.find(EntitiesSection), engine.model.find(UserKindsSection)
    if section is None and kinds is None:
        return None
    engine.model.check_late_tables(EntitiesSection.prefix)
    try:
        return Finder(section, kinds, engine.tag_names)
    except ValueError as error:
        raise ModelError(f"the model is damaged: {error}") from error
