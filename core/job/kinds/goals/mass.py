"""The goal of weighing as little as possible."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...schema import Place
from .base import Figure, Goal, Outcome, Site

if TYPE_CHECKING:
    from ...job import Job


@dataclass(frozen=True, kw_only=True)
class Lighten(Goal):
    """Weigh as little as the limits on movement and safety allow.

    Those are the constraints `travel` and `safety`. With neither, it keeps a safety factor of 2.
    It takes no other goal beside it.
    """

    kind, lightens, in_each_case = "lighten", True, False

    def build(self, site: Site) -> Any:
        from ....design.goals.mass import Mass

        return Mass()

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        return Figure("Mass", outcome.result.mass, "kg", power=1)

    def words(self, figure: Figure) -> str:
        return f"weighs {figure.reached_text}"

    def check_in(self, job: "Job", place: Place) -> None:
        if not job.lightens:
            return
        if sum(goal.lightens for goal in job.goals) > 1:
            raise place.list.error("a part has one mass. Remove all lighten goals but one")
        if self.case is not None:
            raise place.list.error("a mass has no load case. Give the case to a travel instead")
        if other := next((goal for goal in job.goals if goal.weight and goal is not self), None):
            raise place.list.error(
                "lighten stands alone, and says what the part must do by its limits. Remove the "
                f'{other.kind} goal, and add a "travel" or "safety" constraint'
            )
        if job.loads and not any(load.pushes for load in job.loads):
            raise place.list.error(
                "lighten needs a load for the part to carry. Add a force, a pressure or a weight"
            )
