"""The answers to chapter 01's exercises."""

import math
from dataclasses import replace

import numpy as np

from lib._answers import Answer
from lib._inputs import FloatArray
from lib._lake import Lake

CONVERGED = 1e-4  # 0.01 percentage points

DEFAULT = Lake()
CLOSED = replace(DEFAULT, entry=0, exit=0)
SLUMP = replace(DEFAULT, finding=0.2)
FEW_ENTRANTS = replace(DEFAULT, entry=0.003)
MONTHLY = replace(DEFAULT, entry=DEFAULT.entry / 12, exit=DEFAULT.exit / 12)
KINDS = [replace(CLOSED, finding=0.4), replace(CLOSED, finding=0.08)]
WEIGHTS = np.array([0.8, 0.2])

OBSERVED_RATE, MEAN_SPELL = 0.06, 5
EPISODE, LAST_MONTH = 20, 49


def _percent(lake: Lake) -> float:
    return 100 * float(lake.steady_state()[0])


def _persistence(lake: Lake) -> float:
    return float(np.trace(lake.rate_matrix)) - 1


def _half_life(lake: Lake) -> float:
    return math.log(0.5) / math.log(_persistence(lake))


def _gaps(lake: Lake, start: FloatArray) -> FloatArray:
    gaps: FloatArray = lake.rate_path(start, 200)[:, 0] - lake.steady_state()[0]
    return gaps


def _first_month(gaps: FloatArray, tolerance: float = CONVERGED) -> int:
    return int(np.flatnonzero(np.abs(gaps) < tolerance)[0])


def separation() -> Answer:
    hires = 100 * OBSERVED_RATE / MEAN_SPELL
    return Answer(
        value=hires / (1 - OBSERVED_RATE),
        hint="Get λ from the mean spell, then set the jobs lost equal to the jobs found.",
        mistakes={"That is a share of the labour force. Only the employed can lose a job.": hires},
    )


def long_spells() -> Answer:
    finding = 1 / MEAN_SPELL
    return Answer(
        value=100 * (1 - finding) ** 12,
        hint="How many searches in a row must fail, and what is the chance of each failure?",
        mistakes={
            "That includes the spells of exactly 12 months.": 100 * (1 - finding) ** 11,
            "That leaves out the spells of exactly 13 months.": 100 * (1 - finding) ** 13,
            "That is the share that last exactly 12 months.": 100 * (1 - finding) ** 11 * finding,
            "Those are the spells that end within 12 months.": 100 * (1 - (1 - finding) ** 12),
        },
    )


def slump_rate() -> Answer:
    return Answer(
        value=_percent(SLUMP),
        hint="Use equation (1.6) with the new finding rate.",
        mistakes={
            "This lake has entry and exit too.": _percent(replace(SLUMP, entry=0, exit=0)),
            "That is the old steady state.": _percent(DEFAULT),
            "That is the employment rate.": 100 - _percent(SLUMP),
        },
    )


def slump_month() -> Answer:
    gaps = _gaps(SLUMP, DEFAULT.steady_state())
    month = _first_month(gaps)
    at_old_speed = gaps[0] * _persistence(DEFAULT) ** np.arange(gaps.size)
    return Answer(
        value=month,
        hint="Find the first row of the path that is close enough. The answer is a whole month.",
        mistakes={
            "Check the gap in that month, and how you rounded. Row 0 is month 0.": month - 1,
            "Check how you number the months: the start is month 0.": month + 1,
            "The speed changes with λ too.": _first_month(at_old_speed),
            "As a fraction, 0.01 percentage points is 0.0001.": _first_month(gaps, 0.01),
        },
    )


def missing_workers() -> Answer:
    def shortfall(low_steps: int, normal_steps: int) -> float:
        low, normal = 1 + FEW_ENTRANTS.growth, 1 + DEFAULT.growth
        return 100 * (normal**LAST_MONTH - low**low_steps * normal**normal_steps)

    after = LAST_MONTH - EPISODE
    return Answer(
        value=shortfall(EPISODE, after),
        hint="Start the second path from month 20's stocks, and compare U + E in month 49.",
        mistakes={
            "Entry is low for only 19 steps: 20 steps need 21 rows.": shortfall(
                EPISODE - 1, after + 1
            ),
            "Month 20 appears twice: it ends one path and starts the other.": shortfall(
                EPISODE, after - 1
            ),
            "Your first path stops at month 19, and the second repeats that month.": shortfall(
                EPISODE - 1, after
            ),
            "Entry returns to its old rate after month 20.": shortfall(LAST_MONTH, 0),
        },
    )


def month_back() -> Answer:
    low_point = FEW_ENTRANTS.rate_path(DEFAULT.steady_state(), EPISODE + 1)[-1]
    gaps = _gaps(DEFAULT, low_point)
    wait = _first_month(gaps)
    return Answer(
        value=EPISODE + wait,
        hint="From month 20 on, compare the unemployment rate with the default steady state.",
        mistakes={
            "Count from month 0, not from the month in which entry returns.": wait,
            "Check the join: the low rate governs 20 steps, not 19.": EPISODE + wait - 1,
            "Check the join: month 20 should appear only once.": EPISODE + wait + 1,
            "As a fraction, 0.01 percentage points is 0.0001.": EPISODE + _first_month(gaps, 0.01),
        },
    )


def boom_peak() -> Answer:
    boom, start = replace(DEFAULT, entry=0.025), DEFAULT.steady_state()
    return Answer(
        value=100 * float(boom.rate_path(start, EPISODE + 1)[:, 0].max()),
        hint="Repeat the experiment with the higher entry rate, and take the largest U / N.",
        mistakes={
            "That is where the path starts. In a boom, entry rises.": _percent(DEFAULT),
            "That is a number of workers. Divide by the same month's labour force.": float(
                boom.stock_path(100 * start, EPISODE + 1)[-1, 0]
            ),
        },
    )


def monthly_rate() -> Answer:
    return Answer(
        value=_percent(MONTHLY),
        hint="Divide both entry and exit by 12, then use equation (1.6).",
        mistakes={
            "Entry is still annual.": _percent(replace(MONTHLY, entry=DEFAULT.entry)),
            "Entry and exit become smaller, but not zero.": _percent(CLOSED),
        },
    )


def monthly_half_life() -> Answer:
    return Answer(
        value=_half_life(MONTHLY),
        hint="Work out ρ from equation (1.8) with the monthly rates, then solve ρ^t = 1/2.",
        mistakes={
            "Entry is still annual. Convert both entry and exit.": _half_life(DEFAULT),
            "That is ρ. How many months does it take to halve the gap?": _persistence(MONTHLY),
        },
    )


def monthly_fall() -> Answer:
    after = _percent(replace(MONTHLY, entry=FEW_ENTRANTS.entry / 12))
    unconverted = _percent(replace(MONTHLY, entry=FEW_ENTRANTS.entry))
    return Answer(
        value=_percent(MONTHLY) - after,
        hint="Subtract the new steady rate from that of part (a), both in per cent and unrounded.",
        mistakes={
            "The new entry rate is annual too.": abs(_percent(MONTHLY) - unconverted),
            "That is a rise. Is the new entry rate monthly yet?": _percent(MONTHLY) - unconverted,
            "That is the fall with the mixed units.": _percent(DEFAULT) - _percent(FEW_ENTRANTS),
            "That is the new rate. Report the fall.": after,
        },
    )


def _unemployed_by_kind() -> FloatArray:
    """Each kind's unemployed, as a share of the whole labour force."""
    shares: FloatArray = WEIGHTS * [kind.steady_state()[0] for kind in KINDS]
    return shares


def _mean_finding(weights: FloatArray) -> float:
    return float(np.average([kind.finding for kind in KINDS], weights=weights))


def overall_rate() -> Answer:
    return Answer(
        value=100 * float(_unemployed_by_kind().sum()),
        hint="Each kind is a lake of its own. Weight their steady rates by their sizes.",
        mistakes={
            "Average the unemployment rates, not the finding rates.": _percent(
                replace(CLOSED, finding=_mean_finding(WEIGHTS))
            ),
            "The two kinds are not equally common.": sum(map(_percent, KINDS)) / len(KINDS),
        },
    )


def measured_finding() -> Answer:
    return Answer(
        value=_mean_finding(_unemployed_by_kind()),
        hint="Add up the jobs found by each kind, and divide by all the unemployed.",
        mistakes={
            "Weight the kinds by their shares of the unemployed, not of all workers.": (
                _mean_finding(WEIGHTS)
            )
        },
    )


def month_recovered() -> Answer:
    def gaps(lake: Lake) -> FloatArray:
        unemployed, employed = lake.steady_state()
        return _gaps(lake, np.array([unemployed + 0.05 * employed, 0.95 * employed]))

    by_kind = np.array([gaps(kind) for kind in KINDS])
    pooled = replace(CLOSED, finding=_mean_finding(_unemployed_by_kind()))
    month = _first_month(WEIGHTS @ by_kind)
    return Answer(
        value=month,
        hint="Run a path for each kind, weight the two, and number the months from 0.",
        mistakes={
            "That is the statistician's prediction. Give each kind its own path.": _first_month(
                gaps(pooled)
            ),
            "That is the slow kind's own rate. Use the overall rate.": _first_month(by_kind[1]),
            "Check how you number the months: the shock is in month 0.": month + 1,
        },
    )


ANSWERS = {
    "1.1a": separation,
    "1.1b": long_spells,
    "1.2a": slump_rate,
    "1.2b": slump_month,
    "1.3a": missing_workers,
    "1.3b": month_back,
    "1.3c": boom_peak,
    "1.4a": monthly_rate,
    "1.4b": monthly_half_life,
    "1.4c": monthly_fall,
    "1.5a": overall_rate,
    "1.5b": measured_finding,
    "1.5c": month_recovered,
}
