"""How buckling factors change with the design.

For a mode with vᵀ K v = 1, μ = 1/λ = −vᵀ G v, and dμ = −d(vᵀ G v) − μ d(vᵀ K v). G depends on the
design through the linear response too, which takes one adjoint solve for all modes together.
"""

import numpy as np

from ...numerics.arrays import Floats, dot
from ..element.kinematics import centred, gram
from ..loads.foundation import Foundation
from .buckling import LinearResponse, Modes

# At this strain the material is linear to eight digits, and its energy still has eight digits.
_SMALL_STRAIN = 3e-9


def reciprocal_gradient(modes: Modes, weights: Floats) -> Floats:
    """The gradient of Σ weights / λ. No support may turn."""
    linear = modes.linear
    system, tangent = linear.system, linear.tangent
    body, prisms, rest = system.body, tangent.prisms, np.zeros_like(linear.displacement)
    shapes = [centred(body.gather(shape)) for shape in modes.shapes]
    squares = np.sum([w * gram(v, v) for w, v in zip(weights, shapes, strict=True)], axis=0)
    stresses = dot(prisms.moduli, tangent.deformed.strain_of(squares)[:, None])
    pull = body.scatter(tangent.deformed.geometric(stresses) @ tangent.deformed.nodes)
    adjoint = (tangent.jacobian @ tangent.adjoint(tangent.factor(), pull)).reshape(-1, 6)

    result = -_work_gradient(linear, linear.displacement, -adjoint, squares, loaded=True)
    for weight, factor, shape in zip(weights, modes.factors, modes.shapes, strict=True):
        result -= weight / factor * _work_gradient(linear, shape, shape, 0 * squares)
    for given, load in zip(system.case.loads, system.loads, strict=True):
        bears = isinstance(given, Foundation)
        result -= load.design_gradient(body, linear.displacement if bears else rest, adjoint)
        for weight, factor, shape in zip(weights, modes.factors, modes.shapes, strict=True):
            # A load is at most quadratic in the displacement, so this difference is exact.
            size = body.shell.mean_thickness / np.abs(shape).max()
            ahead, behind = (load.design_gradient(body, s * shape, shape) for s in (size, -size))
            result += weight * (1 / factor if bears else 1) * (ahead - behind) / (2 * size)
    return result


def _work_gradient(
    linear: LinearResponse, first: Floats, second: Floats, extra: Floats, loaded: bool = False
) -> Floats:
    """∂/∂design of the linear stresses of `first` times the strains of `second` and `extra`.

    If it is `loaded`, `first` is the linear response, whose stresses include any prestretch's.
    """
    body, prisms, undeformed = linear.system.body, linear.tangent.prisms, linear.tangent.deformed
    size, step = _SMALL_STRAIN / (linear.strain if loaded else linear.mean_strain(first)), 1e-40
    displacement = centred(body.gather(size * first + 1j * step * second))
    strain = undeformed.strain_change(displacement) + undeformed.strain_of(1j * step * extra)
    released = linear.system.prisms(size * loaded)
    deformed = released.deform(displacement, prisms.enhanced_change(strain), 1j * step * extra)
    return body.energy_gradient(deformed, np.imag) / (size * step)
