"""A method's options are stated once, in a class. Checks, flags and spaCy's arguments follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, ClassVar, NamedTuple, TypeVar

from spacy_ws.support.errors import InputError
from spacy_ws.text.languages import LANGUAGES

Self = TypeVar("Self", bound="Options")
_LARGEST = 2**32 - 1


class Option(NamedTuple):
    kind: Any  # on the command line
    default: Any
    help: str
    flag: str | None = None  # where it is not the option's name
    choices: tuple[Any, ...] = ()
    least: float = 0
    most: float = _LARGEST
    is_input: bool = False  # it names data, which a model records as a source

    def checked(self, name: str, value: Any) -> Any:
        if self.is_input:
            return value
        value = value.item() if hasattr(value, "item") else value  # a numpy scalar
        if self.kind is bool and value not in (True, False):
            raise InputError(f"{name} must be True or False, not {value!r}")
        if self.kind in (int, float):
            is_number = isinstance(value, Integral if self.kind is int else Real)
            if not (is_number and (self.choices or self.least <= value <= self.most)):
                raise InputError(f"{name} must be {self._range()}, not {value!r}")
        if self.choices and value not in self.choices:
            raise InputError(f"{name} must be {self._range()}, not {value!r}")
        return value

    def _range(self) -> str:
        if self.choices:
            return " or ".join(map(repr, self.choices))
        number = "a whole number" if self.kind is int else "a number"
        if self.most < _LARGEST:
            return f"{number} from {self.least} to {self.most}"
        return "a positive number" if 0 < self.least < 1 else f"{number} of at least {self.least}"


def setting(default: Any, help: str, kind: type | None = None, **more: Any) -> Any:
    """A field that the model records. See `Option` for `more`."""
    option = Option(kind or type(default), default, help, **more)
    return field(default=default, metadata={"option": option})


def inputs(help: str, flag: str | None = None, kind: Any = list[str]) -> Any:
    """A field that names files, or holds their contents."""
    return field(default=None, metadata={"option": Option(kind, None, help, flag, is_input=True)})


# Those that several methods have.
DICTIONARY_HELP = "A word list: plain, a table, JSON, or another tool's dictionary. Repeatable."


def dictionaries_option() -> Any:
    return inputs(DICTIONARY_HELP, "--dict")


def weighted_option() -> Any:
    return inputs("A further corpus and its weight, such as model-labelled.txt=0.1. Repeatable.")


def variants_option() -> Any:
    return inputs("Pairs of characters to treat as one, such as 國 国.")


def seed_option() -> Any:
    return setting(0, "Seed for random choices.")


def penalty_option(default: float | None) -> Any:
    return setting(default, "Higher fits the corpus more closely.", float, least=1e-300)


@dataclass(frozen=True, kw_only=True)
class Options:
    """What every method takes. The docstring of a subclass is the help of its command."""

    registry_name: ClassVar[str]  # in spaCy
    corpus_help: ClassVar[str] = "Files, folders, globs, archives or URLs."
    needs_corpus: ClassVar[bool] = True

    rules: bool = setting(True, "Apply the rules for addresses, numbers, letters and punctuation.")
    language: str | None = setting(
        None, "Detected, if it is not given.", str, choices=tuple(LANGUAGES)
    )

    @classmethod
    def described(cls) -> dict[str, Option]:
        """The method's own first."""
        ordered = sorted(fields(cls), key=lambda one: one.name in Options.__dataclass_fields__)
        return {one.name: one.metadata["option"] for one in ordered}

    @classmethod
    def of(cls: type[Self], method: str, given: Mapping[str, Any]) -> Self:
        described = cls.described()
        if unknown := given.keys() - described.keys():
            names = ", ".join(described)
            raise InputError(f"{method} has no option {min(unknown)!r}; it has {names}")
        values = {name: value for name, value in given.items() if value is not None}
        return cls(**{name: described[name].checked(name, values[name]) for name in values})

    def unused(self) -> dict[str, str]:
        """Each option that the others leave without effect, and why."""
        return {}

    def recorded(self) -> dict[str, Any]:
        """What a model keeps of them."""
        unused = self.unused()
        return {
            name: getattr(self, name)
            for name, option in self.described().items()
            if not option.is_input and name not in unused
        }
