"""The answers to chapter 03's exercises."""

from dataclasses import replace
from functools import partial

import numpy as np

from lib._answers import Answer
from lib._inputs import FloatArray
from lib._mccall import McCall
from lib._offers import Offers
from lib._utility import inverse_utility, utility


def _three_wages() -> McCall:
    offers = Offers([10, 14, 20], [0.5, 0.3, 0.2])
    return McCall(
        discount=0.9, separation=0.1, offer_rate=0.5, benefit=8, risk_aversion=0, offers=offers
    )


def _even(low: float = 10, high: float = 20, count: int = 60) -> Offers:
    return Offers.from_sample(np.linspace(low, high, count))


def _reservation(worker: McCall) -> float:
    return worker.solve().reservation_wage


def three_wage_reservation() -> Answer:
    worker = _three_wages()
    solved = worker.solve()
    return Answer(
        value=solved.reservation_wage,
        hint="Take the largest h_j of (3.9), then find the wage with that utility.",
        mistakes={
            "That is h, a utility. Turn it into a wage with (3.7).": solved.reservation_wage - 1,
            "That is the lowest accepted wage, not the point of indifference.": (
                solved.lowest_accepted
            ),
            "κ includes the offer rate γ.": _reservation(replace(worker, offer_rate=1)),
            "Jobs can end, so κ depends on α.": _reservation(replace(worker, separation=0)),
        },
    )


def three_wage_finding() -> Answer:
    worker = _three_wages()
    finding = worker.solve().finding_rate
    return Answer(
        value=finding,
        hint="Use (3.11), with every wage at or above w*.",
        mistakes={
            "An offer must both arrive and be good enough.": finding / worker.offer_rate,
            "The top wage is not the only one above w*.": (
                worker.offer_rate * float(worker.offers.probabilities[-1])
            ),
        },
    )


def impatient_wage() -> Answer:
    solved = McCall(discount=0.9).solve()
    return Answer(
        value=solved.reservation_wage,
        hint="Change only the discount factor, and solve again.",
        mistakes={
            "That is the lowest accepted wage, not the point of indifference.": (
                solved.lowest_accepted
            ),
            "That is the default worker. Set discount=0.9.": _reservation(McCall()),
        },
    )


def restoring_rate() -> Answer:
    worker, discount = McCall(), 0.9
    survival = 1 - worker.separation
    same_product = worker.discount * worker.offer_rate / discount
    return Answer(
        value=same_product * (1 - discount * survival) / (1 - worker.discount * survival),
        hint="β and γ enter (3.8) only through κ.",
        mistakes={"β is in the denominator of κ too.": same_product},
    )


def spread_change(risk_aversion: float, other: float) -> Answer:
    def ends(sigma: float) -> tuple[float, float]:
        narrow, wide = (
            _reservation(McCall(risk_aversion=sigma, offers=_even(16 - reach, 16 + reach, 61)))
            for reach in (2, 8)
        )
        return narrow, wide

    (narrow, wide), (other_narrow, other_wide) = ends(risk_aversion), ends(other)
    return Answer(
        value=wide - narrow,
        hint=f"Set risk_aversion={risk_aversion:g}, and compare reservation_wage at each reach.",
        mistakes={
            "Subtract w* at a reach of 2 from w* at a reach of 8.": narrow - wide,
            "That is w* at a reach of 8. Report the change.": wide,
            f"That is the change at σ = {other:g}.": other_wide - other_narrow,
        },
    )


def mean_length() -> Answer:
    worker = McCall(benefit=10, offers=_even())
    length = 1 / worker.solve().finding_rate
    return Answer(
        value=length,
        hint="A spell ends in the first period that brings an offer of at least w*.",
        mistakes={
            "Count the period in which the accepted offer arrives.": length - 1,
            "The first period of work is not part of the spell.": length + 1,
            "Some periods bring no offer.": length * worker.offer_rate,
            "Some offers are refused. Are you using the even offers?": 1 / worker.offer_rate,
        },
        tolerance=0.025,  # over four standard errors of 20,000 spells
    )


def mean_wage() -> Answer:
    offers = _even()
    accepts = McCall(benefit=10, offers=offers).solve().accepts
    return Answer(
        value=float(offers.wages[accepts].mean()),
        hint="Record the wage that ends each spell, and average those.",
        mistakes={"That is the mean of all offers, refused ones too.": float(offers.wages.mean())},
        tolerance=0.004,  # over four standard errors of 20,000 spells
    )


def _expiring() -> tuple[FloatArray, FloatArray]:
    """The reservation wages and finding rates of a worker who gives up V_k, for k = 0 to 6."""
    worker = McCall(separation=0, benefit=3, offers=_even())
    beta, gamma, sigma = worker.discount, worker.offer_rate, worker.risk_aversion
    solved, chances = worker.solve(), worker.offers.probabilities
    values = [solved.unemployed_value]
    for _ in range(6):
        gain = chances @ np.maximum(solved.employed_value - values[-1], 0)
        values.append(float(utility(12, sigma) + beta * (values[-1] + gamma * gain)))
    wages = np.array([inverse_utility((1 - beta) * value, sigma) for value in values])
    return wages, gamma * (worker.offers.wages >= wages[:, None]) @ chances


def wage_gap() -> Answer:
    wages, _ = _expiring()
    for_ever = _reservation(McCall(separation=0, benefit=12, offers=_even()))
    return Answer(
        value=wages[5] - wages[0],
        hint="Work back from k = 0. The wage w is worth u(w)/(1 − β) when jobs are permanent.",
        mistakes={
            "By the time the job would start, one payment has gone.": wages[6] - wages[0],
            "That is the first reservation wage. Report the difference.": wages[5],
            "That worker expects the benefit of 12 to last for ever.": for_ever - wages[0],
        },
    )


def expected_length() -> Answer:
    def length(rates: FloatArray) -> float:
        """The last rate holds for ever."""
        lasting = np.append(1, (1 - rates[:-1]).cumprod())
        return float(lasting[:-1].sum() + lasting[-1] / rates[-1])

    _, finding = _expiring()
    right = length(finding[5::-1])
    return Answer(
        value=right,
        hint="Add up the chances of still being unemployed in the first period, the second, ...",
        mistakes={
            "By the time a job would start, one payment has gone.": length(finding[::-1]),
            "The finding rate does not stay at its first value.": 1 / finding[5],
            "The finding rate is lower while the high benefit lasts.": 1 / finding[0],
            "Count the period in which the accepted offer arrives.": right - 1,
        },
    )


ANSWERS = {
    "3.1a": three_wage_reservation,
    "3.1b": three_wage_finding,
    "3.2a": impatient_wage,
    "3.2b": restoring_rate,
    "3.3a": partial(spread_change, 0, other=2),
    "3.3b": partial(spread_change, 2, other=0),
    "3.4a": mean_length,
    "3.4b": mean_wage,
    "3.5a": wage_gap,
    "3.5b": expected_length,
}
