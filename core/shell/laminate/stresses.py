"""The strain and stress in each material of a laminate: the period's, under the sheet's strain."""

from collections.abc import Sequence

import numpy as np

from ...numerics.arrays import Floats, scatter
from ..solve.equilibrium import Equilibrium
from ..stress.bond import traction
from ..stress.layers import Up, parting, worst_parting
from ..stress.measures import Fields, largest
from .prestretched import Released
from .sheets import DeformedSheets
from .wall import LaminateBody


def laminate_fields(equilibrium: Equilibrium, other_ups: Sequence[Up] = ()) -> Fields:
    body, deformed = equilibrium.body, equilibrium.deformed
    assert isinstance(body, LaminateBody) and isinstance(deformed, DeformedSheets)
    table, (cos, sin) = body.laminate.table, body.w
    mean, first, second = deformed.stressed.measures.reshape(2, 3, -1).swapaxes(0, 1)
    aligned, skew = cos * first + sin * second, cos * second - sin * first
    strains = np.stack([mean + aligned, mean - aligned, 2 * skew], axis=1).reshape(6, -1)

    nearest = np.abs(body.share[:, None] - table.shares).argmin(axis=1), table.blend.argmax(axis=1)
    periods, which = np.unique(np.transpose(nearest), axis=0, return_inverse=True)
    ups = [_in_stripes_frame(body, up) if up else None for up in (body.shell.up, *other_ups)]
    values, weights = np.zeros((len(cos), 4 + len(ups), 2)), np.zeros((len(cos), 2))
    for index, (share, thickness) in enumerate(periods.tolist()):
        faces = np.flatnonzero(which.ravel() == index)
        for material in (0, 1):
            if found := table.period(share, thickness).samples(bool(material)):
                (strain, stress, moduli), own = found, strains[:, faces]
                strain, stress = (np.tensordot(each, own, (0, 0)) for each in (strain, stress))
                bonded = 0 < table.shares[share] < 1
                bond = bonded * traction(stress, np.array(0.0), np.array(1.0), body)
                density = (own * (moduli @ own)).sum(axis=0) / 2
                layers = (_across_layers(stress, up if up is None else up[:, faces]) for up in ups)
                values[faces, :, material] = np.transpose(
                    [*largest(strain, stress), density, bond, *layers]
                )
                weights[faces, material] = body.prisms.areas[faces]
    if isinstance(stressed := deformed.stressed, Released) and stressed.bands:
        present = body.laminate.layers[0] * deformed.prisms.parts > 0
        soft = (stressed.soft_material(body.shell.soft) * present).max(axis=1)
        values[:, :3, 0] = soft[:3].T
        # Only the size of this stress is known, so it counts as pulling the worst way in the sheet.
        values[:, 4:, 0] = np.transpose(
            [soft[3] * (1 if up is None else np.hypot(*up[:2])) for up in ups]
        )
        if body.shell.overlaid:  # as in `material_fields`
            values[:, 3, 0] = soft[3] * (values[:, 3, 0] > 0)
    sums, totals = (
        scatter(body.cut.triangles, np.repeat(each[:, None], 3, axis=1), len(body.rest))
        for each in (values * weights[:, None], weights)
    )
    means = (sums / np.maximum(totals, 1e-300)[:, None])[: len(body.cut.level_set)]
    strain, stress, density, bond, *across = means.transpose(1, 2, 0)
    # A period is solved at small strain, where the nominal stress is the true one.
    return Fields(strain, stress, density, np.array([*stress, bond[0]]), np.array(across))


def _in_stripes_frame(body: LaminateBody, up: Sequence[float]) -> Floats:
    """(3, faces): along the stripes, across them, and along the normal."""
    x, y = body.laminate.frames.axes.swapaxes(0, 1)
    flat = (x @ up + 1j * (y @ up)) * np.exp(-0.5j * np.arctan2(body.w[1], body.w[0]))
    return np.array([flat.real, flat.imag, np.cross(x, y) @ up])


def _across_layers(stress: Floats, up: Floats | None) -> Floats:
    if up is None:
        return worst_parting(stress)
    # A period looks the same after half a turn, and its samples lie on either flank.
    return np.maximum(parting(stress, up), parting(stress, up * [[-1], [-1], [1]]))
