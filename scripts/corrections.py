"""Split the intervals that may hide a missed calf."""

import pandas as pd

from tohora.intervals.missed_calves import CORRECTIONS, correct_intervals, seasons_without_calf
from tohora.intervals.summary import mean_interval
from tohora.intervals.tables import CORRECTED, INTERVALS
from tohora.tables.sightings import SIGHTINGS
from tohora.workflow.job import Job


def run(job: Job) -> None:
    without_calf = seasons_without_calf(job.read(SIGHTINGS))
    species, tables = job.biology(), []
    # Each correction is a rule that takes the species' usual cycle to hold.
    job.rest_on("assumed")
    for correction in CORRECTIONS:
        corrected = correct_intervals(
            job.read(INTERVALS),
            correction,
            species.cycle_length,
            species.min_interval,
            without_calf,
        )
        years = corrected["years"]
        job.report(
            "interval.mean", mean_interval(years), correction, unit="years", source=CORRECTED
        )
        if len(years) > 1:
            job.report("interval.sd", years.std(), correction, unit="years", source=CORRECTED)
        tables.append(corrected.assign(correction=correction))
    job.write(CORRECTED, pd.concat(tables))
