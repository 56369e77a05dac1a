"""Live simulation and live design: the active design follows each edit.

They are no operators, so they lock nothing, add no undo step, and give way to all other work.
"""

from .watch import after_change, doing, error, stop, tick

__all__ = ["after_change", "doing", "error", "stop", "tick"]
