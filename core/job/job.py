"""The job: all that a run needs, checked and in SI. Its attributes mirror the job file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from . import values
from .flat_prints import check_flat_print
from .kinds import Constraint, Goal, Load, Pin
from .kinds.base import WHOLE_PART
from .kinds.constraints import Travel
from .kinds.constructions import USUAL, Construction
from .kinds.loads import Prestretch, Tile
from .mesh_table import MeshSource, read_mesh_source
from .openwork import check_openwork, filled, with_crossing, with_small_openings
from .regions import Region, read_region
from .schema import (
    Place,
    Table,
    kind_of,
    list_of,
    named,
    read_table,
    setting,
    suggest,
    table_of,
)
from .settings import NAMED_FIELDS, NOTHING, Optimizer, Shell, Simulation, Stripes
from .sizing import check_sizing, with_sizing_defaults

FORMAT = 1
MOST_CASES = 1000
NARROWEST_SHARE = 0.2  # of the spacing


@dataclass(frozen=True, eq=False, kw_only=True)
class Job(Table):
    """`stripes` needs only `[mesh]` and `[stripes]`. `simulate` also needs `[shell]`, pins and
    loads, and `optimize` a goal.
    """

    format: int = setting(
        values.whole(1), FORMAT, doc="The version of the job file. A newer one is refused"
    )
    description: str = setting(values.text, "", doc="One line on the design")
    mesh: MeshSource = setting(read_mesh_source, doc="The part's shape")
    shell: Shell | None = setting(table_of(Shell), None, doc="Its wall and its materials")
    stripes: Stripes = setting(table_of(Stripes), doc="The pattern to start from")
    regions: Mapping[str, Region] = setting(named(read_region), {}, doc="Named places on the part")
    pins: tuple[Pin, ...] = setting(list_of(kind_of(Pin, default="clamp")), (), doc="What holds it")
    loads: tuple[Load, ...] = setting(list_of(kind_of(Load)), (), doc="What acts on it")
    goals: tuple[Goal, ...] = setting(list_of(kind_of(Goal)), (), doc="What it should do")
    constraints: tuple[Constraint, ...] = setting(
        list_of(kind_of(Constraint)), (), doc="What its pattern keeps to"
    )
    simulation: Simulation = setting(
        table_of(Simulation), Simulation(), doc="What `simulate` and `verify` report"
    )
    optimizer: Optimizer = setting(table_of(Optimizer), Optimizer(), doc="How `optimize` searches")

    @property
    def tile(self) -> Tile | None:
        return next((load for load in self.loads if isinstance(load, Tile)), None)

    @property
    def forms(self) -> bool:
        return any(goal.forms and goal.weight for goal in self.goals)

    @property
    def to_flatten(self) -> bool:
        """Whether the mesh is a form, for which a flat print is still to be found."""
        return any(goal.forms and getattr(goal, "mesh", None) is None for goal in self.goals)

    @property
    def lightens(self) -> bool:
        return any(goal.lightens and goal.weight for goal in self.goals)

    @property
    def only_stiffens(self) -> bool:
        counted = [goal for goal in self.goals if goal.weight]
        return bool(counted) and all(goal.wants_stiffness for goal in counted)

    @property
    def touches(self) -> bool:
        """Whether the part can meet an obstacle."""
        return any(load.touches for load in self.loads)

    @property
    def prestretched(self) -> bool:
        return any(isinstance(load, Prestretch) for load in self.loads)

    @property
    def built(self) -> Construction:
        return self.shell.built if self.shell else USUAL

    @property
    def sizes(self) -> bool:
        """Whether `optimize` chooses the wall's sizes, or the amount of stiff material."""
        return bool(self.lightens or self.optimizer.thickness or self.optimizer.height)

    @property
    def sized(self) -> bool:
        """Whether it sizes, or is a design that was sized."""
        return self.sizes or (self.shell is not None and self.shell.modelled is not None)

    @property
    def travels(self) -> list[Travel]:
        return [each for each in self.constraints if isinstance(each, Travel)]

    @property
    def plain(self) -> bool:
        """Whether its wall has no stripes."""
        return not self.built.striped

    @property
    def margin(self) -> float | str:
        """`shell.margin` as it acts."""
        if self.shell is None or not self.shell.has_relief:
            return NOTHING
        given = self.stripes.stored or self.stripes.level_set is not None
        usual = NOTHING if given else "auto"
        return usual if self.shell.margin is None else self.shell.margin

    def with_seats(self) -> "Job":
        """As it is optimised: stored stripes no longer stay on pinned faces and round holes."""
        shell, laid = self.shell, self.stripes.level_set is None
        if not (
            shell and shell.has_relief and shell.margin is None and laid and self.stripes.stored
        ):
            return self
        return replace(self, shell=replace(shell, margin="auto"))

    def prestretches(self, case: str) -> list[Prestretch]:
        chosen = (load for load in self.loads if load.case in (None, case))
        return [load for load in chosen if isinstance(load, Prestretch)]

    @property
    def freedom(self) -> float:
        options = self.optimizer
        usual = float(options.survey and not self.stripes.stored and not self.forms)
        return usual if options.freedom is None else options.freedom

    @property
    def open(self) -> bool:
        """Whether it is openwork."""
        return self.shell is not None and self.shell.open

    @property
    def shapes_bands(self) -> bool:
        """Whether its design is a level set of its own, and not the phases of one family."""
        stripes = self.stripes
        shaped = stripes.crossing or self.optimizer.trim or stripes.bands is not None or self.open
        return shaped and not self.plain

    @property
    def narrowest_band(self) -> float:
        """In metres, where it `shapes_bands`."""
        stripes, options, share = self.stripes, self.optimizer, NARROWEST_SHARE
        if not options.trim:  # the bands cover the part, and must fit between their limits
            band = min(stripes.band_share, 1 - stripes.band_share)
            share = min(share, 0.7 * band)
        usual = share * (stripes.spacing or np.inf)
        return max(options.narrowest or usual, stripes.nozzle or 0)

    def with_freedom(self, freedom: float) -> "Job":
        return replace(self, optimizer=replace(self.optimizer, freedom=float(freedom)))

    def one_family(self) -> "Job":
        """With stripes that neither cross nor are trimmed, and have something between them."""
        job, stripes = filled(self), replace(self.stripes, crossing=False, bands=None)
        return replace(job, stripes=stripes, optimizer=replace(self.optimizer, trim=False))

    def built_along(self, up: Sequence[float] | None) -> "Job":
        """With this `shell.up`."""
        place = Place("shell.up", Path())
        if self.shell is None:
            raise place.error("a direction to build in needs the table [shell]. Add it")
        up = None if up is None else values.direction(up, place)
        return replace(self, shell=replace(self.shell, up=up))

    def modelled_as(self, model: str) -> "Job":
        return replace(self, simulation=replace(self.simulation, model=model))

    @property
    def offsets(self) -> tuple[float, ...]:
        """How far the printings that may be worst move the interfaces, into the soft bands."""
        if not (tolerance := self.optimizer.tolerance):
            return ()
        return (-tolerance,) if self.only_stiffens else (-tolerance, tolerance)

    @property
    def share_sense(self) -> int:
        """1 if the optimiser keeps the stiff share below its budget, −1 if above, else 0.

        Stiffening must not win by adding stiff material, nor softening by losing it.
        """
        options, pushed = self.optimizer, any(load.pushes for load in self.loads)
        senses = {goal.share_sense(pushed) for goal in self.goals if goal.weight} - {0}
        shaped = (options.widths or options.trim) and not self.forms
        needed = senses or shaped or options.budget is not None
        if self.built.waved or not (needed if options.hold_share is None else options.hold_share):
            return 0
        return max(senses, default=1)

    @property
    def cases(self) -> tuple[str, ...]:
        """The load cases as the loads, then the pins, first name them; else one without a name."""
        if self.tile:
            count = self.tile.directions
            return tuple(f"{180 * index / count:.4g}°" for index in range(count))
        names = (item.case for item in (*self.loads, *self.pins) if item.case is not None)
        return tuple(dict.fromkeys(names)) or ("",)

    def cases_of(self, goal: Goal) -> tuple[str | None, ...]:
        """The load cases in which a goal is measured apart. A modulus or a mass is one measure."""
        apart = goal.case is None and goal.in_each_case
        return self.cases if apart else (goal.case,)

    @property
    def goal_terms(self) -> dict[str, float]:
        """The name and weight of each value in `Result.goals`."""
        terms = {}
        for index, goal in enumerate(self.goals):
            cases = self.cases_of(goal)
            for case in cases if goal.weight else ():
                terms[f"goals[{index}] {goal.kind} {case or ''}".strip()] = goal.weight / len(cases)
        return terms

    @classmethod
    def from_dict(cls, document: Mapping[str, Any], folder: str | Path | None = None) -> "Job":
        """Check a job document. Its paths start from `folder`, or else the working directory."""
        place = Place("", Path(folder or "."))
        # The format comes first: a newer file's keys must not be reported as mistakes.
        version = document.get("format") if isinstance(document, Mapping) else None
        if version is not None and values.whole(1)(version, place / "format") > FORMAT:
            raise (place / "format").error(
                f"this job has format {version}, and this DiffStripes reads up to format {FORMAT}. "
                "Update DiffStripes"
            )
        return with_small_openings(
            read_table(cls, with_sizing_defaults(with_crossing(document)), place)
        )

    def to_dict(self) -> dict[str, Any]:
        document = super().to_dict()
        lighten = any(goal.lightens for goal in self.goals)
        if self.open or lighten:  # which have other defaults
            document["stripes"]["crossing"] = self.stripes.crossing
        if lighten:
            document["optimizer"]["trim"] = self.optimizer.trim
        return document

    def check(self, place: Place) -> None:
        if len(cases := self.cases) > MOST_CASES:
            raise (place / "loads").error(
                f"there are {len(cases):,} load cases, and the limit is {MOST_CASES:,}. Keep the "
                "hardest ones, or split them over several jobs"
            )
        if self.to_flatten and not self.open:
            check_flat_print(self, place)
        elif self.stripes.along is None and self.stripes.level_set is None and not self.to_flatten:
            raise (place / "stripes" / "along").error(
                f"this is required. Give [x, y, z] or one of: {', '.join(NAMED_FIELDS)}"
            )
        elif self.shell and self.shell.height is None and self.built.raised:
            raise (place / "shell" / "height").error(
                f"the {self.built.relief} need this length. Add it"
            )
        check_openwork(self, place)
        check_sizing(self, place)
        for group in ("pins", "loads", "goals"):
            for index, item in enumerate(getattr(self, group)):
                item.check_in(self, place / group / index)
        self._check_shaped_bands(place)
        if self.simulation.model == "laminate" and self.stripes.level_set is not None:
            raise (place / "simulation" / "model").error(
                'a laminate needs directions, and a level set has none. Set it to "stripes"'
            )
        stripes, tolerance = self.stripes, self.optimizer.tolerance or 0
        band = (stripes.spacing or np.inf) * min(stripes.band_share, 1 - stripes.band_share)
        if tolerance and self.built.waved:
            raise (place / "optimizer" / "tolerance").error(
                "waves are of one material, and have no edges to misprint. Remove this key"
            )
        if 2 * tolerance >= band:
            raise (place / "optimizer" / "tolerance").error(
                f"{1000 * tolerance:g} mm from either side leaves nothing of a band of "
                f"{1000 * band:.3g} mm. Lower it, or widen the spacing. A bare number is in metres"
            )
        if WHOLE_PART in self.regions:
            raise (place / "regions" / WHOLE_PART).error("this name is built in. Choose another")
        known = [*self.regions, WHOLE_PART]
        for group in ("pins", "loads", "goals", "constraints"):
            for index, item in enumerate(getattr(self, group)):
                for key in ("region", "other_region"):
                    name = getattr(item, key, WHOLE_PART)
                    if name not in known:
                        raise (place / group / index / key).error(
                            f'there is no region "{name}" in [regions]. {suggest(name, known)}'
                        )
                case = getattr(item, "case", None)
                if case is not None and case not in cases:
                    raise (place / group / index / "case").error(
                        f'no load has the case "{case}". {suggest(case, cases)}'
                    )

    def _check_shaped_bands(self, place: Place) -> None:
        stripes = self.stripes
        if not self.shapes_bands or stripes.level_set is not None:
            return
        own = "crossing" if stripes.crossing else "bands"
        key = place / "optimizer" / "trim" if self.optimizer.trim else place / "stripes" / own
        if self.built.waved:
            raise key.error(
                "waves in the wall cannot cross or end. Remove this key, or set "
                'shell.construction to "overlay"'
            )
        if self.to_flatten:
            raise key.error(
                "a flat print curls by stripes of one direction that cover it. Remove this key"
            )
        if self.simulation.model == "laminate":
            raise key.error(
                "a laminate is one family of stripes that covers the part. Remove this key, or "
                'set simulation.model to "auto"'
            )
