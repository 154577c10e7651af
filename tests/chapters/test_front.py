"""The README and the teaching plans say nothing that the course does not bear out."""

import base64
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from lib.classroom.verdict import comparisons
from tests.chapters.entry import entry_margin
from tests.chapters.reading import quotes
from tests.chapters.stored import CHAPTERS, prose, twin

ROOT = Path(__file__).parents[2]
README = SimpleNamespace(source_file=ROOT / "README.md")


def flowing(name):
    return " ".join((ROOT / name).read_text("utf-8").split())


def mvpfs(economies):
    """Value over cost in each economy, for the level, the length and coverage."""
    return np.array(
        [
            [one["levers"][name]["value"] / one["levers"][name]["cost"] for one in economies]
            for name in ["level", "length", "coverage"]
        ]
    )


def test_the_readmes_verdict_is_that_of_the_stored_economies():
    main, weak = comparisons(), comparisons("weak_response")
    level, length, coverage = mvpfs(main)
    assert (coverage > np.maximum(level, length)).all()
    quotes(README, "the {} main economies", len(main))
    extra = [entry_margin(one)[2] for one in main]
    quotes(README, "causes {:.0f} to {:.0f} extra", min(extra), max(extra))

    level, length, coverage = mvpfs(weak)
    assert (coverage > level).all() and (length > coverage).any()
    assert np.abs(coverage / length - 1).max() < 0.06
    assert all(one["targets"]["long_spells"] < 0.36 for one in weak)
    quotes(README, ["In {} more, where", "fit the {} with a weak"], len(weak))

    def usual_cost(economy):
        floor = economy["society"].benefit.floor
        (same,) = [one for one in main[10:17:3] if one["society"].benefit.floor == floor]
        return same["levers"]["coverage"]["cost"]

    assert (length > [one["levers"]["coverage"]["value"] / usual_cost(one) for one in weak]).all()


def test_entry_can_give_first_place_to_a_longer_or_a_higher_benefit():
    level, length, _ = mvpfs(comparisons())
    assert (length > level).any() and (level > length).any()
    assert "one of the other two reforms overtakes it once" in flowing("README.md")


def test_the_readme_says_why_a_higher_benefit_is_never_worth_its_cost():
    plotted = comparisons() + comparisons("weak_response")
    values, costs = np.array(
        [[*map(one["levers"]["level"].get, ["value", "cost"])] for one in plotted]
    ).T
    assert (values < costs).all() and costs.max() < 1 / (1 - 0.6)  # Chetty's share of liquidity
    quotes(README, "its dollar at {:.1f} to {:.1f}, whereas", values.min(), values.max())
    quotes(README, "estimates reach {:.1f}", 1 / (1 - 0.6))


def test_the_readme_admits_that_spending_is_not_fitted():
    fall = 1 - comparisons()[13]["spending"][0]
    quotes(README, "cut their spending by {:.0%}, against 6%", fall)
    assert "fitted to American spells" in flowing("README.md")


def test_the_home_page_the_chapter_and_its_deck_give_the_readmes_verdict():
    verdict = flowing("README.md").partition("## The verdict ")[2].partition(" [Chapter 16]")[0]
    assert len(verdict.split(". ")) in {2, 3}
    assert "nearly ties or wins if extensions slow job finding" in verdict
    assert verdict in flowing("tools/site/opening.md")
    assert verdict in flowing("notebooks/16_verdict.md").partition("## Summary")[2]
    assert verdict in flowing("notebooks/slides/16_verdict.md")


def test_the_readmes_picture_is_one_of_the_verdicts_figures():
    (verdict,) = [source for source in CHAPTERS if source.stem == "16_verdict"]
    outputs = [output for cell in twin(verdict).cells for output in cell.get("outputs", [])]
    pictures = [
        base64.b64decode(o.data["image/png"]) for o in outputs if "image/png" in o.get("data", {})
    ]
    assert (ROOT / "docs/reforms.png").read_bytes() in pictures


def test_the_teaching_plans_set_exercises_that_exist():
    named = set(
        re.findall(r"(?<![(\d.])[1-9]\d?\.\d\b", (ROOT / "docs/teaching.md").read_text("utf-8"))
    )
    text = "\n".join(map(prose, CHAPTERS))
    assert named
    assert named <= set(re.findall(r"^### Exercise (\S+):", text, re.M))
