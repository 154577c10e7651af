"""Checks on what a student types. Each returns the value as plain floats, or says what is wrong."""

import math
import reprlib
from collections.abc import Callable
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]

MAX_SIZE = 10**7


def number(name: str, value: object) -> float:
    """Accept any finite number, or an array of just one, which is what `fsolve` passes."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, float | Real):
        raise TypeError(f"{name} must be a number, not {reprlib.repr(value)}.")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value}.")
    return float(value)


def _check(allowed: str, holds: Callable[[float], bool]) -> Callable[[str, object], float]:
    """Return a check that accepts the numbers for which `holds` is true."""

    def check(name: str, value: object) -> float:
        if holds(x := number(name, value)):
            return x
        hint = f" If you mean {x:g} percent, write {x / 100:g}." if 1 < x < 100 else ""
        raise ValueError(f"{name} must be {allowed}, not {value}.{hint}")

    return check


non_negative = _check("0 or more", lambda x: x >= 0)
positive = _check("above 0", lambda x: x > 0)
rate = _check("between 0 and 1", lambda x: 0 <= x <= 1)
fraction = _check("strictly between 0 and 1", lambda x: 0 < x < 1)


def count(name: str, value: object, limit: int = MAX_SIZE) -> int:
    """Accept a whole number from 1 to `limit`."""
    result = number(name, value)
    if not (result.is_integer() and 1 <= result <= limit):
        raise ValueError(f"{name} must be a whole number from 1 to {limit:,}, not {value}.")
    return int(result)


def amounts(name: str, values: ArrayLike, limit: int = MAX_SIZE) -> FloatArray:
    """Accept a flat, non-empty list of finite numbers, none negative, and copy it."""
    wanted = f"{name} must be a flat list of numbers, not {reprlib.repr(values)}."
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(wanted) from None
    if array.dtype.kind == "O" and array.ndim == 1:
        array = np.array([number(f"{name}[{i}]", value) for i, value in enumerate(array)])
    if array.dtype.kind not in "iuf" or array.ndim == 0:
        raise TypeError(wanted)
    if array.ndim > 1:
        raise ValueError(wanted)
    if not 1 <= array.size <= limit:
        raise ValueError(f"{name} must hold from 1 to {limit:,} numbers, not {array.size:,}.")
    array = array.astype(np.float64)
    for i in np.flatnonzero(~np.isfinite(array) | (array < 0))[:1]:
        raise ValueError(f"{name} must be finite and 0 or more, but {name}[{i}] is {array[i]}.")
    return array


def shares(name: str, values: ArrayLike) -> FloatArray:
    """Accept amounts that sum to 1, give or take single-precision rounding."""
    array = amounts(name, values)
    if abs((total := array.sum()) - 1) > 1e-6:
        raise ValueError(f"{name} must sum to 1, not {total:.8g}. Divide by the sum to rescale.")
    return array / float(total)


def check_fields(model: object, **checks: Callable[[str, object], object]) -> None:
    """Replace the named fields of a frozen model by their checked values."""
    for name, check in checks.items():
        object.__setattr__(model, name, check(name, getattr(model, name)))
