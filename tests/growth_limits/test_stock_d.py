from dataclasses import replace

import pytest

from published.stock_d import COMPUTED, PERIODS, PRINTED, SYNTHETIC_CATCHES, VARIANTS
from tohora.growth_limits.recovery import solve_recovery
from tohora.growth_limits.variants import after_whaling, describe_variants, solve_variants


def test_all_21_rows_of_m0_and_the_maximum():
    ours = describe_variants(VARIANTS).set_index("variant")
    assert len(ours) == 21
    assert ours["calf_mortality"].to_dict() == pytest.approx(PRINTED["m0"].to_dict(), abs=0.001)
    assert ours["maximum_growth_rate"].to_dict() == pytest.approx(
        PRINTED["maximum"].to_dict(), abs=0.001
    )


@pytest.mark.parametrize("name", COMPUTED)
def test_capacity_and_period_rates_on_the_synthetic_catches(name):
    found = solve_recovery(VARIANTS[name], SYNTHETIC_CATCHES)
    rates = [round(found.growth_rate(*period), 3) for period in PERIODS]
    assert (round(found.capacity), rates) == COMPUTED[name]


def test_every_variant_runs_on_each_series_and_a_refusal_stops_no_other():
    reference = VARIANTS["1"]
    unbalanced = replace(reference, life_history=replace(reference.life_history, rho_min=0.05))
    variants = {"1": reference, "unbalanced": unbalanced}
    halved = {year: catch / 2 for year, catch in SYNTHETIC_CATCHES.items()}
    series = {"core": halved, "fringe": SYNTHETIC_CATCHES}
    found = solve_variants(variants, series, after_whaling(series))

    capacities = found.capacities.set_index(["variant", "series"])
    assert capacities.loc[("1", "core"), "capacity"] < capacities.loc[("1", "fringe"), "capacity"]
    assert capacities.loc["unbalanced", "refused"].str.contains("no equilibrium").all()
    assert found.periods[["first", "last"]].to_numpy().tolist() == [[1968, 1972], [1968, 1977]] * 2
    assert found.trajectories.query("year == 1999")["abundance"].tolist() == pytest.approx(
        [10032] * 2
    )
    assert describe_variants(variants)["calf_mortality"].isna().tolist() == [False, True]
