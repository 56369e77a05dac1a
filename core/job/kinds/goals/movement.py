"""Goals that want the part, or a region of it, to move in a given way."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....amounts import amount
from ....errors import InputError
from ....numerics.arrays import Floats, norm, unit
from ....surface.tangents import project
from ... import values
from ...mesh_table import MeshSource, read_mesh_source
from ...regions import Vector
from ...schema import Place, setting
from ..base import WHOLE_PART
from .base import Figure, Goal, Outcome, Site

_AXES = "The axes along which the movement has to match"
_SAME_VERTICES = "It has the part's own vertices, in their order"


@dataclass(frozen=True, kw_only=True)
class Distance(Goal):
    """Bring the centres of two regions to a distance."""

    kind, has_target = "distance", True
    region: str = setting(values.text, doc="The region at one end")
    other_region: str = setting(values.text, doc="The region at the other end")
    distance: float = setting(
        values.number("length", at_least=0), 0.0, doc="The wanted distance between their centres"
    )

    def check(self, place: Place) -> None:
        if self.region == self.other_region:
            raise (place / "other_region").error("it is the same as region. Choose another")

    def _weights(self, site: Site) -> Floats:
        return site.shares(self.region) - site.shares(self.other_region)

    def build(self, site: Site) -> Any:
        weights = self._weights(site)

        def miss(rest: Floats, moved: Floats) -> tuple[float, Floats, Floats]:
            apart = weights @ (rest + moved)
            gradient = np.outer(weights, unit(apart))
            return float(norm(apart)) - self.distance, gradient, gradient

        return site.miss(miss)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        apart = self._weights(site) @ (outcome.rest + outcome.moved)
        return Figure("Distance", float(norm(apart)), "m", self.distance)

    def words(self, figure: Figure) -> str:
        return f"{figure.reached_text} apart, for {figure.wanted_text} wanted"


@dataclass(frozen=True, kw_only=True)
class Stiffness(Goal):
    """Make a region as stiff as a given spring."""

    kind, has_target = "stiffness", True
    region: str = setting(values.text, doc="The region that the load acts on")
    stiffness: float = setting(
        values.number("spring", above=0),
        doc="The load on the region, divided by how far it moves along that load",
    )

    def build(self, site: Site) -> Any:
        from ....design.goals.give import Give

        forces = site.forces_on(self.region)
        total = forces.sum(axis=0)
        if norm(total) <= 1e-6 * norm(forces).sum():
            raise InputError(
                f'region: no net load acts on "{self.region}", so it has no stiffness to measure. '
                "Load it, or use a match goal.",
                site.region(self.region),
            )
        weights = np.outer(site.shares(self.region), unit(total))
        return Give(weights, float(norm(total)) / self.stiffness, site.case)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        wanted = self.build(site)
        travel = (wanted.weights * outcome.moved).sum()
        reached = self.stiffness * wanted.travel / travel if travel else math.nan
        return Figure("Stiffness", reached, "N/m", self.stiffness)

    def words(self, figure: Figure) -> str:
        return f"{figure.reached_text}, for {figure.wanted_text} wanted"


@dataclass(frozen=True, eq=False, kw_only=True)
class _ToPlaces(Goal):
    """Wants each vertex of a region to move by an amount of its own."""

    has_target, figure_is_miss = True, True
    region: str
    axes: str = setting(values.axes, "xyz", doc=_AXES)

    @abstractmethod
    def movement(self, site: Site) -> Floats:
        """(n, 3): the wanted one."""

    def build(self, site: Site) -> Any:
        from ....design.goals import match

        weights = np.outer(site.shares(self.region), [axis in self.axes for axis in "xyz"])
        return match.Match(weights, self.movement(site), site.case)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        wanted = self.build(site)
        miss, size = (
            math.sqrt((wanted.weights * each**2).sum())
            for each in (outcome.moved - wanted.target, wanted.target)
        )
        return Figure("Distance from the target", miss, "m", size, power=0.5)

    def words(self, figure: Figure) -> str:
        whole = f" of a movement of {figure.wanted_text}" * bool(figure.wanted)
        return f"misses by {figure.reached_text}{whole}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Match(_ToPlaces):
    """Move a region by a given amount under the loads."""

    kind = "match"
    region: str = setting(values.text, doc="The region that should move")
    displacement: Vector | Floats = setting(
        values.or_per_vertex(values.vector("length")),
        per_vertex=True,
        doc="The wanted movement. With a ramp, it is the movement at the ramp's start",
        in_file="An array is in metres",
    )
    ramp: Vector | None = setting(
        values.direction,
        None,
        doc="The direction in which the wanted movement changes evenly across the region",
    )
    end_displacement: Vector | None = setting(
        values.vector("length"),
        None,
        doc="The wanted movement at the end of the ramp",
        in_file="Give both this and `ramp`, or neither",
    )

    def check(self, place: Place) -> None:
        if (self.ramp is None) != (self.end_displacement is None):
            raise place.error("ramp and end_displacement go together. Give both or neither")
        if self.ramp is not None and isinstance(self.displacement, np.ndarray):
            raise place.error("a ramp starts from one displacement, [x, y, z], not from an array")

    def movement(self, site: Site) -> Floats:
        if isinstance(self.displacement, np.ndarray):
            return site.carry(self.displacement, "displacement")
        start = np.tile(self.displacement, (len(site.mesh.vertices), 1))
        if self.ramp is None:
            return start
        progress = _progress(site, self.region, np.array(self.ramp), "ramp")
        return start + progress[:, None] * (np.array(self.end_displacement) - start)


@dataclass(frozen=True, eq=False, kw_only=True)
class Shape(_ToPlaces):
    """Deform into a given shape."""

    kind = "shape"
    region: str = setting(values.text, WHOLE_PART, doc="The region that should match")
    mesh: MeshSource = setting(read_mesh_source, doc=f"The wanted shape. {_SAME_VERTICES}")

    def movement(self, site: Site) -> Floats:
        return site.target_points(self.mesh) - site.mesh.vertices


@dataclass(frozen=True, eq=False, kw_only=True)
class Form(Goal):
    """Take a given form, wherever the part then lies.

    The two are compared after one is moved and turned onto the other.
    """

    kind, forms, has_target, figure_is_miss = "form", True, True, True
    mesh: MeshSource | None = setting(
        read_mesh_source,
        None,
        doc=f"The wanted form. {_SAME_VERTICES}",
        in_file="Without it, `[mesh]` is the form, and a flat print is found that takes it",
    )

    def build(self, site: Site) -> Any:
        from ....design.goals import form

        assert self.mesh is not None
        shares = site.mesh.vertex_areas / site.mesh.areas.sum()
        return form.Form(shares, site.mesh.vertices, site.target_points(self.mesh), site.case)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        wanted = self.build(site)
        miss = math.sqrt(wanted.shares @ norm(wanted.miss(outcome.moved)) ** 2)
        return Figure("Distance from the form", miss, "m", wanted.size, power=0.5)

    def words(self, figure: Figure) -> str:
        share = amount(figure.reached / figure.wanted, "share", 2)
        return f"misses it by {figure.reached_text}, which is {share} of its {figure.wanted_text}"


@dataclass(frozen=True, kw_only=True)
class Bend(Goal):
    """Curl evenly into an arc."""

    kind, has_target = "bend", True
    region: str = setting(values.text, WHOLE_PART, doc="The region that should curl")
    along: Vector = setting(
        values.direction, doc="The direction of its length, from the end where the curl starts"
    )
    towards: Vector = setting(values.direction, doc="The side that it curls to")
    angle: float = setting(values.number("angle", above=0), doc="How far it curls")
    stretch: float = setting(
        values.number(above=0), 1.0, doc="Its curled length, divided by its length at rest"
    )

    def check(self, place: Place) -> None:
        one, other = (np.divide(v, np.linalg.norm(v)) for v in (self.along, self.towards))
        if np.linalg.norm(np.cross(one, other)) < 1e-3:
            raise (place / "towards").error("it is parallel to along. Give a direction across it")

    @property
    def _frame(self) -> Floats:
        along = unit(np.array(self.along))
        return np.array([along, unit(project(np.array(self.towards), along))])

    def build(self, site: Site) -> Any:
        from ....design.goals.bend import bend_goal

        _progress(site, self.region, self._frame[0], "along")  # refuses a region of no length
        points, shares = site.mesh.vertices, site.shares(self.region)
        return bend_goal(points, shares, self._frame, self.angle, self.stretch, site.case)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        from ....design.goals.bend import curl

        reached = curl(outcome.rest, outcome.moved, site.shares(self.region), self._frame)
        return Figure("Curl", reached, "rad", self.angle)

    def words(self, figure: Figure) -> str:
        return f"curls {figure.reached_text} of {figure.wanted_text}"


def _progress(site: Site, region: str, direction: Floats, key: str) -> Floats:
    """(n,): from 0 to 1 across the region."""
    height = site.mesh.vertices @ unit(direction)
    inside = height[site.region(region)]
    if np.ptp(inside) < 1e-6 * site.mesh.size:
        raise InputError(
            f"{key}: the region has no extent in this direction. Give one that runs along it."
        )
    return (height - inside.min()) / np.ptp(inside)
