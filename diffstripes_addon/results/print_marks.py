"""The check before printing, kept on a child of the design whose faces are its marks."""

from typing import Any

from bpy.types import Object

from ..fields import job_tables
from .staleness import digest_of

FINDINGS = "diffstripes_check"  # the property of that child which holds the figures


def marks_of(design: Object) -> Object | None:
    return next((child for child in design.children if FINDINGS in child), None)


def state_of(design: Object) -> str:
    """Changes with the stripes, the wall and the size that a check was made for."""
    settings = design.diffstripes
    tables = digest_of([(job_tables.STRIPES, settings), (job_tables.SHELL, settings)])
    stored = settings.phase_digest + settings.bands_digest
    pattern = stored, settings.report.geometry_digest, len(settings.constraints)
    return repr((tables, pattern, settings.soft.density, settings.stiff.density, design.scale[:]))


def current_findings(design: Object) -> Any:
    marks = marks_of(design)
    return marks[FINDINGS] if marks and marks[FINDINGS]["state"] == state_of(design) else None
