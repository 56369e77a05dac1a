"""Strain, stress and energy density, for each material by itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...numerics.arrays import Floats, scatter
from ...numerics.at_once import at_once
from ..element.material import product
from ..element.prisms import Deformed
from ..solve.buckling import LinearResponse
from ..solve.equilibrium import Equilibrium
from ..solve.system import System
from ..wall.body import Body
from .bond import bond_stress
from .layers import Up, layer_stress
from .levels import eigenvalues, strain_and_stresses
from .notches import at_sites
from .recovery import Recovery


@dataclass(frozen=True, eq=False)
class Fields:
    """Each is (2, n): soft then stiff, at the vertices, and 0 where a material is absent."""

    strain: Floats  # the largest principal stretch less 1, in size, on the worse face or between
    stress: Floats  # von Mises of the Cauchy stress on the worse face or between, in Pa
    energy_density: Floats  # J/m³, the mean through the thickness
    # (3, n): von Mises of the nominal stress, which a strength limits; and the bond's traction.
    nominal: Floats
    # (directions, 2, n): the nominal stress across the layers. The first is for the shell's `up`.
    layers: Floats


# A design's safety and its result both ask for them.
_FOUND: WeakKeyDictionary[Equilibrium, Fields] = WeakKeyDictionary()
_AHEAD: WeakKeyDictionary[Body, Recovery] = WeakKeyDictionary()


def prepare_fields(body: Body) -> None:
    """Do the half of the work that needs no equilibrium, while that is being solved."""
    _AHEAD[body] = Recovery(body)


def fields_of(equilibria: Sequence[Equilibrium]) -> list[Fields]:
    """Load cases on one body share its fits."""
    new = [each for each in equilibria if each not in _FOUND]
    bodies = dict.fromkeys(each.body for each in new)
    fits = {body: _AHEAD.pop(body) if body in _AHEAD else Recovery(body) for body in bodies}
    found = at_once(lambda each: recovered_fields(each, (), fits[each.body]), new)
    _FOUND.update(zip(new, found, strict=True))
    return [_FOUND[each] for each in equilibria]


def material_fields(equilibrium: Equilibrium) -> Fields:
    return fields_of([equilibrium])[0]


def recovered_fields(
    equilibrium: Equilibrium, other_ups: Sequence[Up] = (), recovery: Recovery | None = None
) -> Fields:
    body, deformed = equilibrium.body, equilibrium.deformed
    assert isinstance(deformed, Deformed)
    recovery = recovery or Recovery(body)
    strain, *stresses = strain_and_stresses(deformed)
    strain = recovery.fits.tensors(strain)
    stress, nominal = (at_sites(each, body, recovery) for each in stresses)
    density = recovery.fits.scalars(deformed.energies / deformed.prisms.volumes.sum(axis=0))
    limited = [*recovery.at_vertices(von_mises(nominal)), bond_stress(body, recovery, nominal)]
    layers = [layer_stress(body, recovery, nominal, up) for up in (body.shell.up, *other_ups)]
    if deformed.prisms.at_ease and body.shell.overlaid:
        # What the sheet keeps of its stretch under a stripe also enters that by its edge.
        limited[2] = np.maximum(limited[2], limited[0] * (limited[2] > 0))
    strain, stress, density = map(recovery.at_vertices, (*largest(strain, stress), density))
    return Fields(strain, stress, density, np.array(limited), np.array(layers))


def largest(strain: Floats, stress: Floats) -> tuple[Floats, Floats]:
    """The principal strain and the von Mises stress, over the third axis of C − I and of σ."""
    stretches = np.sqrt(np.maximum(1 + eigenvalues(strain), 0))
    return np.abs(stretches - 1).max(axis=(0, 1)), von_mises(stress)


def von_mises(stress: Floats) -> Floats:
    """The largest over the third axis."""
    deviator = stress - np.multiply.outer(np.eye(3), np.trace(stress) / 3)
    return np.sqrt(1.5 * (deviator**2).sum(axis=(0, 1))).max(axis=0)


def squared_stress(system: System) -> Floats:
    """(n, 3, 3): σ σ at small strain, the mean through the thickness. Its main axis is σ's."""
    linear, body = LinearResponse(system), system.body
    fraction = 1e-7 / linear.strain
    small = body.gather(linear.displacement) * fraction
    deformed = system.prisms(fraction).deform(small, linear.tangent.prisms.predict(small)[1])
    assert isinstance(deformed, Deformed)
    prisms, stress = deformed.prisms, deformed.response.stress
    squared = product(product(stress, prisms.metric), stress).mean(axis=2)[:2, :2]
    edges, corners = prisms.edges, body.cut.mesh.triangles[body.cut.parent[body.layout[0]]]
    tensors = np.einsum("abp,pai,pbj->pij", squared, edges, edges)
    weights, count = (
        np.repeat(prisms.volumes.sum(axis=0)[:, None], 3, axis=1),
        len(body.cut.level_set),
    )
    summed = scatter(corners, weights[:, :, None, None] * tensors[:, None], count)
    return summed / scatter(corners, weights, count)[:, None, None]
