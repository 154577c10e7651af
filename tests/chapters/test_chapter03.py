"""Chapter 03's numbers, figures and derivations, and those of its solutions."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from scipy.integrate import quad
from scipy.stats import betabinom

from lib import Lake, McCall, Offers
from lib.classroom.answers import find
from tests.chapters.reading import line_heights, quotes, rises


def solve(worker, **changes):
    return replace(worker, **changes).solve()


def unemployment(worker, **changes):
    worker = replace(worker, **changes)
    lake = Lake(finding=worker.solve().finding_rate, separation=worker.separation, entry=0, exit=0)
    return lake.steady_state()[0]


def test_value_function_iteration_solves_the_simplest_case(chapter):
    simplest = chapter.stages["Simplest case"]
    value, accept = simplest.reservation_wage / (1 - 0.98), chapter.wages / (1 - 0.98)
    ((first, second, fourth, last),) = line_heights(chapter, "flat where she rejects")
    assert chapter.continuation_value == approx(value, abs=1e-6)
    assert_allclose(first, accept)
    assert_allclose(second, np.maximum(accept, 6 + 0.98 * accept.mean()))  # one rejection allowed
    assert_allclose(last, np.where(simplest.accepts, accept, value))
    assert rises([first[0], second[0], fourth[0], last[0]])
    quotes(chapter, "and the mean offer is {:g}", chapter.wages.mean())
    quotes(chapter, "is flat at {:.0f}", value)
    quotes(chapter, "It is worth {:.0f}", 15 * accept[0] / chapter.wages[0])


def test_she_accepts_from_the_wage_at_which_the_cost_of_waiting_reaches_the_gain(chapter):
    simplest, wages = chapter.stages["Simplest case"], chapter.wages
    wage, rejected = simplest.reservation_wage, wages[~simplest.accepts]
    assert wage - 6 == approx(49 * np.maximum(wages - wage, 0).mean())  # (3.4)
    assert 2.9 < rejected.max() / 6 < 3
    anchors = ["The answer is {:.2f}", "example w^* = {:.2f}", "up to a wage of {:.2f}"]
    quotes(chapter, anchors, wage)
    quotes(chapter, "fallen from {:.2f} to {:.2f}", wage, chapter.solution.reservation_wage)
    quotes(chapter, "She rejects {:.0%}", len(rejected) / 60)


def test_the_algebra_holds_for_a_risk_neutral_worker_whose_jobs_end(chapter):
    solved = chapter.stages["Offers are scarce, γ = 0.7"]
    wages, wage = chapter.wages, solved.reservation_wage
    # The library's utility is income less 1.
    job, search = solved.employed_value + 50, solved.unemployed_value + 50
    assert_allclose(job, wages + 0.98 * 0.8 * job + 0.98 * 0.2 * search)  # (3.5)
    assert search == approx(6 + 0.98 * (0.3 * search + 0.7 * np.maximum(job, search).mean()))
    assert 0.02 * search == approx(6 + 0.98 * 0.7 * np.maximum(job - search, 0).mean())
    assert wage == approx(0.02 * search)  # (3.3)
    assert_allclose(job - search, (wages - wage) / (1 - 0.98 * 0.8))  # (3.6)
    assert wage - 6 == approx(chapter.kappa * np.maximum(wages - wage, 0).mean())  # (3.8)
    quotes(chapter, "a job lasts only {:g} periods", 1 / chapter.separation)
    lasting = chapter.stages["Simplest case"].employed_value
    slope = (lasting[1] - lasting[0]) / (wages[1] - wages[0])
    quotes(chapter, "it is only {:.2f}", chapter.kappa)
    quotes(chapter, "simplest case it was {:.0f}", 0.98 * slope)


def test_the_sure_income_that_is_as_good_as_a_gamble(chapter):
    sure = 1 / (1 - chapter.utility(np.array([6, 18]), 2).mean())
    quotes(chapter, "6 and 18? It is {:.0f}", sure)


@pytest.mark.parametrize("sigma", [0, 1, 2])
@pytest.mark.parametrize("benefit", [2, 6, 12, 19.9, 25])
def test_bisection_the_one_pass_and_the_library_agree(chapter, benefit, sigma):
    for worker in [chapter.worker, chapter.narrow]:
        wage = solve(worker, benefit=benefit, risk_aversion=sigma).reservation_wage
        arguments = chapter.wages, worker.offers.probabilities, benefit, chapter.kappa, sigma
        assert chapter.find_reservation(*arguments) == approx(wage, rel=1e-11)
        assert chapter.rule_flows(*arguments).max() == approx(chapter.utility(wage, sigma))


@pytest.mark.parametrize(("benefit", "sigma", "rates"), [(6, 2, (0.2, 0.7)), (12, 0, (0.05, 0.4))])
def test_iteration_finds_every_value_of_the_full_model(chapter, benefit, sigma, rates):
    changes = {"separation": rates[0], "offer_rate": rates[1], "risk_aversion": sigma}
    worker = replace(chapter.worker, benefit=benefit, **changes)
    exact, values = worker.solve(), chapter.iterate(chapter.stacked_update, worker)
    assert_allclose(values, [*exact.employed_value, exact.unemployed_value], rtol=0, atol=1.01e-6)
    assert_array_equal(values[:-1] >= values[-1], exact.accepts)


def test_the_residual_rises_through_zero_at_the_reservation_wage(chapter):
    solved = chapter.solution
    trials, gaps = chapter.plots[0].axes[0].lines[0].get_data()
    assert rises(gaps)
    assert_array_equal(np.array(gaps) > 0, trials > solved.reservation_wage)
    assert "False" not in chapter.printed
    quotes(chapter, "zero at {:.2f}", solved.reservation_wage)
    quotes(chapter, "accepted wage, {:.2f},", solved.lowest_accepted)


def test_each_step_makes_the_worker_less_choosy_and_some_offers_are_still_refused(chapter):
    assert rises([-stage.reservation_wage for stage in chapter.stages.values()])
    assert rises([stage.accepts.sum() for stage in chapter.stages.values()])
    assert not chapter.solution.accepts.all()
    _, ending, scarce, _ = (stage.reservation_wage for stage in chapter.stages.values())
    quotes(chapter, "lower it to {:.2f}, scarce offers to {:.2f}", ending, scarce)
    assert rises([-solve(chapter.worker, risk_aversion=s).reservation_wage for s in range(5)])
    assert chapter.kappa == approx(0.7 / (1 / 0.98 - 1 + 0.2))


def test_the_reservation_wage_rises_with_the_benefit_and_falls_with_job_loss(chapter):
    (up, up_lowest), (down, down_lowest) = line_heights(chapter, "falls with separations")
    assert rises(up) and rises(-down)
    for exact, lowest in [(up, up_lowest), (down, down_lowest)]:
        assert (lowest >= exact).all()
        assert set(lowest[exact < 10]) == {10}


def test_a_benefit_raises_unemployment_only_if_more_offers_are_refused(chapter):
    (uniform_offers, narrow_offers), rates = line_heights(chapter, "reject offers")
    assert np.ptp(uniform_offers) == 0
    assert narrow_offers[abs(chapter.wages - 16) < 2].sum() > 99
    for worker, shares in zip([chapter.worker, chapter.narrow], rates, strict=True):
        assert_allclose(shares, [100 * unemployment(worker, benefit=b) for b in chapter.benefits])
        before, after = worker.solve(), solve(worker, benefit=12)
        name = "Uniform" if worker is chapter.worker else "Narrow"
        quotes(
            chapter,
            name + " | from {:.2f} to {:.2f} | {:.0%} | from {:.1%} to {:.1%}",
            before.reservation_wage,
            after.reservation_wage,
            worker.offers.probabilities @ (before.accepts & ~after.accepts),
            unemployment(worker),
            shares[-1] / 100,
        )
        assert np.ptp(shares[chapter.benefits <= 5]) < 1e-6
        elasticity = np.log2(before.finding_rate / after.finding_rate)
        quotes(chapter, f"{{:.2f}} with {name}", elasticity)
    taken = [solved.accepts.sum() for solved in chapter.by_benefit]
    assert_array_equal(np.diff(rates[0]) > 0, np.diff(taken) < 0)


def test_the_explorers_three_experiments(chapter):
    worker = replace(chapter.worker, **chapter.explorers[0].frames.baseline)
    solved, doubled = worker.solve(), solve(worker, offer_rate=1)
    assert doubled.finding_rate < 2 * solved.finding_rate
    assert doubled.reservation_wage > solved.reservation_wage
    quotes(chapter, "offer arrival rate from {:g} to 1", worker.offer_rate)
    quotes(chapter, "= {:g} and a benefit of {:g} rather", worker.offer_rate, worker.benefit)
    quotes(chapter, "from {:.2f} only to {:.2f}", solved.finding_rate, doubled.finding_rate)
    assert solve(worker, separation=0.02).finding_rate < solved.finding_rate
    assert unemployment(worker, separation=0.02) < unemployment(worker)


def test_the_explorers_dot_is_on_its_steps_and_inside_the_axes(chapter):
    sliders = chapter.explorers[0].controls.values()
    for corner in itertools.product(*((slider.min, slider.max) for slider in sliders)):
        left, right = axes = Figure().subplots(1, 2)
        assert len(chapter.draw(axes, *corner)) <= 70
        steps, dot = left.lines
        ((wage, finding),) = dot.get_xydata()
        assert steps.get_ydata()[np.searchsorted(steps.get_xdata(), wage)] == approx(finding)
        assert 0 < wage < left.get_xlim()[1] and finding < left.get_ylim()[1]
        assert right.lines[0].get_ydata()[:2] == approx([100, 100 * (1 - finding)])


def test_the_narrow_offers_are_beta_binomial(chapter):
    wages, probabilities = chapter.narrow.offers.wages, chapter.narrow.offers.probabilities
    assert_array_equal(wages, chapter.wages)
    assert_allclose(probabilities, betabinom(59, 600, 400).pmf(range(60)), rtol=1e-9)
    mean = probabilities @ wages
    deviation = np.sqrt(probabilities @ (wages - mean) ** 2)
    quotes(chapter, "is {:.4g}, and their standard deviation is {:.2f}", mean, deviation)


def test_iteration_on_all_the_values_reaches_the_reference(chapter):
    assert chapter.stacked[-2:] == approx([45.79747379979569, 45.62374663650953], abs=1e-6)


def test_both_updates_are_contractions(chapter):
    arguments = chapter.narrow, chapter.utility(chapter.wages, 2), chapter.utility(6, 2)
    for update in [chapter.stacked_update, chapter.offer_update]:
        for first, second in np.random.default_rng(0).normal(size=(50, 2, 61)):
            after = abs(update(first, *arguments) - update(second, *arguments)).max()
            assert after <= 0.98 * abs(first - second).max()


def test_the_value_of_an_offer_is_flat_and_then_that_of_a_job(chapter):
    ((offer, job, _),) = line_heights(chapter, "kink")
    exact = chapter.exact
    assert_allclose(offer, np.where(exact.accepts, job, exact.unemployed_value), rtol=0, atol=2e-6)
    assert chapter.offer_value[-1] == approx(exact.unemployed_value, abs=1e-6)
    quotes(chapter, "flat up to {:.2f}", exact.reservation_wage)


@pytest.mark.parametrize("accepted", [0, 1, 31, 60])
def test_each_rule_is_worth_what_its_own_bellman_equations_give(chapter, accepted):
    hired = 0.7 / 60 * (np.arange(60) >= 60 - accepted)
    moves = np.diag([*[0.8] * 60, 1 - hired.sum()])
    moves[:60, 60], moves[60, :60] = 0.2, hired
    values = np.linalg.solve(np.eye(61) - 0.98 * moves, 1 - 1 / np.append(chapter.wages, 12))
    assert chapter.flows[accepted] == approx(0.02 * values[-1], rel=1e-12)


def test_the_worth_of_a_rule_peaks_where_it_meets_the_wages(chapter):
    solved = solve(chapter.worker, benefit=12)
    peak = solved.accepts.sum()
    ((worth, lowest, _),) = line_heights(chapter, f"accepts the best {peak} wages")
    assert worth[[0, peak]] == approx([12, solved.reservation_wage])
    assert rises(worth[: peak + 1]) and rises(-worth[peak:])
    assert_array_equal(lowest >= worth[1:], np.arange(1, 61) <= peak)
    quotes(chapter, "a peak at {} wages", peak)


def test_a_benefit_raises_the_value_of_a_job_only_if_it_can_end(chapter):
    ending, (before, after, permanent_job) = line_heights(chapter, "only if the job can end")
    job, search = ending[2] - ending[0], ending[3] - ending[1]
    assert (search > 0).all() and (after > before).all()
    assert_allclose(job / search, 0.98 * 0.2 / (1 - 0.98 * 0.8))
    assert_array_equal(permanent_job, chapter.lasting_generous.employed_value)
    quotes(chapter, "the fraction is {:.2f}", job[0] / search[0])


def test_less_secure_jobs_lower_and_flatten_the_values(chapter):
    ((job, search, risky_job, risky_search),) = line_heights(chapter, "Less secure")
    assert (risky_job < job).all() and (risky_search < search).all()
    assert (np.diff(risky_job) < np.diff(job)).all()
    before, after = chapter.exact.reservation_wage, chapter.insecure.reservation_wage
    quotes(chapter, "left, from {:.2f} to {:.2f}", before, after)


def test_bins_approach_the_continuous_reservation_wage(chapter):
    wage = 20 - chapter.distance
    gain, _ = quad(lambda offer: (offer - wage) / 10, wage, 20)
    assert wage - 6 == approx(chapter.kappa * gain)
    assert chapter.binned.reservation_wage == approx(wage, abs=1e-4)
    few = McCall(offers=Offers.from_sample([11, 13, 15, 17, 19]), risk_aversion=0).solve()
    assert few.reservation_wage == approx(wage, rel=0.01)
    assert few.finding_rate != approx(0.7 * chapter.distance / 10, rel=0.05)


def test_three_wages_by_hand(solutions):
    best, solved = max(solutions.flows), solutions.three.solve()
    assert solutions.flows.index(best) == 2
    assert [best + 1, solutions.finding] == approx([solved.reservation_wage, solved.finding_rate])
    quotes(solutions, "0.19 = {:.3f}", solutions.kappa)
    quotes(solutions, "so h = {:.3f} ... h + 1 = {:.3f}", best, best + 1)
    quotes(solutions, r"\lambda = {:g}", solved.finding_rate)


def test_patience_and_offers_raise_the_reservation_wage(solutions):
    (by_discount,), (by_rate,) = line_heights(solutions, "Patience")
    assert rises(by_discount) and rises(by_rate)
    default, restored = McCall().solve(), solutions.restored
    assert restored.reservation_wage == approx(default.reservation_wage)
    assert restored.finding_rate > default.finding_rate
    assert McCall(offer_rate=1e-9).solve().reservation_wage == approx(6)
    wage, rate = solutions.impatient.reservation_wage, solutions.restoring_rate
    quotes(solutions, "to {:.2f}, ... an offer rate of {:.3f}", wage, rate)


def test_a_spread_helps_the_neutral_and_can_hurt_the_averse(solutions):
    (neutral,), (averse,) = line_heights(solutions, "A spread")
    all_accepted = 16 - solutions.radii >= neutral
    assert_allclose(neutral[all_accepted], neutral[0])
    assert all_accepted.sum() > 5 and rises(neutral[all_accepted.sum() - 1 :])
    bottom = averse.argmin()
    assert rises(-averse[: bottom + 1]) and rises(averse[bottom:])
    assert averse[bottom] < averse[-1] < averse[0]
    changes = solutions.neutral_change, solutions.averse_change
    quotes(solutions, "changes are {:+.2f} and {:+.2f}", *changes)


def test_simulated_spells_are_geometric_and_the_checks_allow_for_sampling(solutions):
    assert_allclose(solutions.simulated, solutions.geometric, atol=0.01)
    for exercise, sample in [("3.4a", solutions.lengths), ("3.4b", solutions.accepted)]:
        answer = find(exercise)
        assert sample.mean() == approx(answer.value, rel=answer.tolerance)
        assert answer.tolerance * answer.value > 4 * sample.std() / np.sqrt(sample.size)
    accepted, offered = solutions.accepted.mean(), solutions.wages.mean()
    quotes(solutions, "accepted wage is {:.1f}, ... mean offer is {:g}", accepted, offered)


def test_workers_adjust_before_the_benefit_falls(solutions):
    (wages, _), (finding, _) = line_heights(solutions, "less selective")
    assert rises(-wages[:6]) and rises(finding[:6])
    assert np.ptp(wages[5:]) == np.ptp(finding[5:]) == 0
    assert wages[-1] == approx(solutions.exhausted.reservation_wage)
    assert solutions.still_unemployed < 1e-12
    quotes(solutions, "falls by {:.2f}", wages[0] - wages[-1])
    quotes(solutions, "finding rate rises from {:.2f} to {:.2f}", finding[0], finding[-1])
    quotes(solutions, "spell is {:.2f} periods", solutions.expected_length)


def test_pay_rises_lower_the_starting_wage_and_raise_the_value_of_search(chapter, solutions):
    # The values of each rule "accept from wage i up" solve linear equations. The best rule wins.
    def search_value(first):
        hired = 0.7 / 60 * (np.arange(60) >= first)
        moves = np.zeros((61, 61))
        moves[np.arange(60), np.minimum(np.arange(60) + 1, 59)] = 0.8
        moves[:60, 60], moves[60] = 0.2, [*hired, 1 - hired.sum()]
        return np.linalg.solve(np.eye(61) - 0.98 * moves, 1 - 1 / np.append(chapter.wages, 10))[-1]

    first = max(range(60), key=search_value)
    start, income = chapter.wages[first], 1 / (1 - 0.02 * search_value(first))
    assert [find("3.6a").value, find("3.6b").value] == approx([start, income])
    flat = solve(chapter.worker, benefit=10)
    assert start < flat.lowest_accepted and income > flat.reservation_wage
    assert chapter.search_value == approx(flat.unemployed_value)  # the starter, untouched
    quotes(chapter, "answers are {:.2f} and {:.2f}", flat.lowest_accepted, flat.reservation_wage)
    quotes(solutions, "falls to {:.2f}, ... rises to {:.2f}", start, income)


def test_a_tax_on_wages_acts_as_a_higher_benefit(chapter, solutions):
    untaxed, taxed, high = (solve(chapter.worker, benefit=b) for b in (10, 10 / 0.8, 18 / 0.8))
    assert find("3.7a").value == approx(taxed.reservation_wage)
    assert find("3.7b").value == approx(high.reservation_wage)
    assert solutions.residual(20, chapter.wages, chapter.probabilities, 18, chapter.kappa, 0.2) < 0
    wages = untaxed.reservation_wage, taxed.reservation_wage
    quotes(solutions, "raises the reservation wage from {:.2f} to {:.2f}", *wages)
    quotes(solutions, "18 and w^* = {:.1f}", high.reservation_wage)


def test_correlated_offers_against_the_best_threshold_policy(chapter, solutions):
    wages, places = chapter.wages, np.arange(60)
    moves = abs(places[:, None] - places) <= 11  # 11 steps are 1.86, and 12 are 2.03
    moves = moves / moves.sum(axis=1, keepdims=True)

    def values(first):
        rejects = places < first
        system = np.eye(60) - 0.98 * rejects[:, None] * moves
        return np.linalg.solve(system, np.where(rejects, 6, wages / 0.02))

    first = max(places, key=lambda place: values(place).sum())
    best = values(first)
    assert_allclose(best, np.maximum(wages / 0.02, 6 + 0.98 * moves @ best))
    assert [find("3.8a").value, find("3.8b").value] == approx([wages[first], best[0]])
    ((accept, reject),) = line_heights(solutions, "correlated offers")
    assert rises(reject) and rises(accept - reject)
    quotes(solutions, "lowest accepted wage is {:.2f}", wages[first])
    quotes(solutions, "worth {:.0f}, compared with {:.0f}", best[0], chapter.continuation_value)
