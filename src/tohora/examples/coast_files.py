"""The example with places: simulated dolphins along a coast, whose rates follow their prey."""

from pathlib import Path

import numpy as np
import pandas as pd

from tohora.examples.simulated_files import HEADERS, LAST_SEASON, write_truth
from tohora.simulation.coast import Coast
from tohora.simulation.coasts import prey_conditions
from tohora.simulation.lives import BOTTLENOSE
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

_SEED, _SEASONS, _FEMALES, _GROWTH = 1, 18, 120, 1.03
# The northern dolphins fare worse, and the southernmost site is dropped for the last four seasons.
_COAST = Coast(reach=0.55, northern_hazard=0.05, surveyed=((0, 99),) * 4 + ((0, _SEASONS - 5),))
_SURVEY = Survey(
    LAST_SEASON - _SEASONS + 1, days=40, presence_otherwise=1, heterogeneity_sd=0.3, coast=_COAST
)
_HEADERS = {name: HEADERS[name] for name in ("date", "calf", "age_class", "sex", "location")}


def write_coast(folder: Path) -> None:
    """Fill a new study's `data/` with the sightings and the prey, and the truth beside them."""
    rng = np.random.default_rng(_SEED)
    life, prey = BOTTLENOSE.draw(_GROWTH, 1, rng), rng.standard_normal(_SEASONS).round(2)
    study = simulate_study(rng, _SEASONS, _FEMALES, life, _SURVEY, prey_conditions(prey, rng))
    headers = {
        "individual": "Dolphin ID",
        **_HEADERS,
        "latitude": "Latitude",
        "longitude": "Longitude",
    }
    years = {"Year": study.seasons["season"]}
    write_truth(study, folder)
    for name, table in {
        "sightings/simulated.csv": study.sightings[list(headers)].rename(columns=headers),
        "covariates.csv": pd.DataFrame(years | {"prey": prey}),
        "truth/sites.csv": pd.DataFrame(study.by_site, columns=_COAST.names)
        .round(1)
        .assign(**years),
    }.items():
        table.to_csv(folder / "data" / name, index=False, lineterminator="\n")
