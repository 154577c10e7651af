"""The answers to chapter 05's exercises."""

import numpy as np
from scipy.optimize import brentq

from lib._answers import Answer
from lib._contract import Contract
from lib._inputs import FloatArray
from lib._insurance import Insurance

MODEL = Insurance()
OWED, NEXT_PROMISE = 16_905.0, 16_900.0
PROMISE, GENEROUS_PROMISE, BUDGET = 16_942.0, 17_000.0, 800.0


def _hazard(next_promise: float) -> float:
    return MODEL._hazard(MODEL._best_effort(next_promise))


def one_week_hazard() -> Answer:
    return Answer(
        value=_hazard(NEXT_PROMISE),
        hint="Find the effort from (5.6), and its hazard from (5.2).",
        mistakes={
            "Effort depends on next week's promise, not this week's.": _hazard(OWED),
            "That is the effort. Report the hazard that it buys.": MODEL._best_effort(NEXT_PROMISE),
            "That is the chance of staying unemployed.": 1 - _hazard(NEXT_PROMISE),
        },
    )


def one_week_benefit() -> Answer:
    power = 1 - MODEL.risk_aversion
    future = NEXT_PROMISE + _hazard(NEXT_PROMISE) * (MODEL.employed_value - NEXT_PROMISE)
    level = OWED + MODEL._best_effort(NEXT_PROMISE) - MODEL.discount * future
    return Answer(
        value=MODEL._consumption(level),
        hint="Use (5.18), and do not round the effort or the hazard on the way.",
        mistakes={
            "That is the benefit's utility. Now invert u.": level,
            "Remember the 1 - σ that divides the utility.": level ** (1 / power),
            "The agency need not have chosen the best next promise. Use the one given.": (
                MODEL.hidden_effort(OWED).consumption[0]
            ),
        },
    )


def as_good_as_a_job() -> Answer:
    contract = MODEL.full_information(MODEL.employed_value)
    return Answer(
        value=contract.consumption[0],
        hint="Write c and then the cost as functions of effort, and minimise the cost.",
        mistakes={
            "With no effort the spell never ends. Is that the cheapest way?": MODEL.wage,
            "That is the effort. Report the benefit.": contract.effort[0],
            "That is the cost. Report the weekly benefit.": contract.cost[0],
        },
    )


def _costs(promise: float) -> tuple[float, float]:
    return MODEL.hidden_effort(promise, 1).cost[0], MODEL.full_information(promise, 1).cost[0]


def extra_cost() -> Answer:
    hidden, full = _costs(GENEROUS_PROMISE)
    return Answer(
        value=100 * (hidden / full - 1),
        hint="Compare the two contracts' costs in week 0.",
        mistakes={
            "Divide by the cost under full information.": 100 * (1 - full / hidden),
            "Report only the extra cost.": 100 * hidden / full,
            "Report a percentage, not an amount of goods.": hidden - full,
        },
    )


def _promise_with_cost_ratio(ratio: float) -> float:
    def excess(promise: float) -> float:
        hidden, full = _costs(promise)
        return hidden / full - ratio

    return float(brentq(excess, MODEL.autarky_value + 1, MODEL.promise_ceiling, xtol=1e-6))


def ten_percent_dearer() -> Answer:
    promise = _promise_with_cost_ratio(1.1)
    return Answer(
        value=promise - MODEL.autarky_value,
        hint="Give brentq the percentage less 10, and a bracket that starts just above autarky.",
        mistakes={
            "That is the promise. Subtract the value of autarky.": promise,
            "Divide the extra cost by the cost under full information.": (
                _promise_with_cost_ratio(1 / 0.9) - MODEL.autarky_value
            ),
        },
    )


def _spend(risk_aversion: float, *, informed: bool = False) -> Contract:
    """The hidden-effort contract whose promise uses up the budget, with or without information."""
    model = Insurance(risk_aversion=risk_aversion)
    solve = model.full_information if informed else model.hidden_effort
    promise = brentq(
        lambda value: solve(value, 1).cost[0] - BUDGET, model.autarky_value, model.promise_ceiling
    )
    return model.hidden_effort(promise)


def first_benefit() -> Answer:
    benefits = _spend(0.25).consumption
    return Answer(
        value=benefits[0],
        hint="Find the promise whose cost is 800, between this model's own autarky and ceiling.",
        mistakes={
            "The first week is week 0.": benefits[1],
            "The budget must cover the cost with hidden effort.": (
                _spend(0.25, informed=True).consumption[0]
            ),
        },
    )


def halving_week() -> Answer:
    benefits = _spend(0.75).consumption
    week = int(np.argmax(benefits < benefits[0] / 2))
    return Answer(
        value=week,
        hint="Find the promise whose cost is 800, then compare each benefit with the first.",
        mistakes={
            "Count the first week as week 0.": week + 1,
            "In that week the benefit is still above half.": week - 1,
        },
    )


def _cohort() -> tuple[Contract, FloatArray, FloatArray]:
    """The contract, the share of spells that reach each week, and each week's discount."""
    contract = MODEL.hidden_effort(PROMISE, weeks=400)
    reaching = np.cumprod(np.append(1.0, 1 - contract.hazard[:-1]))
    return contract, reaching, MODEL.discount ** np.arange(400.0)


# The next two tolerances are at least five standard errors for a million workers.
def mean_spell() -> Answer:
    contract, reaching, _ = _cohort()
    return Answer(
        value=reaching.sum(),
        hint="Draw each worker's last week of unemployment from the weekly hazards.",
        mistakes={
            "The week in which the job is found is paid too.": reaching.sum() - 1,
            "The hazard changes from week to week.": 1 / contract.hazard[0],
        },
        tolerance=0.005,
    )


def mean_cost() -> Answer:
    contract, reaching, discounts = _cohort()
    payments = reaching * contract.consumption
    return Answer(
        value=contract.cost[0],
        hint="Add up each worker's discounted benefits, and average over workers.",
        mistakes={
            "Discount each payment to week 0.": payments.sum(),
            "The week in which the job is found is paid too.": (
                float((payments * (1 - contract.hazard)) @ discounts)
            ),
        },
        tolerance=0.004,
    )


def mean_utility() -> Answer:
    contract, reaching, discounts = _cohort()
    jobs = MODEL.employed_value * float((reaching * contract.hazard) @ discounts)
    return Answer(
        value=PROMISE,
        hint="Add the spell's discounted u(c) - a to the job's value, discounted from its start.",
        mistakes={
            "Subtract the effort.": PROMISE + float((reaching * contract.effort) @ discounts),
            "Add the value of the job.": PROMISE - MODEL.discount * jobs,
            "Discount the job from the week in which it starts.": (
                PROMISE - MODEL.discount * jobs + MODEL.employed_value
            ),
            "The job starts in the week after the search succeeds.": (
                PROMISE + (1 - MODEL.discount) * jobs
            ),
        },
        # Over three standard errors. Much wider would overlap the job that starts a week early.
        tolerance=0.00057,
    )


ANSWERS = {
    "5.1a": one_week_hazard,
    "5.1b": one_week_benefit,
    "5.2": as_good_as_a_job,
    "5.3a": extra_cost,
    "5.3b": ten_percent_dearer,
    "5.4a": first_benefit,
    "5.4b": halving_week,
    "5.5a": mean_spell,
    "5.5b": mean_cost,
    "5.5c": mean_utility,
}
