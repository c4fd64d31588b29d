import math

import pandas as pd
import pytest

from published.stock_d import COMPUTED, PERIODS
from studies import configure, estimates, run_until, summary_of, tohora

pytestmark = pytest.mark.slow


def test_stock_d_gives_its_rates_and_marks_the_catches_as_made_up(example_run):
    study = example_run("stock-d")
    found = estimates(study)
    for name, (capacity, rates) in COMPUTED.items():
        case = f"synthetic-catches/{name}"
        assert round(found["growth_limits.capacity", case]["estimate"]) == capacity
        for (first, last), rate in zip(PERIODS, rates, strict=True):
            row = found["growth_limits.growth_rate", f"{case}/{first}-{last}"]
            assert round(row["estimate"], 3) == rate
    assert "they are made up" in (study / "results/report.html").read_text("utf-8")


def test_east_australia_grows_faster_than_humpbacks_can(example_run):
    study = example_run("east-australia")
    (warning,) = summary_of(study, "growth_limits").notes
    assert "above the biological maximum of λ = 1.118" in warning
    assert "1.124" in warning
    assert "faster than births alone allow" in (study / "results/report.html").read_text("utf-8")


def test_a_catch_series_and_a_target_are_enough(tmp_path):
    tohora("init", tmp_path)
    (tmp_path / "data/growth_limits").mkdir()
    catches = "".join(f"{year},1000\n" for year in range(1830, 1850))
    (tmp_path / "data/growth_limits/shore.csv").write_text(f"year,catch\n{catches}")
    run_until(tmp_path, "whaling")
    assert "growth_limits.target" in summary_of(tmp_path, "whaling").skipped

    configure(
        tmp_path, growth_limits={"maximum": 1.07, "target": {"year": 1900, "abundance": 3000}}
    )
    run_until(tmp_path, "whaling")
    paths = pd.read_csv(tmp_path / "results/whaling/trajectories.csv")
    assert paths.query("year == 1900")["abundance"].tolist() == pytest.approx([3000, 3000])
    steady = pd.read_csv(tmp_path / "results/whaling/variants.csv")["maximum_growth_rate"]
    assert steady.tolist() == pytest.approx([math.log(1.07)] * 2, abs=1e-4)
