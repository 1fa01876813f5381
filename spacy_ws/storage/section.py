"""A section: the tables and parameters of a model file that one stage or kernel reads."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from spacy_ws.storage.model_file import flat_view
from spacy_ws.support.errors import ModelError

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform
else:

    def dataclass_transform(**options: Any) -> Callable[[type], type]:
        # Not a real dataclass, as importing those would add a tenth to the time of a load.
        return lambda cls: cls


Self = TypeVar("Self", bound="Section")
Array = Any  # any buffer going in; a section holds it as a flat, typed memoryview


class Stored(NamedTuple):
    """The untyped contents of a file, by the names that they have there."""

    parameters: dict[str, Any]
    tables: dict[str, memoryview]


class TrieTables(NamedTuple):
    """See _trie.pxd. The character codes[i] has the id ids[i]."""

    nodes: Array
    codes: Array
    ids: Array


class _Table(NamedTuple):
    code: str

    def check(self, value: Array) -> memoryview:
        view = flat_view(value)
        if view.format != self.code:
            raise ModelError("a table has the wrong type")
        return view

    def take(self, stored: Stored, prefix: str, field: str) -> Any:
        return stored.tables.pop(f"{prefix}.{field}")

    def put(self, stored: Stored, prefix: str, field: str, value: Any) -> None:
        stored.tables[f"{prefix}.{field}"] = value


class _Trie(NamedTuple):
    prefix: str | None

    def check(self, value: TrieTables) -> TrieTables:
        return TrieTables(*(_Table(code).check(v) for code, v in zip("QIH", value, strict=True)))

    def take(self, stored: Stored, prefix: str, field: str) -> Any:
        names = (f"{self.prefix or prefix}.{part}" for part in TrieTables._fields)
        return TrieTables(*map(stored.tables.pop, names))

    def put(self, stored: Stored, prefix: str, field: str, value: Any) -> None:
        for part, array in value._asdict().items():
            stored.tables[f"{self.prefix or prefix}.{part}"] = array


class _Parameter(NamedTuple):
    kind: type
    key: str | None
    is_optional: bool

    def check(self, value: Any) -> Any:
        if not (isinstance(value, self.kind) or (self.is_optional and value is None)):
            raise ModelError(f"a parameter is {repr(value)[:20]}, not a {self.kind.__name__}")
        return value

    def take(self, stored: Stored, prefix: str, field: str) -> Any:
        return stored.parameters.pop(self.key or field, *[None] * self.is_optional)

    def put(self, stored: Stored, prefix: str, field: str, value: Any) -> None:
        if value is not None:
            stored.parameters[self.key or field] = value


def table(code: str) -> Any:
    """A field stored as the table PREFIX.FIELD, of items with this `struct` code."""
    return _Table(code)


def trie_field(prefix: str | None = None) -> Any:
    """A field stored as the tables PREFIX.nodes, PREFIX.codes and PREFIX.ids."""
    return _Trie(prefix)


def parameter(kind: type, key: str | None = None, is_optional: bool = False) -> Any:
    """A field stored in the header, under `key` or its own name."""
    return _Parameter(kind, key, is_optional)


@dataclass_transform(kw_only_default=True, field_specifiers=(table, trie_field, parameter))
class Section:
    """A subclass declares its fields, and gets its constructor, `read` and `write` from them.

    Types are checked here, and values by `validate`. Each index into a table is checked by the
    compiled reader that the section opens, beside the code that will follow it.
    """

    prefix: ClassVar[str]
    # Whether it holds nothing learned from the corpus, and so stays right after retraining.
    survives_training: ClassVar[bool] = False
    format_version: ClassVar[int] = 1  # the first that has it
    _fields: ClassVar[dict[str, _Table | _Trie | _Parameter]] = {}

    def __init_subclass__(cls) -> None:
        kinds = (_Table, _Trie, _Parameter)
        cls._fields = cls._fields | {k: v for k, v in vars(cls).items() if isinstance(v, kinds)}

    def __init__(self, **values: Any) -> None:
        if values.keys() != self._fields.keys():
            raise TypeError(f"{type(self).__name__} takes exactly {', '.join(self._fields)}")
        for name, field in self._fields.items():
            setattr(self, name, field.check(values[name]))
        self.validate()

    def validate(self) -> None:
        """Raise ModelError if the fields are out of range, or disagree."""

    def least_version(self) -> int:
        """The first format version that can hold these very values."""
        return self.format_version

    def replace(self: Self, **changes: Any) -> Self:
        return type(self)(**{name: getattr(self, name) for name in self._fields} | changes)

    @classmethod
    def is_in(cls, stored: Stored) -> bool:
        return any(name.startswith(f"{cls.prefix}.") for name in stored.tables)

    @classmethod
    def read(cls: type[Self], stored: Stored) -> Self:
        """Take this section's entries out of `stored`."""
        try:
            values = {k: field.take(stored, cls.prefix, k) for k, field in cls._fields.items()}
        except KeyError as error:
            raise ModelError(f"it lacks {error}") from None
        return cls(**values)

    def write(self, stored: Stored) -> None:
        for name, field in self._fields.items():
            field.put(stored, self.prefix, name, getattr(self, name))
