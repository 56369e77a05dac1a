"""What each command does, once its arguments are read."""

import math
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Protocol

from .. import api
from ..amounts import amount
from ..errors import InputError, SolveError
from ..files import check_readable, new_hidden_folder, replacing
from ..job.job import Job
from ..job.schema import suggest
from ..numerics.arrays import norm
from ..report.result_picture import save_picture
from ..study.checkpoint import (
    CHECKPOINT_FILE,
    continued,
    load_checkpoint,
    resumed_job,
    save_checkpoint,
)
from ..study.part.part import Part
from ..study.part.prepare import as_printed, prepare_part
from ..study.result import Result
from ..study.verdict.history import gain_words
from ..surface.places import size_text
from .check import run as run_check
from .earlier_design import holds_another_design
from .export import run as run_export
from .fit import run as run_fit
from .fit import run_strip
from .out_folder import OutFolder
from .progress import step_lines
from .sweep import run as run_sweep
from .verdict import print_verdict


class BlendFiles(Protocol):
    """The add-on's reader and writer of .blend files, which the core cannot import."""

    def read_job(self, path: Path, object_name: str | None, /) -> Job: ...
    def write_result(self, job: Job, result: Result, path: Path, /) -> None: ...


def presets(args: Namespace, blend: BlendFiles | None) -> None:
    files = api.presets()
    if args.name is None:
        for name, path in files.items():
            print(f"{name:{max(map(len, files))}}  {api.load_job(path).description}")
    elif args.name in files:
        print(files[args.name].read_text(encoding="utf-8"), end="")
    else:
        raise InputError(f'There is no preset "{args.name}". {suggest(args.name, files)}.')


def stripes(args: Namespace, blend: BlendFiles | None) -> None:
    job = _begin(args, blend)
    _finish(job, api.stripes(job), _out_folder(args, job), blend)


def simulate(args: Namespace, blend: BlendFiles | None) -> None:
    out = _out_folder(args, job := _begin(args, blend))
    with _keeping_last_state(job, out, blend):
        _finish(job, api.simulate(job), out, blend)


def verify(args: Namespace, blend: BlendFiles | None) -> None:
    out = _out_folder(args, job := _begin(args, blend))
    # The finer mesh is not the design's, so it makes no result.blend.
    with _keeping_last_state(job, out, None):
        result = api.verify(job)
    _finish(job, result, out, None)
    finer = "On the finer mesh" if result.coarse_model == "stripes" else "With each band simulated,"
    print(
        f"{finer} the movement changed by {result.displacement_change.max():.2%} "
        f"and the stored energy by {result.energy_change.max():.2%}. "
        f"The largest stress changed by {result.stress_change.max():.2%}."
    )


def optimize(args: Namespace, blend: BlendFiles | None) -> None:
    from ..study.optimize import steps_of, stopped

    job = as_printed(_begin(args, blend))
    part = prepare_part(job)
    out = OutFolder(args.out) if args.resume else _out_folder(args, job, part)
    earlier = out.with_newest(CHECKPOINT_FILE)
    best = saved = load_checkpoint(job, part, earlier) if args.resume else None
    args.resumable = saved is not None
    if args.resume and not saved:
        print(f"Nothing to resume in {args.out}: starting afresh.", file=sys.stderr)
    if saved and saved.iterations and len(saved.objective) < 2 and job.shapes_bands:
        saved = None  # its steps were drafts, and none of them was kept
    done = saved.iterations if saved else 0
    steps = (
        max(job.optimizer.iterations - done * (not job.sizes), 0)
        if args.iterations is None
        else args.iterations
    )
    saved = saved if done else None  # before its first step, a run has only its start
    start = resumed_job(job, saved, part) if saved else job
    result, show = None, step_lines(done + steps)
    try:
        with _keeping_last_state(job, out, blend):
            for result in steps_of(start, steps, True, job.freedom < 1, "steps"):
                best = continued(saved, result) if saved else result
                if not result.draft:  # or else the best design is the one that was saved last
                    out.save(partial(_save_data, job, best, part))
                    args.resumable = True
                show(best)
    except KeyboardInterrupt:
        if result and result.draft:
            print("Stopping: the latest draft is simulated first.", file=sys.stderr)
            result = stopped(start, result, part)
            best = continued(saved, result) if saved else result
        raise
    finally:  # also after Ctrl-C or a failed step
        if best:
            _finish(job, best, out, blend, part)
            args.resumable = True


def check(args: Namespace, blend: BlendFiles | None) -> None:
    run_check(_begin(args, blend), args)


def export(args: Namespace, blend: BlendFiles | None) -> None:
    run_export(_begin(args, blend), args)


def sweep(args: Namespace, blend: BlendFiles | None) -> None:
    run_sweep(_begin(args, blend), args)


def fit(args: Namespace, blend: BlendFiles | None) -> None:
    run_fit(args)


def strip(args: Namespace, blend: BlendFiles | None) -> None:
    run_strip(args)


@contextmanager
def _keeping_last_state(job: Job, out: OutFolder, blend: BlendFiles | None) -> Iterator[None]:
    try:
        yield
    except SolveError as error:
        if error.result is not None:
            out.save(partial(_save_all, job, error.result, None, blend))
            print(f"The last state reached is saved in {out.latest}", file=sys.stderr)
        raise


def _save_data(job: Job, result: Result, optimised: Part | None, folder: Path) -> None:
    if optimised:
        save_checkpoint(job, optimised, result, folder)
    api.save_result(job, result, folder, optimised)


def _save_all(
    job: Job, result: Result, optimised: Part | None, blend: BlendFiles | None, folder: Path
) -> None:
    _save_data(job, result, optimised, folder)
    save_picture(job.stripes, result, folder / "report.png")
    if blend is not None:
        try:
            with replacing(folder / "result.blend") as unfinished:
                blend.write_result(job, result, unfinished)
        except InputError as error:
            print(f"warning: result.blend was not written. {error}", file=sys.stderr)


def _begin(args: Namespace, blend: BlendFiles | None) -> Job:
    """Read the job, and make sure before any work that its results can be written."""
    job = _read_job(args.job, args.object, blend)
    try:
        args.out.mkdir(parents=True, exist_ok=True)
        new_hidden_folder(args.out).rmdir()
    except OSError as error:
        raise InputError(
            f"--out: cannot write into {args.out} ({error.strerror}). Choose another folder."
        ) from None
    if (args.out / "result.blend").resolve() == Path(args.job).resolve():
        raise InputError(f"--out: the result would replace {args.job}. Choose another folder.")
    return job


def _out_folder(args: Namespace, job: Job, part: Part | None = None) -> OutFolder:
    return OutFolder(args.out, holds_another_design(args.out, job, Path(args.job), part))


def _read_job(source: str, object_name: str | None, blend: BlendFiles | None) -> Job:
    if not source.lower().endswith(".blend"):
        if object_name is not None:
            raise InputError("--object picks a design in a .blend file. Leave it out here.")
        return api.load_job(source)
    if blend is None:
        raise InputError(
            f"Reading {source} needs Blender. Run `blender -c diffstripes ...`, or install bpy."
        )
    check_readable(Path(source), "job", limit=None)
    return blend.read_job(Path(source), object_name)


def _finish(
    job: Job, result: Result, out: OutFolder, blend: BlendFiles | None, part: Part | None = None
) -> None:
    job = as_printed(job)
    out.save(partial(_save_all, job, result, part, blend))
    for warning in result.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    for name, (area, length) in zip(result.regions, result.region_sizes, strict=True):
        print(f"Region {name}: {size_text(area, length)}")
    facts = [f"{len(result.vertices):,} vertices", f"{result.stiff_share:.1%} stiff"]
    if result.dofs:
        facts += ["simulated as a laminate"] * (result.model == "laminate")
        facts.append(f"moves up to {amount(norm(result.displacement).max(initial=0), 'm')}")
    if (factor := result.buckling_factor.min(initial=math.inf)) < math.inf:
        facts.append(f"buckles at {amount(factor, 'times')} the load")
    print(f"{', '.join(facts)}, in {result.seconds:.1f} s.")
    if result.objective:
        steps = f"{result.iterations} step{'s' * (result.iterations != 1)}"
        print(f"After {steps}: {gain_words(result)}".rstrip(": ") + ".")
    print_verdict(job, result)
    if (lower := result.free_gain) is not None and lower >= 0.01:
        print(
            f"This run kept close to its stripes. Other stripes would be about "
            f"{lower:.0%} better: set optimizer.freedom = 1 to get them."
        )
    elif lower is not None:
        print("This run kept close to its stripes. A first free design was no better.")
    if not result.objective and (out.latest / CHECKPOINT_FILE).exists():
        print("The folder also keeps design.toml, from an earlier optimisation of this job.")
    print(f"Saved in {out.latest}")
