"""The job's tables of settings: [shell], [stripes], [simulation] and [optimizer]."""

from dataclasses import dataclass
from typing import Any, Final, Literal

import numpy as np

from ..numerics.arrays import Floats
from . import values
from .kinds.constructions import CONSTRUCTIONS, USUAL, Construction
from .materials import Material, read_material
from .regions import Vector
from .schema import (
    Place,
    Reader,
    Table,
    setting,
    takes,
)

USUAL_NOZZLE, LARGEST_NOZZLE = 4e-4, 0.05
MEASURED = "measured"
NOTHING: Final = "none"
TRIM_STEPS = 20  # of the `iterations`
STRESS_FIELDS = ("stress", "across-stress")
NAMED_FIELDS: tuple[str, ...] = ("x", "y", "z", "concentric", "radial", "smoothest", "boundary")
NAMED_FIELDS += STRESS_FIELDS


@takes('length, array (n,) or `"measured"`')
def _thickness(value: Any, place: Place) -> float | str | Floats:
    if isinstance(value, str) and value.strip().lower() == MEASURED:
        return MEASURED
    if not (isinstance(value, list | tuple | np.ndarray) or str(value).lower().endswith(".npy")):
        return values.size(value, place)
    array = values.numbers()(value, place)
    if len(thin := np.flatnonzero(array < 1e-9)) or not len(array):
        raise place.error("a thickness is missing or not positive. Give each vertex one", thin)
    return array


@takes('`"both"`, `"outwards"`, `"inwards"`, or a number from −1 to 1')
def _growth(value: Any, place: Place) -> str | float:
    by_name = values.choice("both", "outwards", "inwards")
    return (by_name if isinstance(value, str) else values.number(at_least=-1, at_most=1))(
        value, place
    )


def is_nothing(soft: Any) -> bool:
    return isinstance(soft, str) and soft.strip().lower() == NOTHING


@takes('name, file, table or `"none"`')
def _soft(value: Any, place: Place) -> Material | str:
    return NOTHING if is_nothing(value) else read_material(value, place)


@takes('length, `"auto"` or `"none"`')
def _margin(value: Any, place: Place) -> float | str:
    if isinstance(value, str) and value.strip().lower() in ("auto", NOTHING):
        return value.strip().lower()
    return values.number("length", at_least=0)(value, place)


def _span(least: Reader) -> Reader:
    @takes("two lengths, `[least, most]`")
    def read(value: Any, place: Place) -> tuple[float, float]:
        low, high = values.row(lambda item, _: item, 2, "two lengths, [least, most]")(value, place)
        low, high = least(low, place / 0), values.size(high, place / 1)
        if low > high:
            raise place.error("the least is more than the most. Swap them")
        return low, high

    return read


@dataclass(frozen=True, kw_only=True)
class Shell(Table):
    """The wall, and how the stripes are built into it."""

    thickness: float | str | Floats = setting(
        _thickness,
        doc="The thickness of the wall",
        in_file='An array is in metres, and `"measured"` takes it from a solid',
    )
    grow: str | float = setting(
        _growth,
        "both",
        tacit=True,
        doc="The side of the mesh on which the wall lies",
        options={
            "both": "The mesh is the middle of the wall",
            "outwards": "The mesh is the wall's inside, as for a cuff on a wrist",
            "inwards": "The mesh is the wall's outside, as for a liner",
        },
        in_file="A number counts along the normals",
    )
    shift: Floats | None = setting(
        values.numbers(),
        None,
        doc="For each vertex, how many thicknesses the wall's middle lies from it, along the "
        "normal. A design made from a solid with grooves or steps has this",
    )
    soft: Material | Literal["none"] | None = setting(
        _soft,
        None,
        doc="The soft material",
        in_file='`"through"` requires it, and there `"none"` makes openwork: struts with nothing '
        "between them. An overlay without it has ribs on a skin of `stiff`",
    )
    stiff: Material = setting(read_material, doc="The stiff material")
    element: str = setting(
        values.choice("locking-free", "classic"),
        "locking-free",
        doc="How the simulation models a small piece of the wall. Leave it as it is",
        options={
            "locking-free": "It is accurate for thin walls too",
            "classic": "It is the paper's own, and bends too stiffly. Use it only to compare",
        },
    )
    construction: str = setting(
        values.choice(*CONSTRUCTIONS),
        USUAL.name,
        doc="How the stripes are built into the wall",
        options={name: each.__doc__ or "" for name, each in CONSTRUCTIONS.items()},
    )
    height: float | None = setting(
        values.size,
        None,
        doc="How high the ribs or stripes stand, or the waves from trough to crest",
        in_file="An overlay and waves require it, but a flat print finds its own",
    )
    side: str = setting(
        values.choice("front", "back"),
        "front",
        tacit=True,
        doc="The side of the sheet on which the ribs or stripes stand",
        options={"front": "The side that the mesh's normals point to", "back": "The other side"},
    )
    margin: float | str | None = setting(
        _margin,
        None,
        doc="How far ribs and waves keep from holes. They keep off pinned faces too",
        in_file='`"auto"` is a hole\'s radius, from 1.5 to 4 mm. `"none"` lets them cover both. '
        'The default is `"auto"`, but a design with a stored `phase` or `bands` stays as it is '
        "until it is optimised",
    )
    modelled: float | None = setting(
        values.size,
        None,
        doc="The thickness of the plain part that the verdict compares with. A run that chooses "
        "the thickness keeps the earlier one here",
    )
    bond_strength: float | None = setting(
        values.number("pressure", above=0),
        None,
        doc="The stress that tears the two materials apart. By default it is unknown",
    )
    rim: float | None = setting(
        values.number("length", at_least=0),
        None,
        doc="The width of the solid rim along the edges and holes of openwork. 0 leaves it out",
        in_file="By default it is as wide as a strut, up to 0.3 spacings",
    )
    largest_opening: float | None = setting(
        values.size,
        None,
        doc="No ball of a larger diameter passes through the openwork. The spacing is narrowed "
        "if need be",
    )
    up: Vector | None = setting(
        values.direction,
        None,
        doc="The direction in which the part is printed, layer on layer. With it, the safety "
        "factor allows for the weakness between layers",
    )

    @property
    def built(self) -> Construction:
        return CONSTRUCTIONS[self.construction]

    @property
    def open(self) -> bool:
        """Whether it is openwork."""
        return self.soft == NOTHING and self.built.side_by_side

    @property
    def one_material(self) -> bool:
        return not self.built.has_bands or self.soft in (None, NOTHING, self.stiff)

    @property
    def ribbed(self) -> bool:
        """Whether ribs stand on a skin of their own material."""
        return self.built.on_sheet and self.one_material

    @property
    def has_relief(self) -> bool:
        """Whether it has ribs or waves."""
        return self.ribbed or self.built.waved

    @property
    def flipped(self) -> bool:
        return self.built.on_sheet and self.side == "back"

    @property
    def materials(self) -> dict[str, Material]:
        """Those that it has, by role."""
        soft = {"soft": self.soft} if isinstance(self.soft, Material) else {}
        return soft | {"stiff": self.stiff}

    def material(self, role: str) -> Material:
        return self.stiff if role == "stiff" else self.soft_or_stiff

    @property
    def soft_or_stiff(self) -> Material:
        return self.materials.get("soft", self.stiff) if self.built.striped else self.stiff

    def check(self, place: Place) -> None:
        if self.soft == NOTHING and self.built.on_sheet:
            raise (place / "soft").error(
                "an overlay lies on a sheet of this material. Name one, or remove this key for a "
                "skin of the stiff material; or remove construction and height to make openwork"
            )
        for key in ("rim", "largest_opening") if not self.open else ():
            if getattr(self, key) is not None:
                raise (place / key).error('this is for openwork. Set soft to "none", or remove it')
        if self.soft is None and self.built.side_by_side:
            raise (place / "soft").error("this is required, but missing. Add it")
        if self.side != "front" and not self.built.on_sheet:
            raise (place / "side").error('it needs the construction "overlay". Set that')
        if self.height is not None and not self.built.raised:
            raise (place / "height").error('it needs the construction "overlay" or "ribs". Set one')


def band_share(stiff_share: float, crossing: bool) -> float:
    return 1 - (1 - stiff_share) ** 0.5 if crossing else stiff_share


@takes("named field, direction")
def _field(value: Any, place: Place) -> Any:
    read = values.choice(*NAMED_FIELDS) if isinstance(value, str) else values.direction
    return read(value, place)


@dataclass(frozen=True, eq=False, kw_only=True)
class Stripes(Table):
    """Give either `along` and `spacing`, or `level_set`. A flat print needs only `spacing`."""

    along: str | Vector | Floats | None = setting(
        values.or_per_vertex(_field),
        None,
        doc="The way that the stripes run",
        in_file="The sign of a direction does not count",
    )
    centre: Vector | None = setting(
        values.vector("length"),
        None,
        doc="The centre of concentric or radial stripes. By default it is found from the part",
    )
    axis: Vector | None = setting(
        values.direction,
        None,
        doc="The axis of concentric or radial stripes. By default it is found from the part",
    )
    angle: float = setting(
        values.number("angle"),
        0.0,
        tacit=True,
        doc="Turn all stripes by this angle. With 45°, crossing stripes make diamonds",
    )
    spacing: float | None = setting(
        values.size, None, doc="The width of one stiff band and one soft band together"
    )
    stiff_share: float = setting(
        values.number(above=0, below=1), 0.5, doc="The share of the area that is stiff"
    )
    shares: Floats | None = setting(
        values.numbers(), None, doc="A stiff share for each vertex, in place of `stiff_share`"
    )
    shift: float = setting(
        values.number("angle"),
        0.0,
        doc="Slide the stripes sideways. 360° is one spacing",
        in_file="This is the paper's θ",
    )
    phase: Floats | None = setting(
        values.numbers(),
        None,
        doc="A finished design's phase at each vertex, in radians, used instead of solving for it",
    )
    level_set: Floats | None = setting(
        values.numbers(),
        None,
        doc="A value for each vertex, positive where stiff. It takes the place of `along` and "
        "`phase`, and `spacing` becomes optional",
    )
    nozzle: float | None = setting(
        values.size,
        None,
        doc="The narrowest band that prints. Narrower places are widened, and slivers and loose "
        "islands are removed, before the design is simulated",
        tacit=True,
    )
    crossing: bool = setting(
        values.flag,
        False,
        tacit=True,
        doc="Lay a second set of stripes across the first, to make a net. The two together "
        "cover the stiff share",
        in_file="In openwork, and with the goal `lighten`, it is true by default",
    )
    bands: Floats | None = setting(
        values.numbers(),
        None,
        doc="A finished design whose stripes cross or are trimmed: a value for each vertex, "
        "positive where stiff. It is used instead of laying the stripes",
    )

    @property
    def stored(self) -> bool:
        """Whether they are a finished design."""
        return self.phase is not None or self.bands is not None

    @property
    def band_share(self) -> float:
        """Of the spacing, for a stiff band of one family."""
        return band_share(self.stiff_share, self.crossing)

    def check(self, place: Place) -> None:
        if self.shares is not None and not ((self.shares >= 0) & (self.shares <= 1)).all():
            raise (place / "shares").error("a share lies outside 0 to 1. Give values in that range")
        if self.level_set is not None:
            if self.along is not None or self.phase is not None:
                raise place.error("level_set takes the place of along and phase. Remove one side")
            if self.crossing or self.bands is not None:
                raise place.error("level_set is the whole pattern. Remove crossing and bands")
        elif self.spacing is None and self.along is not None:
            raise (place / "spacing").error('this is required. Give a length, such as "10 mm"')
        band = (self.spacing or np.inf) * min(self.band_share, 1 - self.band_share)
        if self.nozzle and self.nozzle > min(band * (1 + 1e-6), LARGEST_NOZZLE):
            raise (place / "nozzle").error(
                f"{1000 * self.nozzle:g} mm cannot print bands of {1000 * band:.3g} mm. Widen the "
                "spacing, or use a finer nozzle. A bare number is in metres"
                if self.nozzle > band
                else 'this is far too wide. A bare number is in metres: write "0.4 mm"'
            )


@dataclass(frozen=True, kw_only=True)
class Simulation(Table):
    """What `simulate` and `verify` find besides the deformed shape."""

    steps: int = setting(
        values.whole(1, 1000),
        10,
        doc="How many points the chart of load and movement has. It does not change the answer",
    )
    buckling: bool = setting(
        values.flag,
        True,
        doc="Also find the load at which the part buckles, which means that it suddenly folds",
        in_file="Tiles and cases with contact have none. Nor has a prestretch, unless there is a "
        "buckling goal",
    )
    model: str = setting(
        values.choice("auto", "stripes", "laminate"),
        "auto",
        doc="How the stripes are simulated",
        options={
            "auto": "Simulate each band, unless ten or more cross the part and the mesh is too "
            "coarse for them",
            "stripes": "Simulate each band",
            "laminate": "Blend both materials into one sheet. That is quick, and right for fine "
            "stripes",
        },
        tacit=True,
    )


@dataclass(frozen=True, kw_only=True)
class Optimizer(Table):
    """How `optimize` searches, and how much stiff material it may use."""

    method: str = setting(
        values.choice("gcmma", "lbfgsb"),
        "gcmma",
        doc="How the stripes are improved in the last steps. Leave it as it is",
        options={
            "gcmma": "The method of moving asymptotes, or Gauss–Newton steps towards a target",
            "lbfgsb": "A quasi-Newton method, which is here to compare with",
        },
    )
    iterations: int = setting(
        values.whole(0),
        100,
        doc="The most steps that a run takes. It ends sooner once it has stopped gaining",
    )
    smoothness: float = setting(
        values.weight, 1.0, doc="How strongly the stripes are kept from curling. 0 turns it off"
    )
    barrier: float = setting(
        values.weight, 1.0, doc="How strongly the stripes are kept from breaking up. 0 turns it off"
    )
    survey: bool = setting(
        values.flag,
        True,
        doc="Look for better stripes wherever they run. It counts only if no freedom is given",
    )
    freedom: float | None = setting(
        values.number(at_least=0, at_most=1),
        None,
        doc="0 keeps close to the stripes as they are, and 1 looks for the best ones wherever "
        "they run",
        in_file="The default is 1, but 0 for a design with a stored `phase` or `bands`",
    )
    hold_share: bool | None = setting(
        values.flag,
        None,
        doc="Do not let the design win by using more stiff material, or less of it where it is "
        "to be soft. By default this holds for the goals Stiffen, Soften, Buckling and Relax, "
        "and wherever widths vary or a budget is given",
        in_file="The share is held to within 0.5% of the area",
    )
    widths: bool = setting(
        values.flag, False, doc="Design the width of the stripes as well as their direction"
    )
    budget: float | None = setting(
        values.number(above=0, below=1),
        None,
        doc="The stiff share that the design keeps to. By default it is the start's",
        in_file="Where new stripes cannot meet it, all stripes are narrowed alike, unless "
        "`narrowest` is given. The goal `lighten` finds its own",
    )
    narrowest: float | None = setting(
        values.size,
        None,
        doc="The least width of a band of either material",
        in_file="With `trim` it holds everywhere, and is by default a fifth of the spacing. With "
        "`widths` alone it is by default two mesh edges, within a fifth to a third of the spacing. "
        "Forks and the part's edge can then still cut a band narrower, unless `stripes.nozzle` is "
        "given",
    )
    tolerance: float | None = setting(
        values.number("length", at_least=0),
        None,
        doc="How far the printer may misplace each side of a band. The design is then judged by "
        "the worst of narrower, exact and wider bands",
        tacit=True,
    )
    trim: bool = setting(
        values.flag,
        False,
        tacit=True,
        doc="Let bands end, merge and join, so that stiff material goes only where it helps. "
        "Otherwise stripes cover the whole part",
        in_file="It implies `widths`. With the goal `lighten` it is true by default",
    )
    thickness: tuple[float, float] | None = setting(
        _span(values.size),
        None,
        doc="The least and the most thickness, between which the run chooses one that prints",
        in_file="A wall that varies is scaled, and the range is that of its thickest place",
    )
    height: tuple[float, float] | None = setting(
        _span(values.number("length", at_least=0)),
        None,
        doc="The least and the most height of ribs or waves, between which the run chooses. A "
        "least of 0 allows a plain wall",
    )
