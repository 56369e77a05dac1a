"""Reading, checking and writing any table of the job document, from its dataclass.

Each field is a `setting` with a reader: a function from the document's value to the checked
value in SI. The readers of single values are in `values`. The manual's reference of keys is made
of each table's docstring, each setting's `doc`, and what each reader `takes`.
"""

import reprlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any, ClassVar, TypeAlias, TypeVar, get_args

from ..errors import InputError


@dataclass(frozen=True)
class Place:
    """Where a value stands: its key, for messages, and the folder that its paths start from."""

    key: str
    folder: Path

    def __truediv__(self, name: str | int) -> "Place":
        step = f"[{name}]" if isinstance(name, int) else f".{name}"
        return Place((self.key + step).removeprefix("."), self.folder)

    @property
    def list(self) -> "Place":
        """The place of the list that this is an entry of."""
        return Place(self.key.rpartition("[")[0], self.folder)

    def error(self, problem: str, vertices: Iterable[int] = ()) -> InputError:
        return InputError(f"{self.key or 'The job'}: {problem}.", vertices)

    def expected(self, wanted: str, value: object) -> InputError:
        found = str(value).lower() if isinstance(value, bool) else reprlib.repr(value)
        return self.error(f"expected {wanted}, but found {found}")


Reader: TypeAlias = Callable[[Any, Place], Any]


def takes(words: str) -> Callable[[Reader], Reader]:
    """Say what kind of value a reader takes."""

    def mark(read: Reader) -> Reader:
        vars(read)["takes"] = words
        return read

    return mark


def taken_by(read: Reader) -> str:
    return vars(read)["takes"]


class Table:
    """The base of the frozen dataclass of each table."""

    tag: ClassVar[str | None] = None  # the key that tells this class from the others of its list

    def check(self, place: Place) -> None:
        """Raise where values that are valid alone do not go together."""

    def to_dict(self) -> dict[str, Any]:
        """The table as a document in SI, with its arrays inline."""
        values = {self.tag: getattr(self, self.tag)} if self.tag else {}
        for name, item in settings_of(type(self)).items():
            value = getattr(self, name)
            if not (item.metadata["tacit"] and value == item.default):
                values[name] = value
        return {name: _plain(value) for name, value in values.items() if value is not None}


AnyTable = TypeVar("AnyTable", bound=Table)


def setting(
    read: Reader,
    default: Any = MISSING,
    *,
    doc: str,
    options: Mapping[str, str] | None = None,
    in_file: str = "",
    per_vertex: bool = False,
    tacit: bool = False,
) -> Any:
    """A key of a table. One without a default is required.

    `doc` describes it, and `options` each of its named values. They are both the tooltips in
    Blender and the reference of keys, which adds what only a job file needs: `in_file`.

    A `tacit` key is not written while it has its default. Each key added since format 1 is so, or
    defaults to None, since checkpoints and sweeps know their job by its document.
    """
    required = default is MISSING
    metadata = {"read": read, "per_vertex": per_vertex, "required": required, "tacit": tacit}
    metadata |= {"doc": doc, "options": options or {}, "in_file": in_file}
    if isinstance(default, dict):
        return field(default_factory=default.copy, metadata=metadata)
    return field(default=default, metadata=metadata)


def settings_of(cls: Any) -> dict[str, Any]:
    return {item.name: item for item in fields(cls)}


def suggest(word: object, known: Iterable[str]) -> str:
    """The end of a message about a name that is not among `known`."""
    names = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(word).casefold(), names, n=1)
    guess = f'Did you mean "{names[nearest[0]]}"? ' if nearest else ""
    return f"{guess}Choose from: {', '.join(names.values())}"


def read_table(cls: type[AnyTable], value: Any, place: Place) -> AnyTable:
    given = _entries(value, place)
    if cls.tag:
        given.pop(cls.tag, None)
    known = settings_of(cls)
    for key in given:
        if key not in known:
            raise (place / key).error(f"unknown key. {suggest(key, known)}")
    for key, item in known.items():
        if key not in given and item.metadata["required"]:
            raise (place / key).error("this is required, but missing. Add it")
    table = cls(**{key: known[key].metadata["read"](v, place / key) for key, v in given.items()})
    table.check(place)
    return table


def table_of(cls: type[Table]) -> Reader:
    return takes("table")(lambda value, place: read_table(cls, value, place))


def kinds_of(family: Any) -> dict[str, Any]:
    """The classes of a union, or the subclasses of a class, that name themselves by their tag."""
    found: dict[str, Any] = {}
    for cls in get_args(family) or family.__subclasses__():
        own = {vars(cls)[cls.tag]: cls} if cls.tag in vars(cls) else {}
        for name, each in (own | kinds_of(cls)).items():
            if found.setdefault(name, each) is not each:
                raise TypeError(f'{each.__name__} and {found[name].__name__} are both "{name}".')
    return found


def kind_of(family: Any, default: str | None = None) -> Reader:
    """One of `kinds_of` the family."""

    @takes("table")
    def read(value: Any, place: Place) -> Table:
        classes = kinds_of(family)
        tag = next(iter(classes.values())).tag
        name = _entries(value, place).get(tag, default)
        if name is None:
            raise (place / tag).error(f"this is required. Choose from: {', '.join(classes)}")
        if not isinstance(name, str) or name.strip().lower() not in classes:
            raise (place / tag).error(f'unknown {tag} "{name}". {suggest(name, classes)}')
        return read_table(classes[name.strip().lower()], value, place)

    return read


def form_of(forms: Mapping[str, Reader]) -> Reader:
    """One of several tables, told apart by which of the keys of `forms` it has."""

    @takes("table")
    def read(value: Any, place: Place) -> Table:
        given = _entries(value, place)
        found = [key for key in forms if key in given]
        if len(found) == 1:
            return forms[found[0]](value, place)
        for key in given if not found else ():
            if get_close_matches(key.lower(), forms):
                raise (place / key).error(f"unknown key. {suggest(key, forms)}")
        raise place.error(f"give exactly one of these keys: {', '.join(forms)}")

    return read


def list_of(read_item: Reader) -> Reader:
    @takes("list")
    def read(value: Any, place: Place) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple):
            raise place.expected(f"a list of tables, each headed [[{place.key}]]", value)
        return tuple(read_item(item, place / index) for index, item in enumerate(value))

    return read


def named(read_item: Reader) -> Reader:
    @takes("table")
    def read(value: Any, place: Place) -> Mapping[str, Any]:
        items = _entries(value, place).items()
        return {name: read_item(item, place / name) for name, item in items}

    return read


def _entries(value: Any, place: Place) -> dict[str, Any]:
    if isinstance(value, Table):
        return value.to_dict()
    if not isinstance(value, Mapping):
        raise place.expected("a table of keys and values", value)
    return {str(key): item for key, item in value.items() if item is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, Table):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Path) else value
