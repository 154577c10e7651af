"""Numerical care for chapter 04: with a list of wages, the choices of workers move in steps."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from lib._support.inputs import FloatArray
from lib.models.mccall import TIE
from lib.models.offers import Offers

_NEGLIGIBLE = 1e-100  # rarer offers count as never made, or employment would underflow
_ALL_DIGITS = 1e-300  # an absolute tolerance so small that only the relative one stops a search


class Rule(NamedTuple):
    """Take wage number `lowest` with probability `chance`, and every wage above it."""

    lowest: int
    chance: float = 1.0


class Choice(NamedTuple):
    """What each job would leave to consume, and the least that workers would settle for."""

    incomes: FloatArray
    reservation: float

    def reluctance(self, wage: int) -> float:
        """Above zero if workers refuse wage number `wage`, in no unit of money."""
        income = self.incomes.item(wage)
        return (self.reservation - income) / (self.reservation + abs(income) or 1)


class WageGrid:
    """The wages that are really offered, and the rules for accepting them."""

    def __init__(self, offers: Offers) -> None:
        made = offers.probabilities > _NEGLIGIBLE
        self.wages, self.chances = offers.wages[made], offers.probabilities[made]
        # Summed from the top, so that the chance of a rare high offer keeps its digits.
        self._higher = np.append(self.chances[:0:-1].cumsum()[::-1], 0)

    def accepted(self, rule: Rule) -> float:
        """The share of offers that `rule` takes: the bracket in (4.10)."""
        marginal = rule.chance * self.chances.item(rule.lowest)
        return min(marginal + self._higher.item(rule.lowest), 1)

    def job_shares(self, rule: Rule) -> FloatArray:
        """The share of jobs that pays each wage, from the lowest accepted upwards."""
        taken = self.chances[rule.lowest :].copy()
        taken[0] *= rule.chance
        return taken / self.accepted(rule)

    def consistent_rule(self, choose: Callable[[Rule], Choice]) -> Rule:
        """Return the rule that workers want to follow, at the tax that this same rule requires."""

        def is_taken(wage: int) -> bool:
            """Whether workers take this wage, at the tax that is needed if none lower is taken."""
            return choose(Rule(wage)).reluctance(wage) <= TIE / 2

        # Choosier workers need a higher tax, and a higher tax makes them less choosy. So bisect.
        lowest = bisect_left(range(self.wages.size - 1), True, key=is_taken)
        below = lowest - 1
        if lowest == 0 or choose(Rule(lowest)).reluctance(below) >= 0:
            return Rule(lowest)
        # At that tax they want the wage below as well, but not at the lower tax that taking it
        # would bring. The budget jumps over zero, and they mix: (4.10).
        chance = scipy.optimize.brentq(
            lambda chance: choose(Rule(below, chance)).reluctance(below), 0, 1, xtol=_ALL_DIGITS
        )
        return Rule(below, chance)

    def corner(self, number: int, least: float, choose: Callable[[float, Rule], Choice]) -> float:
        """Return a benefit at which workers start or stop mixing, and so welfare has a corner.

        There are two for each wage. Corner 0 is `least`, and the last is the top wage.
        """
        top, rule = self.wages.item(-1), Rule((number - 1) // 2, chance=number % 2)

        def reluctance(benefit: float) -> float:
            return choose(benefit, rule).reluctance(rule.lowest)

        if number == 2 * self.wages.size - 1:
            return top
        if number == 0 or reluctance(least) >= 0:
            return least
        return float(scipy.optimize.brentq(reluctance, least, top, xtol=top * 1e-24, maxiter=500))
