import numpy as np
import pandas as pd
import pytest

from tohora.estimate import Estimate
from tohora.management.removal import potential_removal
from tohora.threats.apportion import KnownDeaths
from tohora.threats.relief import HazardShares
from tohora.threats.toll import toll

KINDS = {"natural": "natural", "unknown": "unknown"}
# The totals are NOAA's for right whales in 2016-2020. The split of the other 15 is made up.
SEEN = [(2017, "entanglement", 11), (2019, "vessel_strike", 11), (2018, "natural", 3)]
SEEN += [(2020, "unknown", 12)]
TOTAL = Estimate(136 / 5, 2.0, 23.5, 31.5)


def known(rows, stated=None):
    frame = pd.DataFrame(rows, columns=["season", "cause", "deaths"])
    return KnownDeaths(
        frame.assign(kind=[KINDS.get(it, "human") for _, it, _ in rows]), 2020, stated
    )


def figures(rows=SEEN, total=TOTAL, limit=0.7, stated=None):
    answers = toll(known(rows, stated), 5, total, limit, np.random.default_rng(1))
    return {(each.measure, each.variant): each.value for each in answers}


def test_the_least_the_likely_and_the_most_are_the_hand_calculation():
    found = figures([*SEEN, (2015, "entanglement", 40)])
    expected = {
        ("found", ""): 37 / 5,
        ("known", "entanglement"): 11 / 5,
        ("deaths", "entanglement"): 136 * 11 / 25 / 5,
        ("most", "entanglement"): (11 + 136 - 25) / 5,
        ("known", "human"): 22 / 5,
        ("deaths", "human"): 136 * 22 / 25 / 5,
        ("most", "human"): (136 - 3) / 5,
        ("over_pbr", ""): 1,
    }
    assert {key: found[key].estimate for key in expected} == pytest.approx(expected)
    likely = found["deaths", "entanglement"]
    assert 11 / 5 < likely.lower < likely.estimate < likely.upper < 136 / 5


def test_stated_shares_replace_those_of_the_carcasses_and_the_rest_is_natural():
    found = figures(stated={"entanglement": 0.8, "hunting": 0.1})
    likely = {cause: it.estimate * 5 for (name, cause), it in found.items() if name == "deaths"}
    assert likely == pytest.approx(
        {
            "entanglement": 99.8,
            "vessel_strike": 11,
            "hunting": 11.1,
            "natural": 14.1,
            "human": 121.9,
        }
    )


def test_few_recent_carcasses_borrow_the_causes_of_earlier_years_but_not_their_number():
    rows = [(2019, "natural", 2), (2012, "bycatch", 8), (1990, "hunting", 50)]
    found = figures(rows, Estimate(10.0))
    assert found["known", "bycatch"].estimate == found["deaths", "hunting"].estimate == 0
    assert found["deaths", "bycatch"].estimate == pytest.approx((10 - 2 / 5) * 0.8)


def test_a_human_cause_is_possible_though_none_was_found():
    rows = [(2020, "natural", 1), (2020, "unknown", 36)]
    found = figures(rows)
    assert found["deaths", "human"].estimate == 0 < found["deaths", "human"].upper
    assert found["over_pbr", ""].estimate > 0.3
    assert HazardShares.of(known(rows), 5, TOTAL, 50, np.random.default_rng(1)).likely == {}


def test_more_found_than_estimated_leaves_nothing_negative():
    found = figures(total=Estimate(2.0, 0.2, 1.6, 2.4))
    assert found["all_deaths", ""].estimate == pytest.approx(37 / 5)
    assert found["most", "entanglement"].estimate == pytest.approx((11 + 12) / 5)


def test_with_no_total_only_the_known_deaths_are_given_and_can_only_prove_a_breach():
    assert {name for name, _ in figures(total=None, limit=5)} == {"found", "known"}
    assert figures(total=None, limit=4)["over_pbr", ""].estimate == 1


def test_the_chance_over_the_limit_falls_as_the_limit_passes_through_the_range():
    human = figures()["deaths", "human"]
    over = [figures(limit=it)["over_pbr", ""].estimate for it in (human.lower, human.upper)]
    assert over == pytest.approx([0.975, 0.025], abs=0.002)


def test_the_ranges_hold_the_true_deaths_when_causes_are_found_unequally_often():
    rng, held = np.random.default_rng(2), []
    for _ in range(200):
        true = rng.multinomial(120, rng.dirichlet([2, 2, 2]))
        seen = rng.binomial(true, rng.permutation([0.08, 0.15, 0.4]))
        rows = zip([2020] * 3, ("bycatch", "hunting", "natural"), seen, strict=True)
        split = known(list(rows)).apportion(5, np.full(400, 24.0), rng)
        lower, upper = np.quantile(5 * split.likely(np.array([1, 0, 0]))[1:], [0.025, 0.975])
        held.append(lower <= true[0] <= upper)
    assert 0.9 < np.mean(held) < 0.99


def test_a_threat_s_share_of_the_hazard_is_its_share_of_the_deaths():
    shares = HazardShares.of(known(SEEN), 5, TOTAL, 50, np.random.default_rng(1))
    best = {name: factor[0] for name, factor in shares.scenarios(50).items()}
    assert best["without_entanglement"] == pytest.approx(14 / 25)
    assert best["half_human"] == pytest.approx(1 - 11 / 25)
    assert "without_natural" not in best
    assert shares.bounds["entanglement"] == pytest.approx((11 / 136, 122 / 136))


def test_maui_dolphins_can_bear_one_death_in_ten_years():
    assert 1 / potential_removal(Estimate(55, 55 * 0.15), 0.04, 0.1) == pytest.approx(
        10.3, abs=0.05
    )
