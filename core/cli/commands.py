"""What each command does, once its arguments are read."""

import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

import numpy as np

from .. import api
from ..arrays import norm
from ..errors import InputError, SolveError
from ..job.checkpoint import continued, load_checkpoint, resumed_job, save_checkpoint
from ..job.files import check_readable, replacing
from ..job.job import Job
from ..job.part import Part, prepare_part
from ..job.result import Result
from ..job.schema import suggest
from .export import run as run_export
from .picture import save_picture
from .progress import gain, progress
from .sweep import run as run_sweep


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
    _finish(job, api.stripes(job), args.out, blend)


def simulate(args: Namespace, blend: BlendFiles | None) -> None:
    job = _begin(args, blend)
    with _keeping_last_state(job, args.out, blend):
        _finish(job, api.simulate(job), args.out, blend)


def verify(args: Namespace, blend: BlendFiles | None) -> None:
    job = _begin(args, blend)
    # The finer mesh is not the design's, so it makes no result.blend.
    with _keeping_last_state(job, args.out, None):
        result = api.verify(job)
    _finish(job, result, args.out, None)
    print(
        f"On the finer mesh the displacement moved by {result.displacement_change.max():.2%} "
        f"and the energy by {result.energy_change.max():.2%}."
    )


def optimize(args: Namespace, blend: BlendFiles | None) -> None:
    job = _begin(args, blend)
    part = prepare_part(job)
    best = saved = load_checkpoint(job, part, args.out) if args.resume else None
    if args.resume and not saved:
        print(f"Nothing to resume in {args.out}: starting afresh.", file=sys.stderr)
    done = saved.iterations if saved else 0
    steps = max(job.optimizer.iterations - done, 0) if args.iterations is None else args.iterations
    start = resumed_job(job, saved, part) if saved else job
    try:
        with _keeping_last_state(job, args.out, blend), progress(done, done + steps) as show:
            for result in api.optimize_steps(start, steps):
                best = continued(saved, result) if saved else result
                save_checkpoint(job, part, best, args.out)
                api.save_result(job, best, args.out, part)
                show(best)
    finally:  # also after Ctrl-C or a failed step
        if best:
            _finish(job, best, args.out, blend, part)


def export(args: Namespace, blend: BlendFiles | None) -> None:
    run_export(_begin(args, blend), args)


def sweep(args: Namespace, blend: BlendFiles | None) -> None:
    run_sweep(_begin(args, blend), args)


@contextmanager
def _keeping_last_state(job: Job, folder: Path, blend: BlendFiles | None) -> Iterator[None]:
    try:
        yield
    except SolveError as error:
        if error.result is not None:
            api.save_result(job, error.result, folder)
            save_picture(job, error.result, folder / "report.png")
            _save_blend(job, error.result, folder, blend)
            print(f"The last state reached is saved in {folder}", file=sys.stderr)
        raise


def _save_blend(job: Job, result: Result, folder: Path, blend: BlendFiles | None) -> None:
    if blend is not None:
        try:
            with replacing(folder / "result.blend") as partial:
                blend.write_result(job, result, partial)
        except InputError as error:
            print(f"warning: result.blend was not written. {error}", file=sys.stderr)


def _begin(args: Namespace, blend: BlendFiles | None) -> Job:
    """Read the job, and make sure before any work that its results can be written."""
    job = _read_job(args.job, args.object, blend)
    try:
        args.out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=args.out).close()
    except OSError as error:
        raise InputError(
            f"--out: cannot write into {args.out} ({error.strerror}). Choose another folder."
        ) from None
    if (args.out / "result.blend").resolve() == Path(args.job).resolve():
        raise InputError(f"--out: the result would replace {args.job}. Choose another folder.")
    return job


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
    job: Job, result: Result, folder: Path, blend: BlendFiles | None, part: Part | None = None
) -> None:
    api.save_result(job, result, folder, part)
    save_picture(job, result, folder / "report.png")
    for warning in result.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    _save_blend(job, result, folder, blend)
    facts = [f"{len(result.vertices):,} vertices", f"{result.stiff_share:.1%} stiff"]
    if result.dofs:
        largest = 1000 * norm(result.displacement).max(initial=0)
        facts += [f"{result.dofs:,} unknowns", f"moves up to {largest:.4g} mm"]
    if np.isfinite(result.buckling_factor).any():
        facts.append(f"buckles at {result.buckling_factor.min():.3g} times the load")
    if result.objective:
        facts.append(f"{gain(result)} after {result.iterations} steps")
    print(f"{', '.join(facts)}, in {result.seconds:.1f} s.\nSaved in {folder}")
