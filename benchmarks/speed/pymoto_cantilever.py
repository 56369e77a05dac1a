"""The cantilever by pyMOTO's density method. It runs in a Python of its own, which has pyMOTO.

It prints the energy in joules of the design made black and white, as it would be printed.
"""

import sys

import numpy as np
import pymoto as pym

young, poisson, cells = float(sys.argv[1]), float(sys.argv[2]), 80
domain = pym.VoxelDomain(2 * cells, cells)
root = domain.get_nodenumber(0, np.arange(cells + 1))
tip = domain.get_nodenumber(2 * cells, np.arange(3 * cells // 8, 5 * cells // 8 + 1))
force = np.zeros(2 * domain.nnodes)
force[2 * tip + 1] = np.r_[0.5, np.ones(len(tip) - 2), 0.5] / (1 - len(tip))


def compliance(densities):
    moduli = pym.MathExpression("1e-9 + (1 - 1e-9) * inp0^3")(densities)
    held = np.concatenate([2 * root, 2 * root + 1])
    assemble = pym.AssembleStiffness(domain, bc=held, poisson_ratio=poisson, plane="stress")
    return pym.EinSum("i,i->")(pym.LinSolve()(assemble(moduli), force), force)


design = pym.Signal("x", np.full(domain.nel, 0.5))
with pym.Network() as network:
    filtered = pym.DensityFilter(domain, radius=2.0)(design)  # 1 mm, our narrowest strut
    objective = compliance(filtered)
pym.minimize_oc(design, objective, network, verbosity=0)
solid = pym.Signal("solid", 1.0 * (filtered.state > np.median(filtered.state)))
print(compliance(solid).state / (2 * young * 1e-3))
