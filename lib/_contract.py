"""Contracts, and how to find one with no grid by unrolling its conditions from a late week."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.optimize import brentq

from lib._inputs import FloatArray
from lib._record import Record

if TYPE_CHECKING:
    from lib._insurance import Insurance

_FADED = math.log(1e-13)  # the weight left on the late week's guess, in the last week reported
_MAX_HORIZON = 20_000


class Week(NamedTuple):
    """One row of a contract."""

    consumption: float
    effort: float
    hazard: float
    wage_tax: float
    promise: float
    cost: float


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Contract(Record):
    """Arrays over the weeks of a spell. `promise` and `cost` count from that week on."""

    consumption: FloatArray
    effort: FloatArray
    hazard: FloatArray
    wage_tax: FloatArray
    promise: FloatArray
    cost: FloatArray


def collect(weeks: list[Week]) -> Contract:
    """Turn rows, first week first, into a contract."""
    columns = map(np.array, zip(*weeks, strict=True))
    return Contract(**dict(zip(Week._fields, columns, strict=True)))


def unroll(
    model: "Insurance",
    backward: Callable[[float, int], list[Week]],
    guess: float,
    promise: float,
    weeks: int,
) -> Contract:
    """Return the first `weeks` of the optimal contract that is worth `promise`.

    `backward(x, horizon)` lists weeks `horizon` down to 0, more generous the higher x is. It
    stops early once the promise passes the ceiling. Its guess at the late week is wrong, but the
    error shrinks by β(1-p) with each step back, and the horizon grows until none is left.
    """
    margin = 1.5 * _FADED / math.log(model.discount * (1 - model.autarky_hazard)) + 10
    while (horizon := weeks + math.ceil(margin)) <= _MAX_HORIZON:
        guess, path = _shoot(backward, guess, promise, horizon)
        if len(path) <= horizon or abs(path[0].promise - promise) > 1e-11 * model.employed_value:
            break
        faded = sum(math.log(model.discount * (1 - week.hazard)) for week in path[weeks:-1])
        if faded < _FADED:
            return collect(path[:weeks])
        margin *= 1.2 * _FADED / faded
    raise ValueError(
        f"Cannot compute weeks={weeks} of this contract accurately for promise={promise:g} and "
        f"{model}. Try fewer weeks, a lower discount, a higher autarky_hazard, or a "
        "risk_aversion between 0.1 and 0.9."
    )


def _shoot(
    backward: Callable[[float, int], list[Week]], guess: float, promise: float, horizon: int
) -> tuple[float, list[Week]]:
    """Find the late week that leads back to `promise` in week 0."""

    @cache
    def excess(x: float) -> float:
        path = backward(x, horizon)
        weeks_early = horizon + 1 - len(path)
        return (path[-1].promise - promise) * (1 + weeks_early)

    step = -1.0 if excess(guess) > 0 else 1.0
    while excess(guess) * excess(guess + step) > 0 and abs(step) < 1e9:
        guess, step = guess + step, 2 * step
    if excess(guess) * excess(guess + step) <= 0:
        guess = brentq(excess, guess, guess + step, xtol=1e-15, maxiter=200)
    return guess, backward(guess, horizon)[::-1]
