"""Time each solver beside a textbook baseline, with both errors: `make bench`."""

import os
import platform
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from itertools import cycle

import jupytext
import numpy as np
from nbclient import NotebookClient
from quantecon.markov import DiscreteDP
from tqdm import tqdm

from lib import Economy, Insurance, Lake, McCall, Offers
from tests import baselines, chapters
from tests.twins import NOTEBOOKS, sources

Row = list[str]
HEADER = ["Work", "Time", "Error", "Baseline", "Its time", "Its error", "Ratio", "Target", "Result"]
PROMISE = 16942


def seconds(work: Callable[[], object]) -> float:
    """The median of five warm timings, each of at least 0.2 s."""
    timer = timeit.Timer(work)
    calls, _ = timer.autorange()
    return float(np.median(timer.repeat(5, calls))) / calls


def once(work: Callable[[], object]) -> tuple[float, object]:
    start, result = time.perf_counter(), work()
    return time.perf_counter() - start, result


def show(duration: float) -> str:
    unit, size = next(u for u in [("s", 1), ("ms", 1e-3), ("µs", 1e-6)] if duration >= u[1])
    return f"{duration / size:.3g} {unit}"


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def race(work: str, ours: tuple, baseline: str, theirs: tuple, target: str, met: bool) -> Row:
    """A row from our (time, error) and theirs."""
    cells = [[show(duration), f"{error:.0e}"] for duration, error in [ours, theirs]]
    ratio = f"{theirs[0] / ours[0]:.{1 if theirs[0] < 10 * ours[0] else 0}f}×"
    return [work, *cells[0], baseline, *cells[1], ratio, target, verdict(met)]


def decision_problem(model: McCall) -> DiscreteDP:
    """States: unemployed, then each wage in hand. Actions: search, or work at that wage."""
    wages, beta, alpha = model.offers.wages, model.discount, model.separation
    jobs = np.arange(1, wages.size + 1)
    rewards = np.full((jobs.size + 1, 2), baselines.crra(model.benefit, model.risk_aversion))
    rewards[:, 1] = [-np.inf, *baselines.crra(wages, model.risk_aversion)]
    moves = np.zeros((jobs.size + 1, 2, jobs.size + 1))
    moves[:, 0] = [1 - model.offer_rate, *model.offer_rate * model.offers.probabilities]
    moves[:, 1, 0], moves[jobs, 1, jobs] = alpha, 1 - alpha
    return DiscreteDP(rewards, moves, beta)


def mccall() -> Iterator[Row]:
    """The error is the relative distance from the value of search when iterated to 1e-13."""
    model = McCall()
    exact, problem = baselines.value_iteration(model, 1e-13)[1], decision_problem(model)

    def measure(solve: Callable[[], float]) -> tuple[float, float]:
        return seconds(solve), abs(solve() / exact - 1)

    ours = measure(lambda: model.solve().unemployed_value)
    slow = measure(lambda: baselines.value_iteration(model)[1])
    yield race("McCall", ours, "value iteration", slow, "100×", slow[0] >= 100 * ours[0])
    problem.solve("policy_iteration")  # compile it before timing it
    rival = measure(lambda: problem.solve("policy_iteration").v[0])
    yield race("McCall", ours, "`DiscreteDP`", rival, "ahead", rival[0] > ours[0])


def fiscal() -> Iterator[Row]:
    """The error is the largest gap in the budget."""
    economy, benefits = Economy(), np.linspace(5, 140, 60)
    found = economy.sweep(benefits)
    gap = abs(found.tax - benefits * found.unemployment).max()
    ours = seconds(lambda: Economy().sweep(benefits)), gap
    duration, taxes = once(lambda: [baselines.bracketed_tax(economy, b) for b in benefits])
    slow = duration, max(abs(surplus) for _, surplus in taxes)
    met = duration >= 300 * ours[0] and ours[0] <= 0.03
    yield race("Sweep of 60 benefits", ours, "iteration in `brentq`", slow, "300×, 30 ms", met)


def contracts() -> Iterator[Row]:
    """The error is relative to an independently computed cost, itself good to about 1e-12."""
    model, exact, taxed = Insurance(), 848.957330643, 649.065490982
    error = abs(model.hidden_effort(PROMISE).cost[0] / exact - 1)
    ours = seconds(lambda: Insurance().hidden_effort(PROMISE)), error
    duration, cost = once(lambda: baselines.spline_cost(model))
    slow = duration, abs(cost(PROMISE) / exact - 1)
    met = duration >= 100 * ours[0] and ours[0] <= 0.02 and error < 1e-9
    yield race("Hidden effort", ours, "50-point spline", slow, "100×, 20 ms, 1e-9", met)
    duration = seconds(lambda: Insurance().with_wage_tax(PROMISE))
    error = abs(model.with_wage_tax(PROMISE).cost[0] / taxed - 1)
    yield alone("Wage tax", duration, "0.1 s", duration <= 0.1, f"{error:.0e}")


def alone(work: str, duration: float, target: str, met: bool, error: str = "") -> Row:
    return [work, show(duration), error, "", "", "", "", target, verdict(met)]


def scaling() -> Iterator[Row]:
    """Memory is the peak that the call allocates. McCall's time includes sorting the wages."""
    wages = np.random.default_rng(0).lognormal(3, 0.5, 10**6)
    lake, steady = Lake(), Lake(entry=0, exit=0)
    works = {
        "McCall, 10⁶ wages": lambda n: McCall(offers=Offers.from_sample(wages[:n])).solve(),
        "Rates, 10⁶ periods": lambda n: lake.rate_path([0.08, 0.92], n),
        "Stocks, 10⁶ periods": lambda n: steady.stock_path([12, 138], n),
        "One worker, 10⁶ periods": lambda n: lake.worker_history(n, rng=0),
    }
    for name, work in works.items():
        small, large = (seconds(lambda n=n, work=work: work(n)) for n in [10**5, 10**6])
        tracemalloc.start()
        work(10**6)
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        met = large < 1 and megabytes < 300 and large < 20 * small
        row = [f"{name} ({megabytes:.0f} MB)", show(large), "", "itself at 10⁵", show(small), ""]
        yield [*row, f"{large / small:.0f}×", "20× at most, 1 s, 300 MB", verdict(met)]


def notebooks() -> Iterator[Row]:
    """The median of three runs, each from the start of a new kernel to the last cell's output."""
    for source in sources()[:8]:
        durations = []
        for _ in range(3):
            client = NotebookClient(jupytext.read(source), shutdown_kernel="immediate")
            client.extra_arguments = ["--log-level=ERROR"]
            durations.append(once(lambda client=client: client.execute(cwd=NOTEBOOKS))[0])
        duration = float(np.median(durations))
        yield alone(f"Chapter {source.name[:2]}", duration, "6 s", duration < 6)


def explorers() -> Iterator[Row]:
    """From a slider's new value to the finished picture, without the browser's share."""
    durations = []
    for source in sources()[1:7]:
        for explorer in chapters.run(source.stem).explorers:
            control = next(iter(explorer.controls.values()))
            ends = cycle([control.min + control.step, control.max - control.step])
            durations.append(seconds(lambda c=control, e=ends: setattr(c, "value", next(e))))
    yield alone("Slowest explorer", max(durations), "0.2 s", max(durations) <= 0.2)


if __name__ == "__main__":
    groups = [mccall, fiscal, contracts, scaling, notebooks, explorers]
    chosen = [group for group in groups if group.__name__ in sys.argv[1:]] or groups
    rows = [row for group in tqdm(chosen, "Timing", leave=False) for row in group()]
    rows = [HEADER, ["---"] * len(HEADER), *rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("|", " | ".join(map(str.ljust, row, widths)), "|")
    print(f"\n{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
