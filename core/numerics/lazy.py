"""A cached property that threads can compute at once."""

import functools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11's own has one lock for all instances, so that solves would take turns."""

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            value = self.func(instance)
            if getattr(type(instance), self.attrname) is not self:  # asked through super()
                return value
            return instance.__dict__.setdefault(self.attrname, value)


__all__ = ["cached_property"]
