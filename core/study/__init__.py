"""From a job to a result: `simulate`, `optimize`, `verify` and `export`.

Only here is the job taken apart for the solvers. These words are used throughout:

    part        the job's mesh after it is cleaned and refined
    model       a part with its wall, stripes and load cases, ready to solve
    resolved    simulated with every band, and not as a laminate
    laminate    both materials blended into one sheet
    ends        the equilibria at the full load, one for each load case
    settled     with stresses from a mesh that was refined where they peak
    rival       straight stripes or a plain wall, which a design is compared with
    seat        a face that touches something else, and so stays smooth
"""
