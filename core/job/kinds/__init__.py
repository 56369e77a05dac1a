"""The kinds of pins, loads, goals, constraints and constructions. Each kind is one class.

A kind states its own keys, traits and words, so that other files need not know it by name. It
imports its solver only when it is built, so that reading a job stays quick.
"""

from .constraints import Constraint
from .goals import Goal
from .loads import Load
from .pins import Pin

__all__ = ["Constraint", "Goal", "Load", "Pin"]
