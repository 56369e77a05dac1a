"""Goals that make the whole part as stiff, as soft or as stable as it can be."""

import math
from dataclasses import dataclass, replace
from typing import Any

from ....errors import InputError
from .base import Figure, Goal, Outcome, Site

_GIVE = {
    "m": "the loaded area moves {} on average",
    "rad": "turns {}",
    "J": "stores {}",
    "N": "resists with {}",
    "N m": "resists with {}",
}


def _check_one_meaning(site: Site) -> None:
    if site.pushed and site.driven:
        raise InputError(
            "kind: stiffness has no single meaning where a load and a given movement act at once. "
            "Put them into separate load cases, or use a match goal."
        )


def _stored_energy(site: Site, reciprocal: bool) -> Any:
    from ....design.goals.stiffen import Stiffen

    return Stiffen(site.case, reciprocal)


@dataclass(frozen=True, kw_only=True)
class Stiffen(Goal):
    """Give way to the loads as little as possible, or resist a given movement the most."""

    kind, wants_stiffness = "stiffen", True

    def build(self, site: Site) -> Any:
        _check_one_meaning(site)
        return _stored_energy(site, site.driven)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        return outcome.give()

    def words(self, figure: Figure) -> str:
        return _GIVE[figure.unit].format(figure.reached_text)

    def share_sense(self, pushed: bool) -> int:
        return 1


@dataclass(frozen=True, kw_only=True)
class Soften(Goal):
    """Make it flexible: give way to the loads as much as possible, with no less stiff material.

    Under a given movement, it resists as little as possible.
    """

    kind = "soften"

    def build(self, site: Site) -> Any:
        from ....design.goals import soften

        _check_one_meaning(site)
        # Beyond a quarter turn, a twist's forces at rest do less work, so the energy is used.
        if site.driven or any(load.twists for load in site.acting.pushes):
            return _stored_energy(site, not site.driven)
        return soften.Soften(site.case)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        give = outcome.give()
        return replace(give, power=-give.power)

    def words(self, figure: Figure) -> str:
        return _GIVE[figure.unit].format(figure.reached_text)

    def share_sense(self, pushed: bool) -> int:
        return -1


@dataclass(frozen=True, kw_only=True)
class Relax(Goal):
    """Store as little energy as possible. Under a load of a given size, that makes it stiffer."""

    kind = "relax"

    def build(self, site: Site) -> Any:
        return _stored_energy(site, reciprocal=False)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        return Figure("Stored energy", outcome.energy, "J", power=1)

    def words(self, figure: Figure) -> str:
        return f"stores {figure.reached_text}"

    def share_sense(self, pushed: bool) -> int:
        return 1 if pushed else -1

    @classmethod
    def doubt(cls, pushed: bool) -> str:
        return pushed * (
            "Relax stores the least energy, and under a force, a pressure or a weight that makes "
            "the part stiffer. For a part that gives way, use the goal Soften."
        )


@dataclass(frozen=True, kw_only=True)
class Buckling(Goal):
    """Carry as high a load as possible before it suddenly folds.

    It does not work with moments, contact or pins that turn.
    """

    kind, needs_buckling = "buckling", True

    def build(self, site: Site) -> Any:
        from ....design.goals import buckling

        if not site.acting.has_buckling_gradient:
            raise InputError(
                "kind: a buckling goal does not work with moments, contact or pins that turn. "
                'Use forces, pressure or a moved pin, and give grips turns = "none".'
            )
        return buckling.Buckling(site.case)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        return Figure("Load that buckles it", math.nan, "times", power=-1)

    def read(self, result: Any, case: int) -> float | None:
        return result.buckling_factor[case] if len(result.buckling_factor) else None

    def words(self, figure: Figure) -> str:
        never = figure.reached == math.inf
        return "never buckles" if never else f"buckles at {figure.reached_text} the load"

    def share_sense(self, pushed: bool) -> int:
        return 1
