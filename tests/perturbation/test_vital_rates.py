from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import new_zealand
from thesis_values import ENTRY_ELASTICITY, PERTURBATION, to_digits
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import LIFE_CYCLES, STAGES, VitalRates, growth_rate, projection_matrix
from tohora.matrix.three_stages import ThreeStages
from tohora.perturbation.contributions import split_change
from tohora.perturbation.vital_rates import perturb_rates, sweep_rate

some_rates = st.builds(VitalRates, *[st.floats(0.05, 0.99)] * 5)
cycles = st.sampled_from(LIFE_CYCLES)


def test_the_new_zealand_sensitivities_and_elasticities():
    rates = new_zealand.model().rates()
    table = perturb_rates(rates).set_index("rate")
    for name, expected in PERTURBATION.items():
        assert tuple(table.loc[name, ["sensitivity", "elasticity"]]) == to_digits(expected, 4)
    by_entry = analyse(projection_matrix(rates)).elasticity
    for name, expected in ENTRY_ELASTICITY.items():
        source, target = map(STAGES.index, name.split("_to_"))
        assert by_entry[target, source] == to_digits(expected, 4)


@given(some_rates, cycles)
def test_sensitivities_are_the_slopes_of_lambda(rates, cycle):
    for row in perturb_rates(rates, cycle).itertuples():
        up, down = (
            growth_rate(replace(rates, **{row.rate: row.value + h}), cycle) for h in (1e-6, -1e-6)
        )
        assert row.sensitivity == pytest.approx((up - down) / 2e-6, abs=1e-6)


def test_where_two_parts_of_a_life_cycle_grow_alike_there_is_no_derivative():
    assert perturb_rates(VitalRates(0.9, 0.9, 0, 0.9, 0.2))["sensitivity"].isna().all()


def test_the_sweep_passes_through_the_best_value_in_steps_of_a_thousandth():
    rates = new_zealand.model().rates()
    sweep = sweep_rate(ThreeStages.of("published", rates), "adult_survival")
    sweep = sweep.set_index("value")["growth"]
    assert len(sweep) == 1001
    assert sweep[0.98] == pytest.approx(growth_rate(rates))
    assert sweep[0.892] < 1 < sweep[0.893]


@given(some_rates, some_rates, cycles, cycles)
def test_contributions_sum_to_the_change_in_lambda(before, after, old_cycle, new_cycle):
    change = growth_rate(after, new_cycle) - growth_rate(before, old_cycle)
    parts = split_change(before, after, old_cycle, new_cycle)
    assert parts["contribution"].sum() == pytest.approx(change, abs=1e-12)
    assert ("life_cycle" in set(parts["cause"])) == (old_cycle != new_cycle)


def test_a_small_change_contributes_its_sensitivity_times_its_size():
    before = new_zealand.model().rates()
    after = replace(before, adult_survival=0.9801, fecundity=before.fecundity - 0.0001)
    parts = split_change(before, after)["contribution"] / 0.0001
    assert list(parts) == pytest.approx([0, 0, 0, 0.7144, -0.3170], abs=0.001)
