import math

import pandas as pd
import pytest

from published.stock_d import COMPUTED, PERIODS
from studies import configure, estimates, run_until, tohora
from tohora.workflow.receipt import Receipt

pytestmark = pytest.mark.slow


def test_stock_d_with_a_refused_variant_and_an_impossible_estimate(tmp_path):
    tohora("init", tmp_path, "--example", "stock-d")
    with (tmp_path / "data/growth_limits/variants.csv").open("a") as variants:
        variants.write("frail,5,5,0.1,0.5,1,0.05,0.05,0,,,4,1999,10032,1\n")
    others = [{"name": "E1", "value": 1.124}, {"name": "Slower", "value": 1.11}]
    configure(tmp_path, growth_limits={"limits": {}, "maximum": 1.118, "other_estimates": others})
    printed = " ".join(tohora("run", tmp_path).split())
    assert "above the biological maximum of λ = 1.118 (E1: 1.124)" in printed
    assert "no equilibrium" in printed

    found = estimates(tmp_path)
    for name, (capacity, rates) in COMPUTED.items():
        case = f"synthetic-catches/{name}"
        assert round(found["growth_limits.capacity", case]["estimate"]) == capacity
        for (first, last), rate in zip(PERIODS, rates, strict=True):
            row = found["growth_limits.growth_rate", f"{case}/{first}-{last}"]
            assert round(row["estimate"], 3) == rate
    assert not [variant for _, variant in found if "frail" in variant]
    report = (tmp_path / "results/report.html").read_text("utf-8")
    assert "they are made up" in report
    assert "faster than births alone allow" in report


def test_a_catch_series_and_a_target_are_enough(tmp_path):
    tohora("init", tmp_path)
    (tmp_path / "data/growth_limits").mkdir()
    catches = "".join(f"{year},1000\n" for year in range(1830, 1850))
    (tmp_path / "data/growth_limits/shore.csv").write_text(f"year,catch\n{catches}")
    run_until(tmp_path, "whaling")
    assert "growth_limits.target" in Receipt.load(tmp_path, "whaling").skipped

    configure(
        tmp_path, growth_limits={"maximum": 1.07, "target": {"year": 1900, "abundance": 3000}}
    )
    run_until(tmp_path, "whaling")
    paths = pd.read_csv(tmp_path / "results/whaling/trajectories.csv")
    assert paths.query("year == 1900")["abundance"].tolist() == pytest.approx([3000, 3000])
    steady = pd.read_csv(tmp_path / "results/whaling/variants.csv")["maximum_growth_rate"]
    assert steady.tolist() == pytest.approx([math.log(1.07)] * 2, abs=1e-4)
