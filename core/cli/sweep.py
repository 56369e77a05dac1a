"""`diffstripes sweep`: its flags, and what it says as the runs end."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from .. import api
from ..errors import InputError, SolveError
from ..job.job import Job
from ..sweep.plan import FIELD
from ..sweep.ranking import Variant
from ..sweep.summary import save_contact_sheet, save_ranking, setting_lines
from .out_folder import OutFolder
from .sweep_values import read_values


def add_flags(command: ArgumentParser, count: Callable[[str], int]) -> None:
    add = command.add_argument
    add(
        "--fields",
        metavar="LIST",
        help="starting layouts: values of stripes.along, or given for the job's own, "
        "such as given,x,concentric,[1,1,0]",
    )
    add(
        "--vary",
        metavar="KEY=VALUES",
        action="append",
        default=[],
        help="a setting and a list or range, such as stripes.spacing=8mm:16mm:5; may be repeated, "
        "and every combination is run",
    )
    add(
        "--iterations",
        metavar="N",
        type=count,
        help="the most steps to take in each run; default: optimizer.iterations",
    )
    add(
        "--processes",
        metavar="N",
        type=count,
        help="runs at a time, each with the memory of one optimize; default: one a core",
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, instead of this computer")


def run(job: Job, args: Namespace) -> None:
    options = {name: getattr(args, name) for name in ("iterations", "processes", "scheduler")}
    variants: list[Variant] = []
    out = OutFolder(args.out)

    def save_table(folder: Path) -> None:
        save_ranking(list(job.goal_terms), variants, args.out, folder / "sweep.csv")

    def save_all(folder: Path) -> None:
        save_contact_sheet(done, folder / "sweep.png")
        save_table(folder)

    try:
        with closing(api.sweep(job, args.out, _read_vary(args), **options)) as rankings:
            for ranking in rankings:
                earlier, variants = variants, ranking
                out.save(save_table)
                _announce(earlier, variants)
    finally:  # also after Ctrl-C
        done = [each for each in variants if each.status == "done"]
        if variants:
            out.save(save_all)
    if not done:
        raise SolveError(f"No run finished. The first said: {variants[0].error}")
    print(
        f"{len(done)} of {len(variants)} runs finished. The best is {_title(done[0])}, "
        f"with a score of {done[0].score:.4g}: {done[0].folder / 'design.toml'}\n"
        f"Saved in {out.latest}"
    )


def _read_vary(args: Namespace) -> dict[str, list[Any]]:
    vary: dict[str, list[Any]] = {}
    for flag in [f"{FIELD}={args.fields}"] * (args.fields is not None) + args.vary:
        key, equals, text = (part.strip() for part in flag.partition("="))
        if not equals:
            raise InputError(f'--vary: expected KEY=VALUES, but found "{flag}".')
        vary.setdefault(key, []).extend(read_values(key, text))
    return vary


def _title(variant: Variant) -> str:
    return f"run {variant.number} ({', '.join(setting_lines(variant))})"


def _announce(earlier: list[Variant], now: list[Variant]) -> None:
    count = f"{sum(each.status != 'pending' for each in now)}/{len(now)}"
    if not earlier:
        fresh = all(each.status == "pending" for each in now)
        opening = f"{len(now)} runs to do." if fresh else f"{count} runs are finished already."
        print(opening, file=sys.stderr)
    pending = {each.number for each in earlier if each.status == "pending"}
    for each in now:
        if each.number in pending and each.status != "pending":
            news = f"failed. {each.error}" if each.error else f"took {each.seconds:.1f} s."
            print(f"{count}: {_title(each)} {news}", file=sys.stderr)
