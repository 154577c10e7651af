"""A released call gives the same fields and numbers, up to the limits that the release stated."""

from functools import cache

import pytest

from lib import read_series
from tests.releases import probe
from tests.releases.comparing import differences
from tests.releases.history import ask, documented

PROMISE = "Insurance().autarky_value + 100"
ORDINARY = [
    *(f"{model}()" for model in ["Lake", "McCall", "Economy", "Insurance", "Matching", "Ladder"]),
    "Lake().steady_state()",
    "Lake().stock_path([8, 92], 50)",
    "Lake().rate_path([0.08, 0.92], 50)",
    "Lake().worker_history(150, 1)",
    "Offers([3, 1, 3], [0.2, 0.3, 0.5])",
    "Offers.from_sample([3, 1, 3])",
    "McCall().solve()",
    "Economy().equilibrium(40)",
    "Economy().sweep([5, 60, 140])",
    "Economy().best_benefit()",
    f"Insurance().full_information({PROMISE})",
    f"Insurance().hidden_effort({PROMISE})",
    f"Insurance().with_wage_tax({PROMISE})",
    "Insurance().evaluate([50] * 26)",
    "Matching().steady_state()",
    "Ladder().solve()",
    "Household()",
    "Household().steady_state()",
    "Household(risk_aversion=1, replacement=0, benefit_months=1).steady_state()",
    "Household().spell(2)",
    "Household().spell_elasticity()",
    "Household().reform(0.6, 9)",
    "Household().best_replacement().gain",
    "by_savings(Household().choices())",
    "by_savings(Household().transition(0.6))",
    "Society().steady_state()",
    "Society().cohort()",
    "Society().benefit_elasticity()",
    "Society().margins(3)",
    "Society().reform(Benefit(rates=[0.3] * 12, floor=0.05, severance=1))",
    "Society().slump([1.5] * 6, [1.2] * 6, Benefit(rates=[0.45] * 9))",
    # The limits that are quick to reach.
    "Household(benefit_months=60)",
    "Household().spell(2, months=12_000)",
    "McCall(discount=0.9999, risk_aversion=10).solve()",
    "McCall(discount=0.01, risk_aversion=0).solve()",
    f"Insurance().hidden_effort({PROMISE}, weeks=10_000)",
]
AT_THE_LIMITS = [
    "Lake().rate_path([0.08, 0.92], 10**7)",
    "Lake(entry=0.00822).stock_path([8, 92], 10**7)",
    "Lake().worker_history(10**7, 1)",
    "McCall(offers=Offers.lognormal(bins=10**7)).solve()",
    "Ladder(offers=Offers.lognormal(bins=10**7, spread=0.3, top=60)).solve().unemployment",
    "Economy().sweep(np.linspace(5, 140, 10**5))",
    "Insurance().evaluate([50] * 500_000)",
    f"Insurance().with_wage_tax({PROMISE}, weeks=1000)",
    "Household(benefit_months=60).steady_state()",
    "Household().reform(benefit_months=60)",
    "Household().spell(10_000)",
    "Household().transition(0.6, months=12_000).unemployment",
]


@cache
def today(call):
    return probe.results([call])[call]


def promised(result, words):
    if not isinstance(result, dict):
        return result
    return {name: promised(field, words) for name, field in result.items() if name in words}


@pytest.mark.parametrize(
    "calls",
    [ORDINARY, pytest.param(AT_THE_LIMITS, marks=pytest.mark.exhaustive)],
    ids=["ordinary", "at the limits"],
)
def test_released_calls_give_the_same_fields_and_numbers(tree, calls):
    released = ask(tree, "results", calls)
    words = documented(tree) | {"shape", "sample"}  # the last two stand for an array
    released = {call: promised(result, words) for call, result in released.items()}
    assert len(released) > len(calls) / 3
    moved = [line for call in released for line in differences(released[call], today(call), call)]
    assert not moved, "\n".join(moved)


@pytest.mark.parametrize(
    ("call", "new", "passes"),
    [
        ("Household().steady_state()", {"tax": 0.02002, "more": 1}, True),
        ("Household().steady_state()", {"tax": 0.0201}, False),
        ("Household().steady_state()", {"levy": 0.02}, False),
        ("Economy().equilibrium(40)", {"tax": 0.020001}, False),
    ],
)
def test_only_household_may_move_and_only_within_its_accuracy(call, new, passes):
    assert (not list(differences({"tax": 0.02}, new, call))) == passes


@pytest.mark.exhaustive
@pytest.mark.parametrize(("rows", "columns", "digits"), [(900, 2_500, 1), (900, 3_000, 17)])
def test_a_file_of_up_to_50_mb_is_still_read(rows, columns, digits, tmp_path):
    lines = ["date," + ",".join(f"s{i}" for i in range(columns))]
    filler = f",{'7' * digits}" * (columns - 1)
    lines += [f"{1940 + i // 12}-{i % 12 + 1:02}-01,{i}{filler}" for i in range(rows)]
    (file := tmp_path / "wide.csv").write_text("\n".join(lines))
    assert list(read_series(file, "s0")) == list(range(rows))
