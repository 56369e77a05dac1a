"""From a job to a deck for CalculiX for each load case. What a deck would leave out is refused."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from ...errors import InputError
from ...fabrication.calculix.deck import deck
from ...fabrication.calculix.wedges import WRITTEN_CONSTANTS
from ...job.job import Job
from ...shell.solve.system import System
from ..laminate.bands import printed_model
from ..model import Model, studying
from ..simulate import check_loaded

# The keys that a deck holds. Any other that is set, also a new one, is refused.
_SHELL = "thickness grow soft stiff element construction height rim largest_opening"
_SHELL += " side margin modelled up"
_MANY = 50_000
_HOW_TO_RUN = (
    "Run ccx with the file's name, less its ending. CalculiX can miss a buckling: if the "
    "simulation reports one and the two differ widely, raise simulation.steps."
)


def decks(job: Job, name: str, stem: str) -> tuple[dict[str, bytes], list[str], list[str]]:
    """The files, the warnings and the notes."""
    with studying(job):
        model = printed_model(job)
        if unwritten := list(_unwritten(model)):
            raise InputError(
                f"A CalculiX deck cannot express {'; '.join(unwritten)}. Take that out of a copy "
                "of the job, and compare the two programs on the copy."
            )
        body, files, listed = model.body(model.pattern), {}, []
        for number, case in enumerate(model.cases, 1):
            system = System(body, case.case)
            check_loaded(system, case)
            file = f"{stem}.inp" if number == 1 else f"{stem}-case{number}.inp"
            remarks = [name, *([f"Load case: {case.name}"] if case.name else [])]
            files[file] = deck(system, job.simulation.steps, remarks)
            listed.append(f'{file} is "{case.name}"')
        notes = [f"Each load case has a deck: {', '.join(listed)}."] if len(files) > 1 else []
        if job.simulation.model == "laminate":
            notes.append("A deck has no laminate: it resolves each band, as it is printed.")
        if any(model.shell.soft.yeoh + model.shell.stiff.yeoh):
            notes.append(
                "In CalculiX a rubber's volume does not stiffen with it. Pulled to twice its "
                "length, it can stretch a tenth more than in the simulation."
            )
        warnings = list(model.result(model.pattern).warnings)
        if (count := len(body.layout[0])) > _MANY:
            warnings.append(
                f"The deck has {count:,} elements, for which CalculiX may need hours and many "
                "gigabytes. Try a copy of the job with a wider spacing first."
            )
        return files, warnings, [*notes, _HOW_TO_RUN]


def _unwritten(model: Model) -> Iterator[str]:
    job, shell = model.job, model.shell
    yield from (f"shell.{key}" for key in _set_beyond(job.shell, _SHELL.split()))
    for role in job.shell.materials if job.shell else ():
        beyond = _set_beyond(getattr(shell, role), WRITTEN_CONSTANTS)
        yield from (f"shell.{role}.{key}" for key in beyond)
    for group in ("pins", "loads"):
        for index, item in enumerate(getattr(job, group)):
            if item.deck_keys is None:
                yield f'{group}[{index}], of the kind "{item.kind}"'
            else:
                beyond = _set_beyond(item, ["case", *item.deck_keys.split()])
                yield from (f'{group}[{index}].{key}, of the kind "{item.kind}"' for key in beyond)


def _set_beyond(table: Any, written: Iterable[str]) -> Iterator[str]:
    for field in fields(table):
        value, default = getattr(table, field.name), getattr(table.__class__, field.name, None)
        unset: list[Any] = [default] if default is not None else [None, 0, (0, 0, 0)]
        if field.name not in written and not any(np.array_equal(value, each) for each in unset):
            yield field.name
