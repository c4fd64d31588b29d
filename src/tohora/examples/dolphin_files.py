"""The example of a short study: one simulated summer with dolphins, some of them unmarked."""

from pathlib import Path

import numpy as np
import pandas as pd

from tohora.examples.simulated_files import HEADERS, LAST_SEASON, write_truth
from tohora.simulation.lives import BOTTLENOSE
from tohora.simulation.recording import Recording
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

_SEED, _FEMALES, _GROWTH = 1, 90, 1.01
_SURVEY = Survey(
    LAST_SEASON, days=14, presence_otherwise=1, detection=0.65, heterogeneity_sd=0.3, sex_learnt=0.2
)
_RECORDING = Recording(marking=0.3, never_marked=0.1, poor=0.15, poor_missed=0.2)
_HEADERS = {name: HEADERS[name] for name in ("date", "calf", "age_class", "quality")}


def write_dolphins(folder: Path) -> None:
    """Fill a new study's `data/` with the sightings, and the truth beside them."""
    rng = np.random.default_rng(_SEED)
    life = BOTTLENOSE.draw(_GROWTH, 1, rng)
    study = simulate_study(rng, 1, _FEMALES, life, _SURVEY, recording=_RECORDING)
    rows = pd.concat([study.sightings, study.unidentified]).sort_values("date", kind="stable")
    # The labels of missed matches would give them away.
    numbers = pd.factorize(rows["individual"])[0]
    rows["individual"] = [f"SIM{number + 1:04}" * (number >= 0) for number in numbers.tolist()]
    headers = {"individual": "Dolphin ID", **_HEADERS, "distinctiveness": "Distinctiveness"}
    path = folder / "data" / "sightings" / f"simulated-{LAST_SEASON}.csv"
    rows[list(headers)].rename(columns=headers).to_csv(path, index=False, lineterminator="\n")
    write_truth(study, folder)
