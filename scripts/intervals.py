"""Calvings, and the years between them."""

from tohora.errors import UnsupportedByData
from tohora.identification.job import identification
from tohora.intervals.calvings import find_calvings, find_intervals, listed_calvings
from tohora.intervals.summary import cumulative_means, mean_interval
from tohora.intervals.tables import CALVINGS, CUMULATIVE, INTERVALS
from tohora.tables.sightings import ANIMALS, SEASONS, SIGHTINGS
from tohora.workflow.job import Job


def run(job: Job) -> None:
    sightings, animals = identification(job).one_id_each(job.read(SIGHTINGS)), job.read(ANIMALS)
    if (sightings["calf"] == "").all() and listed_calvings(animals).empty:
        raise UnsupportedByData("The records hold no calf information, so no calving is known.")
    species = job.biology()
    calvings = find_calvings(sightings, species.min_interval, species.usual_stay, animals)
    intervals = find_intervals(calvings)
    mean = mean_interval(intervals["years"])
    seasons = job.read(SEASONS).query("surveyed")["season"]
    cumulative = cumulative_means(intervals, [*seasons, *intervals["second"]])

    job.write(CALVINGS, calvings)
    job.write(INTERVALS, intervals)
    job.write(CUMULATIVE, cumulative)
    job.report("interval.mean", mean, "observed", unit="years", source=INTERVALS, basis="counted")
    if len(intervals) > 1:
        job.report(
            "interval.sd",
            intervals["years"].std(),
            "observed",
            unit="years",
            source=INTERVALS,
            basis="counted",
        )
    job.report(
        "interval.females",
        intervals["individual"].nunique(),
        unit="females",
        source=INTERVALS,
        basis="counted",
    )
    job.report(
        "interval.calvings",
        (~calvings["yearling"]).sum(),
        unit="calvings",
        source=CALVINGS,
        basis="counted",
    )
    for season in cumulative["season"]:
        so_far = mean_interval(intervals.loc[intervals["second"] <= season, "years"])
        job.report(
            "interval.cumulative_mean",
            so_far,
            str(season),
            unit="years",
            source=CUMULATIVE,
            basis="counted",
        )
