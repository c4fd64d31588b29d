"""A whole run of a coast with five areas, beside the same records with no places."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import yaml
from measurement import Measurement, best_time, ratio

from tohora.simulation.coast import Coast
from tohora.simulation.lives import BOTTLENOSE
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from workflow import TOHORA, peak_megabytes, quietly

RUN = [*TOHORA, "--cores", "2"]
SEASONS, FEMALES, COAST = 20, 120, Coast()
SURVEY = Survey(days=40, presence_otherwise=1, heterogeneity_sd=0.3, coast=COAST)
COLUMNS = ["individual", "date", "calf", "age_class", "sex"]


def write_study(folder: Path, females: int, *, places: bool) -> int:
    """Returns the number of sightings."""
    rng = np.random.default_rng(1)
    study = simulate_study(rng, SEASONS, females, BOTTLENOSE.draw(1.01, 1, rng), SURVEY)
    config = {"format_version": 1, "species": {"name": BOTTLENOSE.species}}
    if places:
        config["areas"] = {name: {"places": [name]} for name in COAST.names}
    for part in ("config", "data/sightings"):
        (folder / part).mkdir(parents=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config), "utf-8")
    columns = COLUMNS + ["location", "latitude", "longitude"] * places
    study.sightings[columns].to_csv(folder / "data/sightings/simulated.csv", index=False)
    return len(study.sightings)


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        plain, areas, large, watched = (Path(scratch, it) for it in "abcd")
        write_study(plain, FEMALES, places=False)
        write_study(watched, FEMALES, places=True)
        few = write_study(areas, FEMALES, places=True)
        many = write_study(large, 10 * FEMALES, places=True)
        memory = peak_megabytes(RUN, watched)
        without, once, tenfold = (
            best_time(partial(quietly, RUN, it), 1) for it in (plain, areas, large)
        )
        yield ratio("A study of five areas / the same records with no places", once, without, 2)
        yield Measurement("Its largest job", memory, 1000, "MB")
        yield ratio(f"The same, {many:,} sightings / {few:,}", tenfold, once, 10)
