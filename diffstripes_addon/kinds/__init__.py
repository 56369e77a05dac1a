"""The kinds of pins, loads, goals and constraints. A new kind is one class in its list's file.

Properties, menus, panels, marks and the conversion to and from a job all come from these classes.
"""

from .constraints import CONSTRAINTS
from .goals import GOALS
from .loads import LOADS
from .pins import PINS

ITEM_LISTS = (PINS, LOADS, GOALS, CONSTRAINTS)
for _group in ITEM_LISTS:
    _group.check_complete()
__all__ = ["CONSTRAINTS", "GOALS", "ITEM_LISTS", "LOADS", "PINS"]
