"""Pins, loads and goals. A new kind is one class, added to the union at the end of its file."""

from .goals import Goal
from .loads import Load
from .pins import Pin

__all__ = ["Goal", "Load", "Pin"]
