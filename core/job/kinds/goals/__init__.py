"""The kinds of [[goals]]. A new one is a subclass of `Goal`, in the file of those like it."""

from . import mass, modulus, movement, stiffness
from .base import Figure, Goal

__all__ = ["Figure", "Goal", "mass", "modulus", "movement", "stiffness"]
