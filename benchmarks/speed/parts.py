"""The four measured parts: the whole `optimize` command, against the last release's."""

from dataclasses import replace

from designs.measured import MEASURED, TARGETS, shaped, widened
from diffstripes.core import api
from releases import LATEST, released
from tables import missed, put_row

from .common import KEPT, PAGE, command, gains, verified


def _seconds(name, whose, document, code=None):
    (folder := KEPT / whose / name).mkdir(parents=True, exist_ok=True)
    api.save_job(api.Job.from_dict(document), folder / "job.toml")
    return command("optimize", folder / "job.toml", code=code, out=folder).seconds


def four_parts():
    with released(LATEST) as release:
        times = {
            name: (
                _seconds(name, "ours", shaped(part())),
                _seconds(name, "release", widened(part()), release),
            )
            for name, part in MEASURED.items()
        }
    designs = (api.load_job(KEPT / "ours" / name / "design.toml") for name in times)
    results = verified([replace(each, goals=()) for each in designs])
    for (name, (ours, theirs)), result in zip(times.items(), results, strict=True):
        energy, most = result.energy[0], TARGETS[name]
        seconds = f"{ours:.0f} s", f"{theirs:.0f} s", f"{theirs / ours:.1f}×"
        energies = missed(f"{1e6 * energy:.3g} µJ", energy > most), f"{1e6 * most:.3g} µJ"
        put_row(PAGE, f"`{name}`", *seconds, *energies)
    yield from gains("The four parts", times, 5, 10)


BENCHMARKS = [four_parts]
