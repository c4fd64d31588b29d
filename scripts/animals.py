"""Each animal's story, the records to recheck, and the team's page of both."""

from tohora.animals import tables
from tohora.animals.job import to_recheck, with_areas, with_inferences
from tohora.animals.report.page import render_animals
from tohora.animals.stories import recorded, timelines
from tohora.intervals.calvings import find_calvings
from tohora.tables.sightings import ANIMALS, SIGHTINGS
from tohora.tables.store import conform
from tohora.workflow.job import Job


def run(job: Job) -> None:
    sightings, catalogue, biology = job.read(SIGHTINGS), job.read(ANIMALS), job.biology()
    calvings = find_calvings(sightings, biology.min_interval, biology.usual_stay, catalogue)
    calvings = calvings[~calvings["yearling"]]
    seasons = timelines(sightings, calvings)
    stories = with_inferences(
        job, with_areas(job, recorded(sightings, catalogue, calvings, seasons))
    )
    found = {
        tables.STORIES: stories.reset_index(),
        tables.TIMELINES: seasons,
        tables.RECHECK: to_recheck(job, stories),
    }
    for table, rows in found.items():
        job.write(table, rows)
    page = render_animals(job.setting("study.title"), *map(conform, found, found.values()))
    job.output("animals.html").write_bytes(page.encode())
    if count := len(found[tables.RECHECK]):
        job.own.terminal = f"Records to recheck: {count}. They are in results/animals.html."
