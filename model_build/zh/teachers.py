"""The segmenter that labels raw Chinese beside the encoder, and jieba's word list."""

from importlib.metadata import distribution
from itertools import islice

from model_build.recipe import Teacher


def jieba_dictionary() -> str:
    return str(distribution("jieba").locate_file("jieba/dict.txt"))


def wapic() -> Teacher:
    """It reads only simplified characters."""
    from opencc import OpenCC
    from wapic import Segmenter

    converter, segmenter = OpenCC("t2s"), Segmenter()

    def segment(text: str) -> list[str]:
        simplified = converter.convert(text)
        found = segmenter.segment(simplified) if len(simplified) == len(text) else []
        letters = iter("".join(text.split()))
        sizes = (len("".join(word.split())) for word in found)
        return ["".join(islice(letters, size)) for size in sizes if size]

    return segment
