"""What describes a kind, the list that it belongs to, and the fields that most kinds have."""
# mypy: disable-error-code="valid-type"

from collections.abc import Iterable, Iterator, Mapping
from inspect import get_annotations
from typing import Any

from bpy.types import Context, PropertyGroup

from ...core.job.schema import kinds_of, settings_of
from ...core.numerics.arrays import Floats
from ..blender.glyphs import Lines
from ..blender.property_makers import text
from ..fields import quantities as q
from ..fields.field import Field, Fields
from ..fields.tooltips import as_tooltip, describe
from .marked_region import MarkedRegion

REGION = Field("vertex_group", q.REGION, key="region")
CASE = Field("case", q.unless_empty(q.PLAIN))
AXES = Field("axes", q.AXES)
MOVE = Field("move", q.unless_empty(q.LENGTH))
AXIS_ITEMS = [(axis, axis, f"The world's {axis} axis", number) for number, axis in enumerate("XYZ")]


class Kind:
    """A subclass is named after the core's kind, and takes its tooltips and traits from that.

    Its annotations are Blender properties. Every row of the list has those of all the list's kinds.
    """

    in_job: Any  # the core's class
    number: int  # what .blend files store: never change or reuse one
    icon: str
    fields: Fields  # in the order of the sidebar
    starts_with: Mapping[str, Any] = {}  # in a new row, in place of the defaults
    needs: Mapping[str, str] = {}  # properties that must be chosen, in the checklist's words
    aliases: Mapping[str, str] = {}  # for a field, a property that gives it in another unit
    needs_pin = False  # as the only load, it would carry a part away that nothing holds
    powers: Mapping[str, int] = {}  # of the size, by which Set Size scales more than lengths
    unit = "N"  # of what it scales so
    has_arrow = False  # its `force` can be dragged in the viewport
    empty_name = ""  # of the Empty that `aim` can point to, if it takes one

    vertex_group: text(
        "Group",
        "The region: the vertices with a weight of 0.5 or more in this group. Leave it empty for "
        "the whole mesh",
    )

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterable[Lines]:
        """What the viewport draws for a row of this kind."""
        return ()

    def gentle(self, force: float, size: float) -> Mapping[str, Any]:
        """Values for a new load, from a force that bends the part visibly, and the part's size."""
        return {}

    def hand_to_empty(self, row: PropertyGroup, size: float) -> Floats:
        """Let the row follow an Empty. Returns that one's offset from the region's centre."""
        raise NotImplementedError

    @property
    def name(self) -> str:
        return type(self).__name__.lower()

    @property
    def label(self) -> str:
        return self.name.title()

    def uses(self, prop: str) -> bool:
        return any(field.prop == prop for field in self.fields)


def _known_cases(row: PropertyGroup, _: Context, __: str) -> list[str]:
    design = row.id_data.diffstripes
    return sorted({other.case for other in (*design.loads, *design.pins)} - {""})


class KindInCase(Kind):
    case: text(
        "Case",
        "Its load case. Each case is simulated on its own. Leave it empty for every case",
        search=_known_cases,
    )


class ItemList:
    """One of a design's four lists."""

    def __init__(self, noun: str, kind_tip: str, family: Any) -> None:
        self.in_job = kinds_of(family)  # the core's classes, by name
        self.noun = noun  # for one row, in the names of operators
        self.name = f"{noun}s"  # of the design's collection, and of the job's list
        self.active = f"active_{noun}"  # the design's property for the selected row
        self.kind_tip = kind_tip
        self.kinds: list[Kind] = []
        self.properties: dict[str, Any] = {}

    def add(self, cls: type[Kind]) -> type[Kind]:
        """Decorates a kind's class. The menu has the kinds in this order."""
        if any(kind.number == cls.number for kind in self.kinds):
            raise TypeError(
                f"Another {self.noun} has the number of {cls.__name__}. Take a new one."
            )
        for base in reversed(cls.__mro__):
            for name, declared in get_annotations(base).items():
                is_property = hasattr(declared, "keywords")
                if is_property and self.properties.setdefault(name, declared) is not declared:
                    raise TypeError(
                        f'Another {self.noun} has a property "{name}". Take a new name.'
                    )
        self.kinds.append(kind := cls())
        self._tie_to_job(kind)
        return cls

    def _tie_to_job(self, kind: Kind) -> None:
        if kind.name not in self.in_job:
            raise TypeError(f'The core has no {self.noun} "{kind.name}". Add its class there.')
        kind.in_job = self.in_job[kind.name]
        tied = {field.key or field.prop for field in kind.fields if isinstance(field, Field)}
        if missing := settings_of(kind.in_job).keys() - tied - {"case"}:
            raise TypeError(f"{type(kind).__name__} needs a field for: {', '.join(missing)}.")
        describe(self.properties, kind.fields, kind.in_job)

    def check_complete(self) -> None:
        if missing := self.in_job.keys() - {kind.name for kind in self.kinds}:
            raise TypeError(f"These {self.name} need a class in the add-on: {', '.join(missing)}.")

    def kind(self, name: str) -> Kind:
        return {kind.name: kind for kind in self.kinds}[name.lower()]

    def rows(self, design: PropertyGroup) -> Iterator[tuple[Kind, PropertyGroup]]:
        return ((self.kind(row.kind), row) for row in getattr(design, self.name))

    def enum_items(self) -> list[tuple[str, str, str, str, int]]:
        return [
            (k.name.upper(), k.label, as_tooltip(k.in_job.__doc__), k.icon, k.number)
            for k in self.kinds
        ]
