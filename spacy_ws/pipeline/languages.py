"""The bundled languages that spaCy lacks, so that a pipeline may name them, and be loaded again."""

from spacy.language import Language


class Khmer(Language):
    lang = "km"


class Burmese(Language):
    lang = "my"


class Lao(Language):
    lang = "lo"


class Cantonese(Language):
    lang = "yue"
