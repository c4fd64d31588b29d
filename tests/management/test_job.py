"""The manager's questions through the workflow, and the sentences that the report makes of them."""

import json

import pytest
from pydantic import ValidationError

from studies import configure, estimates, run_until, summary_of, tohora
from tohora.management.settings import Management
from tohora.report.text import plain


def words(study, section):
    """The section's paragraphs, captions and cells as one text."""
    document = json.loads((study / "results/document.json").read_bytes())
    (found,) = [each for each in document["sections"] if each["slug"] == section]
    parts = [block.get("text") or block["caption"] for block in found["blocks"]]
    parts += [" | ".join(row) for block in found["blocks"] for row in block.get("rows", ())]
    return plain("\n".join(parts)).replace("\N{NO-BREAK SPACE}", " ")


def run_new_zealand(folder, **sections):
    tohora("init", folder, "--example", "new-zealand")
    configure(folder, **sections)
    run_until(folder, "figures")


def test_new_zealand_answers(nz_run):
    found = {key: row["estimate"] for key, row in estimates(nz_run).items()}
    assert found["management.break_even", "adult_survival"] == pytest.approx(0.8922, abs=5e-5)
    assert found["management.break_even", "calving_interval"] == pytest.approx(18.6, abs=0.05)
    for spread, share in [("0.5", 0.74), ("0.1", 0.15)]:
        row = estimates(nz_run)["management.adult_variance_share", spread]
        assert row["estimate"] == pytest.approx(share, abs=0.005 + 3 * row["se"])
    assert found["management.decline", "deaths_20"] < 0.5 < found["management.decline", "deaths_50"]
    assert ("management.years_to_target", "deaths_50") not in found
    text = words(nz_run, "management")
    assert "Growth stops if about 45 more adult females die each year." in text
    assert "Better data on adult survival" in text
    assert "calving interval would come first" in text
    assert "Fecundity (m) | 0.159 | never" in text


@pytest.mark.slow
def test_a_small_declining_population_reads_as_declining(tmp_path):
    run_new_zealand(
        tmp_path,
        matrix={"adult_survival": {"value": 0.7}, "abundance": {"value": 40}},
        management={
            "demographic_randomness": True,
            "capacity": 200,
            "target": 100,
            "threshold": 5,
            "scenarios": {"ship_strike": {"deaths": 2}},
        },
    )
    text, found = words(tmp_path, "management"), estimates(tmp_path)
    assert "The population is not growing, and has no room for extra deaths." in text
    assert "No possible calving interval" in text
    assert "unlikely to reach 100 females" in text
    assert "Ship strike: 2 adult females lost a year" in text
    assert "Juvenile survival has the largest elasticity" in text
    below = [found["management.below_threshold", n]["estimate"] for n in ("none", "ship_strike")]
    assert 0 < below[0] < below[1]
    assert found["management.abundance", "none"]["upper"] % 1 == 0


@pytest.mark.slow
def test_chosen_females_get_further_seasons_only_from_an_abundance(tmp_path):
    more = {"more_seasons": {"enabled": True, "studies": 10, "years": [12]}}
    run_new_zealand(tmp_path, management=more)
    assert "it gives no sighting rate of its own" in words(tmp_path, "more-seasons")
    keys = {key for key, _ in estimates(tmp_path)}
    assert "more_seasons.cycle_interval_width" in keys
    assert "more_seasons.recapture_survival_width" not in keys

    configure(tmp_path, matrix={"abundance": None}, management={"capacity": 5000})
    run_until(tmp_path, "more_seasons", "management")
    assert "no sighting rate to simulate from" in summary_of(tmp_path, "more_seasons").skipped
    skipped = summary_of(tmp_path, "management").skipped_parts
    assert "needs a starting abundance" in skipped["The setting management.capacity"]
    assert "bearable_deaths" not in (tmp_path / "results/management/break_even.csv").read_text()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"scenarios": {"idle": {"stage": "calf"}}}, "changes nothing"),
        ({"scenarios": {"none": {"share": 0.1}}}, "cannot name a scenario"),
        ({"scenarios": {"=1+1": {"share": 0.1}}}, "cannot name a scenario"),
        ({"scenarios": {"percent": {"share": 5}}}, "less than or equal to 1"),
        ({"target": 100, "threshold": 200}, "not above threshold"),
    ],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        Management(**settings)
