"""Pins, loads, goals and constraints. A new kind is one class, added to the union in its file."""

from .constraints import Constraint
from .goals import Goal
from .loads import Load
from .pins import Pin

__all__ = ["Constraint", "Goal", "Load", "Pin"]
