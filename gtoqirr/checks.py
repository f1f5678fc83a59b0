"""The numbers that go into the model and come out of it: their types, and the checks on them."""

import reprlib
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Numbers = NDArray[np.float64]
Mask = NDArray[np.bool_]
Quantity = float | Numbers
# A number for one part, and an array for many. Naming the array would make round(result) an error.
Result = float | Any
WholeResult = int | Any


class Range(NamedTuple):
    """The closed interval that a value may lie in, and the same in words."""

    low: float
    high: float
    words: str

    def holds(self, values: Numbers) -> Mask:
        """Tell which of the values lie in the interval."""
        return (self.low <= values) & (values <= self.high)


_LARGEST = float(np.finfo(float).max)
POSITIVE = Range(5e-324, _LARGEST, "a finite number above 0")
NOT_NEGATIVE = Range(0, _LARGEST, "a finite number, 0 or more")
FRACTION = Range(0, 1, "a fraction from 0 to 1 (0.2 for 20%)")
BELOW_ONE = Range(0, 1 - 2**-53, "a fraction from 0 to below 1 (0.2 for 20%)")


def place(bad: Mask | np.bool_) -> str:
    """Name the first true element of a mask, for an error message."""
    return f" at index {', '.join(map(str, np.argwhere(bad)[0]))}" if np.ndim(bad) else ""


def checked(name: str, value: ArrayLike, allowed: Range) -> Quantity:
    """Return a float or a read-only array, or raise a ValueError that calls the value ``name``."""
    try:
        given = np.asarray(value)
        if np.ma.is_masked(value) or not (
            given.dtype.kind in "iuf" or all(isinstance(x, Real | Decimal) for x in given.flat)
        ):
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be {allowed.words}; got {reprlib.repr(value)}") from None
    # Two reductions cost less than a mask, and NaN fails both comparisons.
    if array.size and not (allowed.low <= array.min() and array.max() <= allowed.high):
        bad = ~allowed.holds(array)
        raise ValueError(f"{name} must be {allowed.words}; got {array[bad][0]:.15g}{place(bad)}")
    array.flags.writeable = False
    return array if array.ndim else float(array)


def common_shape(values: Mapping[str, Quantity | None]) -> tuple[int, ...]:
    """Return the shape that the values broadcast to, or name those that do not match."""
    shapes = {name: getattr(value, "shape", ()) for name, value in values.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listing = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(f"the shapes do not match: {listing}") from None


def finite(name: str, value: Quantity, shape: tuple[int, ...]) -> Quantity:
    """Give a result the shape of its inputs, and refuse one that has overflowed."""
    if not np.isfinite(value).all():
        raise ValueError(f"{name} overflows{place(~np.isfinite(value))}: check the inputs' units")
    if not shape:
        return float(value)
    return value if np.shape(value) == shape else np.broadcast_to(value, shape).copy()
