"""What is known of the result that a design shows."""
# mypy: disable-error-code="valid-type"

from bpy.props import CollectionProperty
from bpy.types import PropertyGroup

from .makers import number, text, whole


class DiffStripesStep(PropertyGroup):
    objective: number("Objective", "The goals' value, without the regularisers", min=-1e38)


class DiffStripesReport(PropertyGroup):
    settings_digest: text("Settings", "Identifies the settings that the result was made with")
    stiff_share: number("Stiff Share", "The share of the area that is stiff")
    dofs: whole("Unknowns", "The number of unknowns; 0 before a simulation")
    seconds: number("Seconds", "How long the solver took")
    largest_displacement: number("Largest Movement", "Of any vertex under the loads, in metres")
    iterations: whole("Iterations", "The optimiser's steps, those after the best design included")
    steps: CollectionProperty(
        name="Steps", description="The start, and each step up to this design", type=DiffStripesStep
    )
    warnings: text("Warnings", "The solver's warnings, one a line")
