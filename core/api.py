"""The public Python API: `from diffstripes.core import api`. See docs/python-api.md."""

from typing import TYPE_CHECKING, Any

from .errors import InputError, SolveError
from .job.job import Job
from .job.job_file import load_job, presets, save_job
from .job.materials import Material, materials
from .job.outputs import design_job, save_result
from .job.result import Result
from .sweep.ranking import Variant
from .sweep.run import sweep

if TYPE_CHECKING:
    from .job.export import Export, export
    from .job.run import optimize, optimize_steps, simulate, stripes, verify

__all__ = [
    "Export",
    "InputError",
    "Job",
    "Material",
    "Result",
    "SolveError",
    "Variant",
    "design_job",
    "export",
    "load_job",
    "materials",
    "optimize",
    "optimize_steps",
    "presets",
    "save_job",
    "save_result",
    "simulate",
    "stripes",
    "sweep",
    "verify",
]


def __getattr__(name: str) -> Any:
    """Import the solvers on first use, so that describing a job does not load scipy."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name in ("Export", "export"):
        from .job import export as module

        return getattr(module, name)
    from .job import run

    return getattr(run, name)
