"""The answers to chapter 04's exercises."""

from dataclasses import replace
from functools import cache, partial

from lib._answers import Answer
from lib._fiscal import Economy, Equilibrium
from lib._lake import Lake
from lib._offers import Offers
from lib._utility import inverse_utility

_DEFAULT = Economy()
_QUARTERLY = Economy(entry=_DEFAULT.entry / 4, exit=_DEFAULT.exit / 4)
_MONTHLY = Economy(
    separation=0.013,
    entry=_DEFAULT.entry / 12,
    exit=_DEFAULT.exit / 12,
    discount=_DEFAULT.discount ** (1 / 3),
)
_TWO_WAGES = Economy(
    discount=0.9,
    separation=0.1,
    offer_rate=0.95,
    entry=0,
    exit=0,
    offers=Offers([20, 40], [0.8, 0.2]),
)


@cache
def _best(economy: Economy) -> Equilibrium[float]:
    return economy.best_benefit()


def hand_tax() -> Answer:
    lake, benefit = Lake(finding=0.24, separation=0.04, entry=0.02, exit=0), 30
    unemployed, employed = lake.steady_state()
    return Answer(
        value=unemployed * benefit,
        hint="Find unemployment from (4.1), then set (4.3) to zero.",
        mistakes={
            "The unemployed pay the tax too.": unemployed * benefit / employed,
            "Entrants start unemployed, so s includes n.": (
                replace(lake, entry=0).steady_state()[0] * benefit
            ),
            "That is the net benefit, b − τ.": employed * benefit,
        },
    )


def hand_gain() -> Answer:
    welfare = 48.75, 49
    before, after = (inverse_utility((1 - 0.98) * level, 2) for level in welfare)
    return Answer(
        value=after / before - 1,
        hint="Turn each welfare into consumption with (4.8), then compare the two.",
        mistakes={
            "That is the rise in W, which has no natural scale.": welfare[1] / welfare[0] - 1,
            "Measure the rise against the level before the reform.": 1 - before / after,
            "That is the ratio of the two. Report the rise.": after / before,
            "That is the rise in goods. Report it as a fraction.": after - before,
        },
    )


def indifferent_tax() -> Answer:
    benefit = 14.5
    lake = Lake(finding=_TWO_WAGES.offer_rate, separation=_TWO_WAGES.separation, entry=0, exit=0)
    choosy = replace(lake, finding=lake.finding * float(_TWO_WAGES.offers.probabilities[-1]))
    return Answer(
        value=_TWO_WAGES.equilibrium(benefit).tax,
        hint="Use u(c) = 1 − 1/c, and take the tax off the benefit and off both wages.",
        mistakes={
            "That tax balances the budget if all accept 20, but then they would refuse it.": (
                lake.steady_state()[0] * benefit
            ),
            "That tax balances the budget if all refuse 20, but then they would accept it.": (
                choosy.steady_state()[0] * benefit
            ),
        },
    )


def mixing_chance() -> Answer:
    outcome = _TWO_WAGES.equilibrium(14.5)
    chance, (low, high) = outcome.marginal_acceptance, _TWO_WAGES.offers.probabilities
    return Answer(
        value=chance,
        hint="Get the finding rate from (4.4), then solve (4.5) for m.",
        mistakes={
            "That is the finding rate. Now solve (4.5) for m.": outcome.finding_rate,
            "That is the chance of refusing.": 1 - chance,
            "Some periods bring no offer: (4.5) includes γ.": (outcome.finding_rate - high) / low,
            "Divide by the chance that an offer pays 20.": chance * low,
        },
    )


def _best_benefit(economy: Economy, hint: str) -> Answer:
    best = _best(economy)
    return Answer(
        value=best.benefit,
        hint=f"{hint} Use best_benefit(): a sweep or a local optimiser can pick the wrong tooth.",
        mistakes={
            "That is the default economy's best benefit.": _best(_DEFAULT).benefit,
            "That is the net benefit. Report it before tax.": best.benefit - best.tax,
        },
    )


def best_at(risk_aversion: float) -> Answer:
    economy = Economy(risk_aversion=risk_aversion)
    return _best_benefit(economy, f"Set risk_aversion={risk_aversion:g}.")


def best_if_narrow() -> Answer:
    economy = Economy(offers=Offers.lognormal(spread=0.5))
    return _best_benefit(economy, "Change only the spread of the offers.")


def best_with_tail() -> Answer:
    economy = Economy(offers=Offers.lognormal(bins=400, top=340))
    return _best_benefit(economy, "Give Offers.lognormal both top and bins.")


def quarterly_benefit() -> Answer:
    return _best_benefit(_QUARTERLY, "Divide both entry and exit by 4, and change nothing else.")


def quarterly_unemployment() -> Answer:
    default = _best(_DEFAULT)
    return Answer(
        value=_best(_QUARTERLY).unemployment,
        hint="Read unemployment from the equilibrium that gave you part (a).",
        mistakes={
            "That is the default economy, in mixed units.": default.unemployment,
            "The best benefit has moved too.": _QUARTERLY.equilibrium(default.benefit).unemployment,
        },
    )


def monthly_unemployment() -> Answer:
    return Answer(
        value=_best(_MONTHLY).unemployment,
        hint="Convert separation, entry, exit and discount, and find the best benefit again.",
        mistakes={
            "A month is discounted less than a quarter: take the cube root of β.": (
                _best(replace(_MONTHLY, discount=_DEFAULT.discount)).unemployment
            ),
            "That is with one offer in three months. Set offer_rate=1.": (
                _best(replace(_MONTHLY, offer_rate=1 / 3)).unemployment
            ),
        },
    )


def smooth_tax() -> Answer:
    """These bins are fine enough to match continuous offers well within the tolerance."""
    return Answer(
        value=Economy(offers=Offers.lognormal(bins=50_000)).equilibrium(40).tax,
        hint="Rescale the density so that it integrates to 1 between 0 and 170.",
        mistakes={"That is the tax with 200 bins.": _DEFAULT.equilibrium(40).tax},
    )


def smooth_best() -> Answer:
    """The peak with 3,200 bins is within 0.02% of the peak with continuous offers."""
    return Answer(
        value=_best(Economy(offers=Offers.lognormal(bins=3200))).benefit,
        hint="Welfare is smooth now, so scipy.optimize.minimize_scalar can find its peak.",
        mistakes={"That is the peak with 200 bins.": _best(_DEFAULT).benefit},
    )


ANSWERS = {
    "4.1a": hand_tax,
    "4.1b": hand_gain,
    "4.2a": indifferent_tax,
    "4.2b": mixing_chance,
    "4.3a": partial(best_at, 1),
    "4.3b": partial(best_at, 4),
    "4.4a": best_if_narrow,
    "4.4b": best_with_tail,
    "4.5a": quarterly_benefit,
    "4.5b": quarterly_unemployment,
    "4.5c": monthly_unemployment,
    "4.6a": smooth_tax,
    "4.6b": smooth_best,
}
