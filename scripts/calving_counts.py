"""Count calvings, and pairs of them by one female, if the data can bear the model."""

from pathlib import Path

import numpy as np

from tohora.calving_cycle.folder import find_calving_tables
from tohora.calving_cycle.job.counts import females_of_sightings, write_trends
from tohora.calving_cycle.job.stored import as_tables
from tohora.calving_cycle.tables import PAIRS, RECORDED
from tohora.calving_cycle.threshold import require_enough
from tohora.workflow.job import Job


def run(job: Job) -> None:
    files, shortest = find_calving_tables(Path()), job.biology().min_interval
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
    job.report(
        "calving_cycle.calvings",
        records.calvings.sum(),
        unit="calvings",
        source=RECORDED,
        basis="counted",
    )
    job.report("calving_cycle.pairs", pairs, unit="pairs", source=PAIRS, basis="counted")
    if too_close := records.pairs.sum() - pairs:
        job.note(
            f"The calving-cycle model leaves out {too_close:.0f} of the pairs of calvings, which "
            f"are under `species.min_interval` ({shortest} years) apart."
        )
    write_trends(job, records, files.get("counts"))
