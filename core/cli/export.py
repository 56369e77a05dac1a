"""`diffstripes export`: its flags, its report, and the picture of its check."""

import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..amounts import amount, material_name
from ..job.export_options import ANALYSES, FORMATS, SLICERS, ExportOptions
from ..job.job import FORMAT, Job
from ..job.schema import settings_of


def add_flags(command: ArgumentParser) -> None:
    def add(flag: str, **options: Any) -> None:
        action = command.add_argument(flag, **options)
        action.help = settings_of(ExportOptions)[action.dest].metadata["doc"]

    add("--format", choices=FORMATS, type=str.lower)
    add("--name")
    add("--slicer", choices=SLICERS, type=str.lower)
    add("--overlap", metavar="LENGTH")
    add("--stripes-only", action="store_true")
    add("--height", metavar="LENGTH")
    add("--seam", dest="seams", metavar="REGION", action="append")
    add("--allowance", metavar="LENGTH")
    add("--repeat", metavar="NxM")
    add("--nozzle", metavar="LENGTH")
    add("--interlock", action="store_true")
    add("--one-extruder", action="store_true")
    add("--layer-height", metavar="LENGTH")


def run(job: Job, args: Namespace) -> None:
    from ..fabrication.writers.names import file_stem
    from ..report.check_picture import bed_picture, check_picture
    from ..study.export.fabricate import fabricate
    from ..study.export.write import analysis_files, file_contents, summary, write_together

    given = {key: getattr(args, key) for key in settings_of(ExportOptions)}
    given["name"] = args.name or args.object or Path(args.job).stem
    options = ExportOptions.read(given, job)
    stem = file_stem(options.name)
    if options.format in ANALYSES:
        contents, done = analysis_files(job, options, args.out, stem)
    else:
        made = fabricate(job, options)
        contents = file_contents(made, options, stem)
        done = summary(made, args.out, stem, contents)
        report = {"format": FORMAT, **asdict(done), "files": list(contents)}
        contents[f"{stem}-check.json"] = (json.dumps(report, indent=2) + "\n").encode()
        contents[f"{stem}-check.png"] = check_picture(made.wall, made.check)
        if made.stance:
            contents[f"{stem}-bed.png"] = bed_picture(made.outside, made.stance)
    write_together(args.out, contents)

    for warning in done.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    for role, mass in done.masses.items():
        name = material_name(job.shell.material(role).name if job.shell else "", role)
        print(f"Uses {amount(mass, 'kg')} of {name} ({1e6 * done.volumes[role]:.3g} cm3).")
    if done.largest_strain is not None:
        print(
            f"Laid flat, lengths change by {done.mean_strain:.2%} on average, "
            f"and by {done.largest_strain:.2%} at most."
        )
    for note in done.notes:
        print(note)
    print(f"Saved in {args.out}: {', '.join(contents)}")
