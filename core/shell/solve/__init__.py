"""Finding equilibria: assembly, Newton's method, load steps and buckling.

These words are used throughout:

    node        six values: a point of the mid-surface, and its director
    director    the vector from the mid-surface to the wall's front face
    prism       one element: a triangle, or a cut piece of one, with its thickness
    cut         how the edges of the bands divide the triangles
    fraction    the share of the full load that is applied
    tangent     the stiffness matrix at one state; it is definite where that state is stable
    twin        a second system of the same body, with its own factorisation
    splint      a spring that keeps a thin, soft prism from turning inside out
"""
