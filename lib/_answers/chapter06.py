"""The answers to chapter 06's exercises."""

import math

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from lib._answers import Answer
from lib._contract import Contract
from lib._inputs import FloatArray
from lib._insurance import Insurance

MODEL = Insurance()
BENEFIT, WEEKS, EXTENDED_WEEKS = 66.0, 26, 39


def _pay(weeks: int = WEEKS, model: Insurance = MODEL) -> Contract:
    return model.evaluate([BENEFIT] * weeks + [0.0] * (EXTENDED_WEEKS - weeks))


def _power_mean(power: float, hazard: float = 0.25) -> float:
    """The consumption whose `power` is the expected `power` of next week's consumption."""
    return math.pow(hazard * 100**power + (1 - hazard) * 64**power, 1 / power)


def inverse_euler() -> Answer:
    sigma = MODEL.risk_aversion
    return Answer(
        value=_power_mean(sigma),
        hint="Use (6.8), in which 1/u'(c) is c to the power σ.",
        mistakes={
            "Average 1/u'(c), not consumption itself.": _power_mean(1),
            "That averages u'(c). The inverse equation averages 1/u'(c).": _power_mean(-sigma),
            "The hazard is the weight on finding a job.": _power_mean(sigma, 0.75),
            "That is 1/u'(c). Now solve for c.": _power_mean(sigma) ** sigma,
        },
    )


def ordinary_euler() -> Answer:
    sigma = MODEL.risk_aversion
    return Answer(
        value=_power_mean(-sigma),
        hint="Set u'(c) equal to next week's expected marginal utility.",
        mistakes={
            "Average u'(c), not consumption itself.": _power_mean(1),
            "That averages 1/u'(c). The ordinary equation averages u'(c).": _power_mean(sigma),
            "The hazard is the weight on finding a job.": _power_mean(-sigma, 0.75),
        },
    )


def _forecast(discount: float = MODEL.discount, lag: int = 0) -> float:
    """The cost of the extra weeks at the old hazards."""
    weights = np.cumprod(np.append(1, discount * (1 - _pay().hazard)))
    return float(BENEFIT * weights[WEEKS + lag : EXTENDED_WEEKS + lag].sum())


def extension() -> Answer:
    extended = _pay(EXTENDED_WEEKS).cost[0]
    return Answer(
        value=extended - _pay().cost[0],
        hint="Score both schedules, and compare their costs in week 0.",
        mistakes={
            "That is the new cost. Report how much it rose.": extended,
            "Not everyone draws the extra weeks.": BENEFIT * (EXTENDED_WEEKS - WEEKS),
            "Here workers change their search. Keep the old hazards for part (b).": _forecast(),
        },
    )


def extension_forecast() -> Answer:
    return Answer(
        value=_forecast(),
        hint="Run (6.3) backwards with the new benefits and the old hazards.",
        mistakes={
            "That is the whole forecast cost. Report the rise.": _forecast() + _pay().cost[0],
            "Discount each payment to week 0.": _forecast(discount=1),
            "A week's benefit is paid even if that week's search succeeds.": _forecast(lag=1),
        },
    )


def _saving(shape: FloatArray) -> float:
    """What a schedule of this shape saves when it is worth as much as the 26-week one."""
    standard = _pay()
    scale = brentq(lambda b: MODEL.evaluate(b * shape).promise[0] - standard.promise[0], 0, 500)
    return float(standard.cost[0] - MODEL.evaluate(scale * shape).cost[0])


def _design(saving: float, hint: str) -> Answer:
    cost = _pay().cost[0]
    return Answer(
        value=saving,
        hint=hint,
        mistakes={
            "That is your schedule's cost. Report the saving.": cost - saving,
            "Report the saving in goods, not as a percentage.": 100 * saving / cost,
            "Subtract your cost from the 26-week schedule's.": -saving,
        },
    )


def best_length() -> Answer:
    saving = max(_saving(np.ones(weeks)) for weeks in range(13, 105))
    return _design(saving, "For each length, find the benefit that keeps the value, then its cost.")


def best_slope() -> Answer:
    best = minimize_scalar(
        lambda fall: -_saving((1 - fall) ** np.arange(WEEKS)), bounds=(0, 0.1), method="bounded"
    )
    return _design(-best.fun, "Use the shape (1 - fall) ** np.arange(26), and optimise the fall.")


def cautious_worker() -> Answer:
    model = Insurance(risk_aversion=0.75)
    schedule = _pay(model=model)
    cost, least = schedule.cost[0], model.hidden_effort(schedule.promise[0]).cost[0]
    informed = model.full_information(schedule.promise[0]).cost[0]
    return Answer(
        value=100 * (1 - least / cost),
        hint="Score the schedule in the new model, and promise that value in hidden_effort.",
        mistakes={
            "Divide by the 26-week schedule's cost.": 100 * (cost / least - 1),
            "The schedule's own cost changes too.": 100 * (1 - least / _pay().cost[0]),
            "Effort is still hidden.": 100 * (1 - informed / cost),
            "Report a percentage, not an amount of goods.": cost - least,
        },
    )


def _both_powers() -> tuple[float, float]:
    """The effort and cost of the best contract that dictates effort and taxes the job."""
    beta, wage, promise = MODEL.discount, MODEL.wage, _pay().promise[0]

    def cost(effort: float) -> float:
        weeks_out = 1 / (1 - beta * math.exp(-MODEL.search_efficiency * effort))
        level = (1 - beta) * (promise + effort * weeks_out)
        return (MODEL._consumption(level) - wage) / (1 - beta) + wage * weeks_out

    best = minimize_scalar(cost, bounds=(0, 1000), method="bounded")
    return float(best.x), float(best.fun)


def both_powers_hazard() -> Answer:
    effort, _ = _both_powers()
    untaxed = MODEL.full_information(_pay().promise[0])
    return Answer(
        value=MODEL._hazard(effort),
        hint="Solve the first equation for c, put it in the second, and minimise over effort.",
        mistakes={
            "That is the effort. Report the hazard that it buys.": effort,
            "That is full information with no wage tax.": untaxed.hazard[0],
        },
    )


def cost_of_hiding() -> Answer:
    _, least = _both_powers()
    promise = _pay().promise[0]
    return Answer(
        value=MODEL.with_wage_tax(promise).cost[0] - least,
        hint="Subtract your least cost from that of with_wage_tax, and round neither.",
        mistakes={
            "That is the cost with both powers. Report the difference.": least,
            "Compare with the contract that has a wage tax.": (
                MODEL.hidden_effort(promise).cost[0] - least
            ),
        },
    )


ANSWERS = {
    "6.1a": inverse_euler,
    "6.1b": ordinary_euler,
    "6.2a": extension,
    "6.2b": extension_forecast,
    "6.3a": best_length,
    "6.3b": best_slope,
    "6.4": cautious_worker,
    "6.5a": both_powers_hazard,
    "6.5b": cost_of_hiding,
}
