"""Count calvings, and pairs of them by one female, if the data can bear the model."""

from pathlib import Path

import numpy as np
import pandas as pd

from tohora.calving_cycle.females import Females
from tohora.calving_cycle.folder import find_calving_tables
from tohora.calving_cycle.job.stored import as_tables
from tohora.calving_cycle.records import CalvingRecords
from tohora.calving_cycle.tables import COUNTS, PAIRS, RECORDED
from tohora.calving_cycle.threshold import require_enough
from tohora.errors import UnsupportedByData
from tohora.identification.job import identification
from tohora.intervals.tables import CALVINGS
from tohora.recapture.checks.sample import require_unselected
from tohora.tables.sightings import SEASONS, SIGHTINGS
from tohora.workflow.job import Job
from tohora.workflow.species import biology


def run(job: Job) -> None:
    files, shortest = find_calving_tables(Path()), biology(job).min_interval
    if "pairs" in files:
        # These imports wait until they are needed, since many studies end at the threshold.
        from tohora.calving_cycle.reading import read_calving_tables

        females, records = None, read_calving_tables(files)
        if not job.skipped("intervals"):
            job.note(
                "The calving-cycle model uses the tables in `data/calving_cycle`, not the "
                "sightings. Remove the tables to use the sightings."
            )
    else:
        females = females_of_sightings(job)
        records = females.records()
    require_enough(records, shortest)

    for table, frame in as_tables(records, females).items():
        job.write(table, frame)
    pairs = np.triu(records.pairs, shortest).sum()
    job.report("calving_cycle.calvings", records.calvings.sum(), unit="calvings", source=RECORDED)
    job.report("calving_cycle.pairs", pairs, unit="pairs", source=PAIRS)
    if too_close := records.pairs.sum() - pairs:
        job.note(
            f"The calving-cycle model leaves out {too_close:.0f} of the pairs of calvings, which "
            f"are under `species.min_interval` ({shortest} years) apart."
        )
    write_trends(job, records, files.get("counts"))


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
