"""The matching model of chapter 11: firms post vacancies, and bargain over the wage."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import scipy

from lib._support.inputs import check_fields, fraction, non_negative, positive, rate
from lib._support.record import Record

_LOG_LIMIT = 300.0  # keeps tightness, and the chances made from it, well inside a float's range


@dataclass(frozen=True, eq=False, repr=False)
class SteadyState(Record):
    """A market at rest. Unemployment and vacancies are per member of the labour force."""

    tightness: float
    wage: float
    finding_rate: float
    filling_rate: float
    unemployment: float
    vacancies: float


@dataclass(frozen=True, kw_only=True)
class Matching:
    """Diamond, Mortensen and Pissarides's economy, with Shimer's parameters for a month."""

    productivity: float = 1.0
    benefit: float = 0.4
    separation: float = 0.034
    discount: float = 0.996
    bargaining: float = 0.72
    elasticity: float = 0.72
    efficiency: float = 0.45
    vacancy_cost: float = 0.213

    def __post_init__(self) -> None:
        check_fields(self, productivity=positive, benefit=non_negative, vacancy_cost=positive)
        check_fields(self, separation=rate, discount=fraction, bargaining=rate)
        check_fields(self, elasticity=fraction, efficiency=positive)
        if self.benefit >= self.productivity:
            raise ValueError(
                f"benefit must be below productivity ({self.productivity}), not {self.benefit}: "
                "otherwise no job is worth creating."
            )
        if self.bargaining == 1:
            raise ValueError(
                "bargaining must be below 1, not 1: a firm that keeps nothing posts no vacancy."
            )
        if self.efficiency > 1:
            raise ValueError(
                f"efficiency must be at most 1, not {self.efficiency}: otherwise a searcher or a "
                "vacancy has a matching chance above 1 at every tightness. Use a shorter period."
            )

    def steady_state(self) -> SteadyState:
        """Return the market in which a vacancy just pays for itself and the two flows balance."""
        y, b, cost = self.productivity, self.benefit, self.vacancy_cost
        alpha, beta, share = self.separation, self.discount, self.bargaining

        def profit(log_tightness: float) -> float:
            finding, filling = self._chances(math.exp(log_tightness))
            surplus = (y - b) / (1 - beta * (1 - alpha) + beta * share * finding)  # (11.9)
            return beta * filling * (1 - share) * surplus - cost  # (11.10)

        # Profit falls with tightness, so it has one root. Logs keep the digits of a tiny one.
        low, high = self._log_tightness_range()
        self._require_root(profit, low, high)
        tightness = math.exp(scipy.optimize.brentq(profit, low, high, xtol=1e-15, maxiter=500))

        finding, filling = self._chances(tightness)
        unemployment = alpha / (alpha + finding)  # (11.3)
        return SteadyState(
            tightness=tightness,
            wage=share * (y + cost * tightness) + (1 - share) * b,  # (11.11)
            finding_rate=finding,
            filling_rate=filling,
            unemployment=unemployment,
            vacancies=tightness * unemployment,
        )

    def _chances(self, tightness: float) -> tuple[float, float]:
        """The finding and filling rates (11.2). At the ends of the range, rounding may pass 1."""
        finding = self.efficiency * tightness ** (1 - self.elasticity)
        return min(finding, 1.0), min(finding / tightness, 1.0)

    def _log_tightness_range(self) -> tuple[float, float]:
        """From where a vacancy is sure to fill to where a searcher is sure to be hired."""
        low = math.log(self.efficiency) / self.elasticity
        high = -math.log(self.efficiency) / (1 - self.elasticity)
        return max(low, -_LOG_LIMIT), min(high, _LOG_LIMIT)

    def _require_root(self, profit: Callable[[float], float], low: float, high: float) -> None:
        """Refuse a market in which profit does not cross zero between `low` and `high`."""
        too_slack, too_tight = profit(low) < 0, profit(high) > 0
        if (too_slack and low == -_LOG_LIMIT) or (too_tight and high == _LOG_LIMIT):
            raise ValueError(
                f"Tightness would be too {'small' if too_slack else 'large'} to compute in {self}. "
                "Move elasticity, efficiency and vacancy_cost towards their defaults."
            )
        if too_slack or too_tight:
            rate_name, change = ("filling", "lower") if too_slack else ("finding", "higher")
            raise ValueError(
                f"The {rate_name} rate would be above 1, which no chance can be, with "
                f"productivity={self.productivity:g}, benefit={self.benefit:g}, "
                f"bargaining={self.bargaining:g} and vacancy_cost={self.vacancy_cost:g}. "
                f"Use a {change} vacancy_cost, or a shorter period: for half the period, halve "
                "productivity, benefit, vacancy_cost, separation and efficiency, and take the "
                "square root of discount."
            )
