"""The shell against values computed elsewhere. `python -m verification` prints the table."""

from . import calculix, closed_forms, inclusions, patches, shells

_GROUPS = (patches, shells, inclusions, closed_forms, calculix)
CHECKS = [check for group in _GROUPS for check in group.CHECKS]
