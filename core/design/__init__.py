"""The optimiser. `stages` runs the four stages `sheet`, `lay`, `trim` and `polish`.

These words are used throughout:

    sheet       directions and widths at each vertex, before there are single bands
    net         two families of stripes that cross
    level set   a number at each vertex, which is positive where the material is stiff
    fork        a place where one stripe splits into two
    budget      the share of the area that may be stiff
    cleaning    widening or removing bands that are too narrow to print
    printing    the design as drawn, or with its bands misprinted narrower or wider
    site        a vertex; but vertices that a periodic seam joins are one site
    draft       a pattern that is shown, but has not been simulated
    miss        the signed amount by which a target is missed
    effort      the cost of a solve, counted in matrix factorisations
"""
