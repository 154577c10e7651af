"""The answers to chapter 02's exercises."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lib._answers import Answer
from lib._inputs import FloatArray
from lib._lake import Lake
from lib._utility import inverse_utility, utility

DISCOUNT, RISK_AVERSION = 0.95, 0.5
PAYOFFS = (3.0, 5.0)
UNTENDED = ((0.8, 0.2), (0.5, 0.5))
TENDED = ((0.4, 0.6), (0.5, 0.5))
PERSISTENCE, SHOCK = 0.9, 0.1


def _values(rewards: ArrayLike, transitions: ArrayLike, discount: float = DISCOUNT) -> FloatArray:
    chain = np.asarray(transitions, dtype=np.float64)
    values = np.linalg.solve(np.eye(len(chain)) - discount * chain, np.asarray(rewards, float))
    return np.asarray(values, dtype=np.float64)


def sure_amount() -> Answer:
    outcomes = np.array([2.0, 8.0])

    def equivalent(risk_aversion: float) -> float:
        return inverse_utility(float(utility(outcomes, risk_aversion).mean()), risk_aversion)

    return Answer(
        value=equivalent(2),
        hint="Average the two utilities, then find the consumption with that utility.",
        mistakes={
            "That is the average consumption. Average the utilities instead.": equivalent(0),
            "This person has σ = 2, not the chapter's 0.5.": equivalent(RISK_AVERSION),
            "That is the expected utility. Turn it back into consumption.": float(
                utility(outcomes, 2).mean()
            ),
        },
    )


def lifetime_value() -> Answer:
    reward, discount = float(utility(4, 2)), 0.98
    return Answer(
        value=reward / (1 - discount),
        hint="Solve equation (2.3) for V.",
        mistakes={
            "Today counts too, and is not discounted.": discount * reward / (1 - discount),
            "Add up utility, not consumption.": 4 / (1 - discount),
            "Keep the -1 in the numerator of (2.2).": (reward - 1) / (1 - discount),
            "This person has β = 0.98, not the chapter's 0.95.": reward / (1 - DISCOUNT),
        },
    )


def largest_error() -> Answer:
    step, discount = 0.01, 0.98
    return Answer(
        value=discount * step / (1 - discount),
        hint="Use the bound (2.11).",
        mistakes={
            "That bounds the error before the update, which shrinks it.": step / (1 - discount),
            "That bounds the next step only. Add up all the steps to come.": discount * step,
        },
    )


def updates_needed() -> Answer:
    step, discount, tolerance = 2, 0.98, 0.001

    def updates(first_error: float) -> float:
        return math.log(tolerance / first_error) / math.log(discount)

    needed = math.ceil(updates(step / (1 - discount)))
    return Answer(
        value=needed,
        hint="Bound the first guess's error with (2.10), put that into (2.9), and round up.",
        mistakes={
            "The first step is not the first error. Use (2.10).": math.ceil(updates(step)),
            "One short: round up, and count the first update.": needed - 1,
        },
        tolerance=1e-9,  # a count is exact
    )


def _worker(risk_aversion: float = 2, discount: float = 0.996, flip: bool = False) -> FloatArray:
    chain = Lake(entry=0, exit=0).rate_matrix.T
    return _values(utility(PAYOFFS, risk_aversion), chain.T if flip else chain, discount)


def value_of_a_job() -> Answer:
    def gap(values: FloatArray) -> float:
        return float(values[1] - values[0])

    return Answer(
        value=gap(_worker()),
        hint="This is the orchard with another P. Its first row is the unemployed worker's.",
        mistakes={
            "Each row of P must sum to 1. Yours is transposed.": gap(_worker(flip=True)),
            "Subtract the other way: employed minus unemployed.": -gap(_worker()),
            "That is one month's gain. A job lasts longer.": gap(_worker(discount=0)),
            "This worker has σ = 2, not the chapter's 0.5.": gap(_worker(RISK_AVERSION)),
            "This worker has β = 0.996, not the chapter's 0.95.": gap(_worker(discount=DISCOUNT)),
        },
    )


def percent_lost() -> Answer:
    values = _worker()
    unemployed, employed = (inverse_utility((1 - 0.996) * value, 2) for value in values)
    return Answer(
        value=100 * (1 - unemployed / employed),
        hint="In each state solve u(c) = (1 - β)V for c. Compare with the employed worker's c.",
        mistakes={
            "That is the fall in value. Turn each value into consumption first.": float(
                100 * (1 - values[0] / values[1])
            ),
            "Divide by the employed worker's figure.": 100 * (employed / unemployed - 1),
        },
    )


def _orchard() -> FloatArray:
    return _values(utility(PAYOFFS, RISK_AVERSION), UNTENDED)


def _gain_from_tending_once() -> float:
    """The discounted gain from the better chances, with the old prices from tomorrow on."""
    return float(DISCOUNT * np.subtract(TENDED[0], UNTENDED[0]) @ _orchard())


def value_added() -> Answer:
    (low, high), cost = PAYOFFS, 0.5
    rewards, untended = utility(PAYOFFS, RISK_AVERSION), float(_orchard()[0])
    tended_rewards = utility([low - cost, high], RISK_AVERSION)
    # There are two policies, and the value is that of the better one.
    best = max(untended, float(_values(tended_rewards, TENDED)[0]))
    return Answer(
        value=best - untended,
        hint="Tending changes today's consumption and the low state's row of P.",
        mistakes={
            "That is the new value. Subtract the old price.": best,
            "The cost comes out of consumption, inside u.": float(
                _values(rewards - [cost, 0], TENDED)[0] - untended
            ),
            "That is the gain from tending once. You may tend in every low period.": float(
                tended_rewards[0] - rewards[0] + _gain_from_tending_once()
            ),
        },
    )


def highest_cost() -> Answer:
    low, gain = PAYOFFS[0], _gain_from_tending_once()

    def cost(worth: float) -> float:
        return low - inverse_utility(float(utility(low, RISK_AVERSION)) - worth, RISK_AVERSION)

    return Answer(
        value=cost(gain),
        hint="At that cost you are indifferent, so the values are the old prices.",
        mistakes={
            "That is the cost in utility. Turn it into units of the harvest.": gain,
            "The better chances pay off tomorrow, so discount them.": cost(gain / DISCOUNT),
            "That is what you would consume. Report what you would spend.": low - cost(gain),
        },
    )


def _grid_price(points: int, persistence: float = PERSISTENCE, reach: float | None = None) -> float:
    reach = reach or 3 * SHOCK / math.sqrt(1 - PERSISTENCE**2)
    grid = np.linspace(-reach, reach, points)
    edges = np.concatenate([[-np.inf], (grid[:-1] + grid[1:]) / 2, [np.inf]])
    chain = np.diff(ndtr((edges - persistence * grid[:, None]) / SHOCK))
    return float(_values(utility(np.exp(grid), RISK_AVERSION), chain)[points // 2])


def _on_a_grid(points: int) -> Answer:
    return Answer(
        value=_grid_price(points),
        hint="The grid holds log y, so the payoffs are its exponentials. Report the middle price.",
        mistakes={
            "Each row has its own mean: 0.9 times that row's point.": _grid_price(points, 0),
            "Tomorrow's mean is 0.9 times today's point, not the point.": _grid_price(points, 1),
            "The grid's reach uses the long-run standard deviation, not the shock's.": _grid_price(
                points, reach=3 * SHOCK
            ),
        },
    )


def coarse_price() -> Answer:
    return _on_a_grid(5)


def fine_price() -> Answer:
    return _on_a_grid(21)


def price_without_grid() -> Answer:
    periods, power = np.arange(1000), 1 - RISK_AVERSION
    long_run = SHOCK**2 / (1 - PERSISTENCE**2)
    variances = long_run * (1 - PERSISTENCE ** (2 * periods))

    def price(log_means: FloatArray) -> float:
        return float(DISCOUNT**periods @ np.expm1(log_means) / power)

    return Answer(
        value=price(power**2 * variances / 2),
        hint="Write y to the power 1 - σ as the exponential of (1 - σ) log y.",
        mistakes={
            # Using the utility of the mean harvest gives the same number as not squaring.
            "Average the utility, not the harvest. And scaling a variable scales its variance by "
            "the square.": price(power * variances / 2),
            "The variance starts at 0 and grows with t.": price(
                np.full(len(periods), power**2 * long_run / 2)
            ),
        },
    )


ANSWERS = {
    "2.1a": sure_amount,
    "2.1b": lifetime_value,
    "2.2a": largest_error,
    "2.2b": updates_needed,
    "2.3a": value_of_a_job,
    "2.3b": percent_lost,
    "2.4a": value_added,
    "2.4b": highest_cost,
    "2.5a": coarse_price,
    "2.5b": fine_price,
    "2.5c": price_without_grid,
}
