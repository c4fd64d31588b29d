"""The calving-cycle model's records from a study's sightings, and the trends in its counts."""

from pathlib import Path

import pandas as pd

from tohora.calving_cycle.females import Females
from tohora.calving_cycle.records import CalvingRecords
from tohora.calving_cycle.tables import COUNTS
from tohora.errors import UnsupportedByData
from tohora.identification.job import identification
from tohora.intervals.tables import CALVINGS
from tohora.recapture.checks.sample import require_unselected
from tohora.tables.sightings import SEASONS, SIGHTINGS
from tohora.workflow.job import Job


def females_of_sightings(job: Job) -> Females:
    if reason := job.skipped("intervals"):
        raise UnsupportedByData(reason)
    sightings, seasons = identification(job).one_id_each(job.read(SIGHTINGS)), job.read(SEASONS)
    calvings = job.read(CALVINGS).query("not yearling")
    require_unselected(sightings)
    # A season whose records say nothing of calves is no survey of calvings.
    silent = set(sightings["season"]) - set(sightings["season"][sightings["calf"] != ""])
    silent -= set(calvings["season"])
    surveyed = seasons["season"][seasons["surveyed"] & ~seasons["season"].isin(silent)]
    return Females.from_sightings(
        calvings,
        surveyed.to_numpy(),
        sightings,
        job.setting("matrix.female_share.value") or 0.5,
    )


def write_trends(job: Job, records: CalvingRecords, second: Path | None) -> None:
    from tohora.calving_cycle.counts import compare_slopes, count_trend
    from tohora.calving_cycle.reading import read_counts

    series = {"calvings": (records.seasons[records.surveyed], records.calvings[records.surveyed])}
    if second:
        counts = read_counts(second)
        series["second"] = counts["season"].to_numpy(int), counts["count"].to_numpy(float)
    trends, frames = {}, []
    for name, (seasons, numbers) in series.items():
        try:
            trend = trends[name] = count_trend(seasons, numbers)
        except UnsupportedByData as reason:
            which = "the second series of counts" if name == "second" else "recorded calvings"
            job.skip(f"the trend in {which}", str(reason))
        else:
            columns = {"series": name, "season": seasons, "count": numbers, "fitted": trend.fitted}
            frames.append(pd.DataFrame(columns))
    job.write(COUNTS, pd.concat(frames) if frames else pd.DataFrame())
    slopes = {name: trend.slope for name, trend in trends.items()}
    if len(trends) == 2:
        comparison = compare_slopes(*trends.values())
        slopes["pooled"] = comparison.pooled
        job.report("calving_cycle.slopes_t", comparison.t, unit="", source=COUNTS)
        job.report("calving_cycle.slopes_p", comparison.p, unit="probability", source=COUNTS)
    for name, slope in slopes.items():
        job.report("calving_cycle.count_growth_rate", slope, name, unit="per year", source=COUNTS)
