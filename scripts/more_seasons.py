"""How further survey seasons would narrow the intervals of calving interval and survival."""

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.management.job.more_seasons import imitate, write_stand_in
from tohora.management.planning.plans import summarise_trials, try_plans
from tohora.management.tables import PRECISION, TRIALS
from tohora.workflow.job import Block, Job


def resample(job: Job, block: Block) -> pd.DataFrame:
    _, stand_in, selected = imitate(job)
    years = sorted(set(job.setting("management.more_seasons.years")))
    return try_plans(stand_in, years, not selected, block.rng, block.count)


def draw(job: Job) -> pd.DataFrame:
    return job.resampled(TRIALS, resample, 5, job.setting("management.more_seasons.studies"))


def run(job: Job) -> None:
    studies = job.setting("management.more_seasons.studies")
    summary = summarise_trials(draw(job), studies)
    if summary.empty:
        raise UnsupportedByData(
            "At this study's sighting rates, most simulated studies give no interval of survival "
            "or of the calving interval even after the further seasons."
        )
    job.write(PRECISION, summary)
    job.rest_on("assumed")
    for row in summary.to_dict("records"):
        measure, variant, n = row["measure"], f"{row['plan']}_{row['further']}", row["studies"]
        unit = "per year" if measure.endswith("survival") else "years"
        for name, value, its_unit in [
            ("width", Estimate(row["width"], None, row["lower"], row["upper"], n), unit),
            ("bias", Estimate(row["bias"], row["bias_se"], n=n), unit),
            ("coverage", Estimate(row["coverage"], n=n), "probability"),
        ]:
            key = f"more_seasons.{measure}_{name}"
            job.report(key, value, variant, unit=its_unit, source=PRECISION)
    write_stand_in(job, *imitate(job))
