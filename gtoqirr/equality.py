"""Equality for objects that hold arrays, on which a dataclass's own ``==`` raises an error."""

from dataclasses import fields, is_dataclass

import numpy as np


def equal(a: object, b: object) -> bool:
    """Compare two values. Arrays need the same shape and elements, and NaN equals NaN in them."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(np.asarray(a), np.asarray(b), equal_nan=True)
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(equal(a[key], b[key]) for key in a)
    return a == b


def equal_fields(a: object, b: object, /) -> bool:
    """Serve as a dataclass's ``__eq__``. A subclass that is a dataclass must name it again."""
    if not is_dataclass(a) or type(a) is not type(b):
        return NotImplemented  # type: ignore[no-any-return]
    return all(equal(getattr(a, field.name), getattr(b, field.name)) for field in fields(a))
