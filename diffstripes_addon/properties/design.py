"""The design: `object.diffstripes`. Lengths are in the scene's units, and axes are the world's."""
# mypy: disable-error-code="valid-type"

from bpy.props import FloatVectorProperty, PointerProperty
from bpy.types import Context, Mesh, PropertyGroup

from ...core.job import settings
from .. import following
from ..blender.property_makers import (
    FROM_JOB,
    angle,
    choice,
    collection,
    flag,
    length,
    number,
    offset,
    span,
    text,
    vector,
    whole,
)
from ..design.builds import BUILDS
from ..design.shaping import is_open
from ..fields import job_tables
from ..fields.tooltips import describe
from .explore import DiffStripesExplore
from .material import DiffStripesMaterial
from .region_shape import DiffStripesShape, DiffStripesSketch
from .report import DiffStripesReport
from .rows import DiffStripesConstraint, DiffStripesGoal, DiffStripesLoad, DiffStripesPin
from .view import DiffStripesView

_FIELDS = [
    ("X", "Along X", "Along the world's X axis", 0),
    ("Y", "Along Y", "Along the world's Y axis", 1),
    ("Z", "Along Z", "Along the world's Z axis", 2),
    ("VECTOR", "Direction", "Along any direction in the world", 3),
    ("CONCENTRIC", "Concentric", "In rings around a centre", 4),
    ("RADIAL", "Radial", "Away from a centre", 5),
    ("SMOOTHEST", "Smoothest", "As straight as the surface allows", 6),
    ("BOUNDARY", "Boundary", "Along the open edges of the mesh", 7),
    ("STRESS", "Stress", "Along the largest stress that the loads cause", 10),
    ("ACROSS_STRESS", "Across Stress", "Across the largest stress that the loads cause", 11),
    ("STORED", "Stored", "Along the mesh's directions, as painting or Optimize leaves them", 8),
    (
        "LEVEL_SET",
        "Level Set",
        "Your own pattern: stiff wherever the mesh's level set attribute is positive",
        9,
    ),
]
_ELEMENTS = [
    ("LOCKING_FREE", "Locking-Free", FROM_JOB, 0),
    ("CLASSIC", "Classic", FROM_JOB, 1),
]
_BUILDS = [(name, each.label, each.tooltip, each.number) for name, each in BUILDS.items()]
_SIDES = [
    ("FRONT", "Front", FROM_JOB, 0),
    ("BACK", "Back", FROM_JOB, 1),
]
_SEATS = [
    ("AUTO", "Smooth", "No ribs or waves on pinned faces, or where a screw's head would sit", 0),
    ("OWN", "Own Margin", "The same, with a margin round holes that you give", 1),
    ("NONE", "Covered", "Ribs and waves may cover pinned faces, and run up to holes", 2),
]
_WALLS = [
    ("AUTO", "Automatic", "A solid if it is closed, and most of it is about Thickness thick", 0),
    ("SURFACE", "Surface", "The faces are the wall itself, as in a sheet or a balloon", 1),
    ("SOLID", "Solid", "The faces are the outside of a thin solid, as in a file for printing", 2),
]
_GROWTH = [
    ("BOTH", "Both Ways", FROM_JOB, 0),
    ("OUTWARDS", "Outwards", FROM_JOB, 1),
    ("INWARDS", "Inwards", FROM_JOB, 2),
    ("OFFSET", "By Offset", "Along the normals, as the Solidify modifier has it", 3),
]
_MODELS = [
    ("AUTO", "Automatic", FROM_JOB, 0),
    ("STRIPES", "Stripes", FROM_JOB, 1),
    ("LAMINATE", "Laminate", FROM_JOB, 2),
]
_METHODS = [
    ("GCMMA", "GCMMA", FROM_JOB, 0),
    ("LBFGSB", "L-BFGS-B", FROM_JOB, 1),
]
_HOLD_SHARE = [
    ("AUTO", "Automatic", "Let the goals decide", 0),
    ("YES", "Yes", "Hold the stiff share", 1),
    ("NO", "No", "Let the stiff share drift", 2),
]


def _build_changed(design: PropertyGroup, context: Context) -> None:
    if is_open(design):
        design.crossing = True
    following.stripes_changed(design, context)


class DiffStripesDesign(PropertyGroup):
    format_version: whole("Format", "The version of the saved data; 0 on any other object")
    description: text("Description", "One line on the design, for its job file")

    auto_refine: flag(
        "Auto Prepare",
        "Run Prepare Mesh before a simulation whenever the mesh does not suit the stripes",
        default=True,
    )
    edges_a_stripe: whole(
        "Detail",
        "How fine Prepare Mesh makes the mesh: the number of edges across one spacing. More is "
        "more accurate, and slower",
        default=6,
        min=6,
        max=64,
    )
    original_mesh: PointerProperty(
        name="Original", description="The mesh from before Prepare Mesh", type=Mesh
    )

    followed_mesh: PointerProperty(
        name="Followed", description="The shape that the print follows", type=Mesh
    )
    followed_digest: text("Followed For", "Identifies that shape, and the mesh made from it")
    wall: choice("Mesh Is", "What the mesh's faces stand for", _WALLS)
    from_solid: flag("From Solid", "The mesh is the mid-surface that Prepare Mesh found")
    solidify_seen: text("Solidify", "The Solidify modifier's settings as they were last taken")

    baked_modifiers: text("Baked", "The modifiers that Prepare Mesh switched off, one a line")
    group_names: text("Groups", "The vertex groups as they were last seen, one a line")
    inherited_groups: text("Inherited", "Identifies the vertex groups as Prepare Mesh left them")
    undo_mark: text("Undo Mark", "Identifies an undo step that is only half of an action")

    field: choice("Layout", FROM_JOB, _FIELDS)
    direction: vector("Direction", "The world direction of the stripes", default=(1, 1, 0))
    use_centre: flag("Own Centre", "Give the centre, instead of taking the part's")
    centre: offset("Centre", FROM_JOB)
    use_axis: flag("Own Axis", "Give the axis, instead of taking the part's")
    axis: vector("Axis", FROM_JOB, default=(0, 0, 1))
    angle: angle("Angle", FROM_JOB)
    spacing: length("Spacing", FROM_JOB, default=0.01)
    stiff_share: number(
        "Stiff Share",
        FROM_JOB,
        default=0.5,
        min=1e-6,
        max=1 - 1e-6,
        soft_min=0.05,
        soft_max=0.95,
        subtype="FACTOR",
        precision=2,
    )
    crossing: flag("Crossing", FROM_JOB)
    shares: text(
        "Widths",
        "A vertex group whose weights give the stiff share. Leave it empty for even stripes",
    )
    shift: number("Shift", FROM_JOB, subtype="ANGLE", min=-1e6)
    nozzle_mm: number("Nozzle (mm)", FROM_JOB)
    phase_digest: text("Phase Source", "Identifies the mesh and field of the stored phases")
    bands_digest: text("Bands Source", "Identifies the stored bands and their settings")
    phase_stretch: FloatVectorProperty(
        name="Phase Stretch", description="The scale, in spacings, of the stored phases", size=9
    )

    thickness: length("Thickness", FROM_JOB, default=0.001)
    thickness_map: text(
        "Vary By",
        "A vertex group whose weights thin the wall, or an attribute of multiples of Thickness",
    )
    thinnest: number(
        "Thinnest",
        "The share of Thickness that is left where the group's weight is 0",
        default=0.5,
        min=0.01,
        max=1.0,
        subtype="FACTOR",
    )
    grow: choice("Grow", FROM_JOB, _GROWTH)
    grow_offset: number(
        "Offset", "From -1, behind the normals, to 1, ahead of them", min=-1.0, max=1.0
    )
    construction: choice("Build", FROM_JOB, _BUILDS, update=_build_changed)
    height: length("Height", FROM_JOB, default=0.001)
    side: choice("Side", FROM_JOB, _SIDES)
    seats: choice("Seats", "Whether faces that touch other things stay as modelled", _SEATS)
    margin: length("Margin", FROM_JOB, default=0.003, min=0.0)
    has_seats: flag("Has Seats", "Seats holds for stored stripes too, and not only for new ones")
    modelled: length("As Modelled", FROM_JOB, min=0.0)
    use_rim: flag("Own Rim", "Give the rim a width. Otherwise it is as wide as a strut")
    rim: length("Rim", FROM_JOB, default=0.002, min=0.0)
    use_largest_opening: flag("Limit Openings", "Keep every opening below a size")
    largest_opening: length("Largest", FROM_JOB, default=0.01)
    bond_mpa: number("Bond (MPa)", FROM_JOB)
    use_up: flag("Build Direction", "Say which way is up on the printer, so that its layers count")
    up: vector("Up", FROM_JOB, default=(0, 0, 1))
    soft: PointerProperty(name="Soft", description="The soft material", type=DiffStripesMaterial)
    stiff: PointerProperty(name="Stiff", description="The stiff material", type=DiffStripesMaterial)
    element: choice("Element", FROM_JOB, _ELEMENTS)

    pins: collection("Pins", "What holds the part", DiffStripesPin)
    loads: collection("Loads", "What acts on it", DiffStripesLoad)
    goals: collection("Goals", "What it should do", DiffStripesGoal)
    constraints: collection("Constraints", "What its pattern keeps to", DiffStripesConstraint)
    shapes: collection("Shapes", "What its vertex groups stand for", DiffStripesShape)
    sketches: collection("Sketches", "Regions that its mesh cannot hold", DiffStripesSketch)
    active_pin: whole("Pin", "The pin whose settings are shown")
    active_load: whole("Load", "The load whose settings are shown")
    active_goal: whole("Goal", "The goal whose settings are shown")
    active_constraint: whole("Constraint", "The constraint whose settings are shown")

    load_steps: whole("Load Steps", FROM_JOB, default=10, min=1, max=1000)
    buckling: flag("Buckling", FROM_JOB, default=True)

    model: choice("Model", FROM_JOB, _MODELS)

    iterations: whole("Most Steps", FROM_JOB, default=100)
    tolerance_mm: number("Print Error (mm)", FROM_JOB)
    method: choice("Method", FROM_JOB, _METHODS)
    smoothness: number("Smoothness", FROM_JOB, default=1.0)
    barrier: number("Barrier", FROM_JOB, default=1.0)
    hold_share: choice("Hold Share", FROM_JOB, _HOLD_SHARE)

    survey: flag("Survey", FROM_JOB, default=True)
    use_freedom: flag(
        "Set Freedom",
        "Say how far the stripes may change. Otherwise painted and optimised ones change little",
    )
    freedom: number("Freedom", FROM_JOB, default=0.5, max=1, subtype="FACTOR")
    widths: flag("Vary Widths", FROM_JOB)
    trim: flag("Only Where Needed", FROM_JOB)
    use_budget: flag("Own Budget", "Give the most stiff material, instead of the start's")
    budget: number("Budget", FROM_JOB, default=0.5, min=1e-6, max=1 - 1e-6, subtype="FACTOR")
    use_narrowest: flag("Limit Bands", "Keep every band wide enough to print")
    narrowest: length("Narrowest", FROM_JOB, default=0.001)
    use_thickness_range: flag("Choose Thickness", "Let Optimize choose the wall's thickness")
    thickness_range: span("Thickness", FROM_JOB, default=(0.0008, 0.005), min=1e-9)
    use_height_range: flag("Choose Height", "Let Optimize choose the height of the ribs or waves")
    height_range: span("Height", FROM_JOB, default=(0, 0.005))
    sag: length("May Sag", "The furthest that Make It Light lets any point move", default=0.001)

    explore: PointerProperty(
        name="Explore", description="What Explore Variants tries", type=DiffStripesExplore
    )
    view: PointerProperty(name="View", description="What is shown", type=DiffStripesView)
    report: PointerProperty(
        name="Report", description="Figures of the result that is shown", type=DiffStripesReport
    )


for _fields, _table in (
    (job_tables.STRIPES, settings.Stripes),
    (job_tables.SHELL, settings.Shell),
    (job_tables.SIMULATION, settings.Simulation),
    (job_tables.OPTIMIZER, settings.Optimizer),
):
    describe(DiffStripesDesign.__annotations__, _fields, _table)
for _name in {field.prop for field in (*job_tables.STRIPES, *job_tables.OPENWORK)} | {
    "height",
    "side",
    "seats",
    "margin",
}:
    DiffStripesDesign.__annotations__[_name].keywords["update"] = following.stripes_changed
