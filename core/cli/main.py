"""The `diffstripes` command: its arguments and its exit status."""

import io
import signal
import sys
import threading
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError, SolveError
from ..files import FileInUse
from ..version import VERSION
from . import check, commands, export, fit, sweep
from .progress import signs_of_life

DONE, FAILED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None, blend: commands.BlendFiles | None = None) -> int:
    """Run a command. `blend` reads and writes .blend files, where Blender is present."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a code page may lack a path's letters
    try:
        args = _parser().parse_args(argv)
    except SystemExit as stop:  # help, the version, or a mistake that argparse has reported
        return BAD_INPUT if stop.code else DONE
    try:
        with _ctrl_c_raises(), signs_of_life():
            args.run(args, blend)
    except InputError as error:
        return _stop(BAD_INPUT, f"error: {error}")
    except SolveError as error:
        return _stop(FAILED, f"error: {error}")
    except MemoryError:
        return _stop(FAILED, "error: out of memory. Use a coarser mesh or a wider stripes.spacing.")
    except FileInUse as error:
        return _stop(FAILED, f"error: {error}{_to_go_on(args)}")
    except OSError as error:
        remedy = f"Check the folder's permissions and free space.{_to_go_on(args)}"
        return _stop(FAILED, f"error: {error}. {remedy}")
    except KeyboardInterrupt:
        return _stop(INTERRUPTED, f"Interrupted.{_to_go_on(args)}")
    return DONE


def _to_go_on(args: Namespace) -> str:
    if args.run is commands.optimize:
        saved = getattr(args, "resumable", False)
        return " Add --resume to continue." if saved else " No design was saved yet."
    return " Repeat the command to continue." * (args.run is commands.sweep)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="diffstripes",
        description="Design thin parts that are light, or that bend as you want.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"diffstripes {VERSION}")
    choices = parser.add_subparsers(metavar="COMMAND", required=True)

    def add(name: str, summary: str) -> ArgumentParser:
        command = choices.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(run=getattr(commands, name))
        return command

    def add_with_job(name: str, summary: str) -> ArgumentParser:
        command = add(name, summary)
        command.add_argument("job", metavar="JOB", help="a job file, a preset or a .blend file")
        command.add_argument(
            "--out",
            metavar="DIR",
            type=Path,
            required=True,
            help="the folder for the results; another job's design in it moves to earlier-N",
        )
        command.add_argument(
            "--object", metavar="NAME", help="the design, where a .blend file holds several"
        )
        return command

    presets = add("presets", "list the built-in jobs, or print one to start from")
    presets.add_argument("name", metavar="NAME", nargs="?", help="the preset to print")
    add_with_job("stripes", "lay out the stripes")
    add_with_job("simulate", "find how the part moves under its loads, and whether it holds")
    add_with_job(
        "verify",
        "simulate again, in finer detail, and report the difference",
    )
    optimize = add_with_job("optimize", "turn the stripes to meet the goals")
    optimize.add_argument(
        "--iterations",
        metavar="N",
        type=_count,
        help="the most steps to take in this run; default: optimizer.iterations",
    )
    optimize.add_argument("--resume", action="store_true", help="continue the run saved in DIR")
    check.add_flags(add_with_job("check", "check the print, and propose how to lay it on the bed"))
    export.add_flags(add_with_job("export", "write the design for a printer or a cutter"))
    sweep.add_flags(add_with_job("sweep", "optimise many variants of a job, and rank them"), _count)
    fit.add_flags(add("fit", "turn a tensile test, a strip's sag or a hardness into a material"))
    add("strip", "write the test strip, whose sag tells a material's modulus").add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path(),
        help="the folder for test-strip.stl; default: here",
    )
    return parser


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f'expected a whole number, 0 or more, but found "{text}"')
    return int(text)


@contextmanager
def _ctrl_c_raises() -> Iterator[None]:
    """Blender has a handler of its own, under which Python would not notice Ctrl-C."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL if previous is None else previous)


def _stop(status: int, message: str) -> int:
    print(message, file=sys.stderr)
    return status
