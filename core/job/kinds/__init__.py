"""The items of a job's lists. A new kind is one class, added to the union at the end of its file."""

from .constraints import Constraint
from .goals import Goal
from .loads import Load
from .pins import Pin

__all__ = ["Constraint", "Goal", "Load", "Pin"]
