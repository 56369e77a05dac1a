"""What is known of the result that a design shows, in SI units."""
# mypy: disable-error-code="valid-type"

from bpy.types import PropertyGroup

from ..blender.property_makers import collection, flag, number, text, vector, whole


class DiffStripesStep(PropertyGroup):
    objective: number("Objective", "What the run makes small: all goals in one number", min=-1e38)


class DiffStripesKeptStep(PropertyGroup):
    step: whole("Step", "A step whose design the mesh still holds")


class DiffStripesRegionSize(PropertyGroup):
    area: number("Area", "Of the region's faces, in square metres")
    length: number("Length", "Of its lines, in metres")


class DiffStripesReaction(PropertyGroup):
    force: vector("Force", "What the pin exerts on the part, in newtons")
    moment: vector("Moment", "About the centre of the pin's region, in newton metres")


class DiffStripesCurvePoint(PropertyGroup):
    fraction: number("Load", "The share of the full load")
    displacement: number("Movement", "The largest under that load, in metres")


class DiffStripesCase(PropertyGroup):
    load_fraction: number("Load Reached", "1, unless the part collapsed")
    largest_displacement: number("Largest Movement", "Of any vertex, in metres")
    largest_strain: number("Largest Strain", "The largest principal strain of either material")
    largest_stress: number("Largest Stress", "The largest von Mises stress, in pascals")
    energy: number("Energy", "The strain energy, in joules")
    buckling_factor: number("Buckling", "Times the load; 0 if not computed, -1 for never", min=-1)
    reactions: collection("Reactions", "One for each pin", DiffStripesReaction)
    curve: collection("Curve", "From rest to the full load", DiffStripesCurvePoint)
    direction: number("Direction", "In which a tile was stretched, in radians from X", min=-1e6)
    modulus: number("Modulus", "The tile's Young's modulus in that direction, in pascals")
    start_modulus: number("Start", "The same before optimising; 0 if unknown")
    target_modulus: number("Target", "What the Modulus goal asks for; 0 without one")
    safety_factor: number("Safety Factor", "Times the load until it fails; 0 if unknown")
    verdict: text("Verdict", "Whether it holds, then the reasons, one a line")
    caveats: text("Caveats", "Why the safety factor may be off, one a line")
    weakest_vertex: whole("Weakest Vertex", "Where it fails first; else -1", min=-1, default=-1)


class DiffStripesGoalFigure(PropertyGroup):
    verdict: text("Verdict", "What was reached, then the start and straight stripes, one a line")
    rivals: text("Rivals", "The figures of the start and of straight stripes, with a space between")


class DiffStripesReport(PropertyGroup):
    settings_digest: text("Settings", "Identifies the settings that the result was made with")
    goals_digest: text("Goals", "Identifies the goals that the result was made with")
    geometry_digest: text("Geometry", "Identifies the mesh that the result was made on")
    surroundings: text("Surroundings", "Identifies the regions and the placement that it had")
    stiff_share: number("Stiff Share", "The share of the area that is stiff")
    mass: number("Mass", "In kilograms; 0 before a simulation")
    comparison: text("Comparison", "The mass, and what plain walls do, one a line")
    plain_wins: flag("Plain Wins", "Whether a plain wall does better than this design")
    misfits: text("Misfits", "The vertices at which the wall differs from its solid, with spaces")
    dofs: whole("Unknowns", "The number of unknowns; 0 before a simulation")
    seconds: number("Seconds", "How long the solver took")
    regions: collection("Regions", "The size of each, by its name", DiffStripesRegionSize)
    cases: collection("Cases", "The figures of each load case", DiffStripesCase)
    goals: collection("Goals", "Each goal in each of its cases", DiffStripesGoalFigure)
    mesh_change: number(
        "Verify Changed",
        "How far Verify moved the answer, as a share; else -1",
        min=-1,
        default=-1,
    )
    stress_change: number(
        "Stress Changed", "How far Verify moved the largest stress; else -1", min=-1, default=-1
    )
    free_gain: number(
        "Free Gain",
        "The share of the objective that a free design saves; else -1",
        min=-1,
        default=-1,
    )
    banded: flag("Fine Bands", "The stripes are drawn from their phases, finer than the mesh")
    laminate: flag("Laminate", "Whether the figures are the laminate's")
    iterations: whole("Iterations", "The optimiser's steps, those after the best design included")
    steps: collection("Steps", "The start, and each step up to this design", DiffStripesStep)
    charted: text("Charted", "The name of the first goal's figure, if the chart can show it")
    chart_unit: text("Chart Unit", "That figure's unit")
    chart: text("Chart", "That figure after each step, with spaces between")
    kept_steps: collection("Kept Steps", "The earlier designs", DiffStripesKeptStep)
    legend_top: number("Legend", "The value of the colour map's last colour")
    warnings: text("Warnings", "The solver's warnings, one a line")
