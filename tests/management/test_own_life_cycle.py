import numpy as np
import pytest

from studies import configure, reported, run_until, summary_of, tohora
from tohora.long_run import growth_rates
from tohora.management.break_even import limits
from tohora.matrix.by_stage import ByStage
from tohora.matrix.life_cycle import LIFE_CYCLES
from tohora.matrix.three_stages import ThreeStages

CYCLE = {
    "stages": ["newborn", "young", "breeder", "old"],
    "rates": {"s": {"value": 0.97, "distribution": "beta", "se": 0.01}, "maturing": 0.15},
    "numbers": {"interval": {"value": 3, "distribution": "normal", "se": 0.1}},
    "survival": {
        "newborn": {"young": "0.9"},
        "young": {"young": "s * (1 - maturing)", "breeder": "s * maturing"},
        "breeder": {"breeder": "s * 0.98", "old": "s * 0.02"},
        "old": {"old": "0.9"},
    },
    "births": {"breeder": {"newborn": "s * 0.5 / interval"}},
}


def growth(spared=(1, 1, 1, 1), interval=3, s=0.97):
    matrix = [
        [0, 0, s * 0.5 / interval, 0],
        [0.9, s * 0.85, 0, 0],
        [0, s * 0.15, s * 0.98, 0],
        [0, 0, s * 0.02, 0.9],
    ]
    return growth_rates(np.array(matrix) * spared)


@pytest.mark.parametrize("cycle", LIFE_CYCLES)
def test_the_three_stages_as_plain_matrices_have_the_same_limits(new_zealand, cycle):
    draws = new_zealand.draw(np.random.default_rng(1), 20)
    named = ThreeStages.of(cycle, new_zealand.rates(), draws.rates)
    start = 1000 * named.long_run.stable
    expected, found = (limits(each, 0.5, start) for each in (named, ByStage.of(named)))
    assert list(found) == list(expected)
    for key, values in expected.items():
        assert found[key] == pytest.approx(values, rel=1e-9)


@pytest.mark.slow
def test_a_users_own_stages_get_the_questions(nz_copy):
    config = 'format_version: 1\nspecies: {name: "southern right whale"}\n'
    (nz_copy / "config/config.yaml").write_text(config)
    scenarios = {"nets": {"share": 0.1}, "orphans": {"stage": "newborn", "share": 0.5}}
    configure(
        nz_copy,
        matrix={"own_life_cycle": CYCLE, "abundance": 500},
        projection={"runs": 100},
        management={"scenarios": scenarios | {"calves": {"stage": "calf", "share": 0.1}}},
    )
    run_until(nz_copy, "management")
    skipped = summary_of(nz_copy, "management").skipped_parts
    assert skipped == {"The scenario calves": "The life cycle has no stage named calf."}
    found = {key: each.estimate for key, each in reported(nz_copy, "management").items()}
    spare = found["management.bearable_share", "breeder"]
    assert growth((1, 1, 1 - spare, 1)) == pytest.approx(1)
    assert growth(interval=found["management.break_even", "calving_interval"]) == pytest.approx(1)
    assert found["management.bearable_share", "old"] == 1
    assert found["management.abundance", "none"] == pytest.approx(500 * growth() ** 30, rel=0.05)
    assert found["management.decline", "nets"] > 0.9 > 0.1 > found["management.decline", "none"]
    shares = {name: found["management.variance_share", name] for name in ("s", "interval")}
    assert shares["s"] > 0.9 > 0.1 > shares["interval"] > 0
    assert ("management.ranks_first", "s") in found

    tohora("run", nz_copy, "--", "report")
    assert "more breeder females die" in (nz_copy / "results/report.html").read_text("utf-8")
    configure(nz_copy, management={"scenarios": {"nets": {"stage": "breder", "share": 0.1}}})
    printed = tohora("run", nz_copy, "--", "management", status=None)
    assert "newborn, young, breeder, old, all" in " ".join(printed.split())
