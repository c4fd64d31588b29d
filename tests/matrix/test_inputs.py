"""What the matrix takes from a study's estimates."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.intake.study import read_sightings
from tohora.matrix.job.fitted_rates import choose_posterior, too_few
from tohora.matrix.job.inputs import collect_parameters
from tohora.matrix.settings.section import Matrix
from tohora.recapture.job.inputs import adult_survival
from tohora.recapture.settings import Recapture
from tohora.summaries import PopulationSummary, RecaptureSummary
from tohora.tables.sightings import SIGHTINGS

CASE = Path(__file__).parents[1] / "intake/cases/juveniles-in-adult-survival/data/sightings"
POOLED = {("recapture.survival", ""): 0.949, ("recapture.abundance", ""): 126}
MODELLED = {("population.females", "2018"): 69, ("population.females", "2019"): 71}


def job_with(values, **of_population):
    """A job whose earlier stages made these estimates."""
    rows = [{"key": key, "variant": variant} for key, variant in values]
    upstream = {
        "population": PopulationSummary(estimates=rows, **of_population),
        "recapture": RecaptureSummary(data_sets=[{"name": "sightings"}]),
    }
    found = {key: Estimate(value) for key, value in values.items()}
    return SimpleNamespace(
        estimate=lambda key, variant="": found.get((key, variant)),
        upstream=upstream,
        summary=lambda kind: upstream[kind.STAGE],
        skipped=lambda stage: "",
        note=lambda text: None,
    )


def taken(job, **given):
    parameters, _ = collect_parameters(job, Matrix(calving_interval=3, **given))
    return parameters.set_index("parameter")["value"]


def test_adult_survival_leaves_out_the_juveniles():
    sightings = read_sightings(CASE)
    seasons = pd.DataFrame({"season": range(2000, 2020), "surveyed": True, "effort": np.nan})
    job = SimpleNamespace(
        read=lambda table: sightings if table is SIGHTINGS else seasons,
        rng=lambda purpose: np.random.default_rng(1),
        summary=lambda kind: kind(),
    )
    adults = adult_survival(job, Recapture()).estimate
    assert adults == pytest.approx(0.972, abs=5e-4)
    job = job_with(POOLED | {("recapture.adult_survival", ""): adults})
    assert taken(job, adult_survival={"key": "recapture.survival"})["adult_survival"] == adults


@pytest.mark.parametrize(
    ("key", "others", "females"),
    [
        ("recapture.abundance", {("recapture.abundance", "female"): 60, **MODELLED}, 60),
        ("recapture.abundance", MODELLED, 71),
        ("recapture.abundance", {}, 63),
        ("population.abundance", MODELLED, 71),
    ],
)
def test_a_number_of_both_sexes_becomes_females(key, others, females):
    job = job_with(POOLED | others, fitted=bool(others))
    assert taken(job, abundance={"key": key})["abundance"] == females


def test_a_model_that_is_not_trusted_feeds_no_matrix():
    job = job_with(MODELLED, fitted=False, distrust="It does not fit.")
    assert choose_posterior(job, Matrix()) is None
    with pytest.raises(UnsupportedByData, match="does not fit"):
        choose_posterior(job, Matrix(rates_from="population"))
    with pytest.raises(UnsupportedByData, match="does not fit"):
        taken(job, abundance={"key": "population.females"})


def test_only_default_rates_are_withheld_from_a_tiny_catalogue():
    dozen, score = (job_with({("sightings.individuals", ""): n}) for n in (12, 20))
    assert "holds 12 animals, too few" in too_few(dozen, Matrix())
    assert not too_few(dozen, Matrix(adult_survival=0.97))
    assert not too_few(score, Matrix())
