"""Numbers, trend and the removal limit for each area, with residency and the cells of the map."""

from tohora.errors import UnsupportedByData
from tohora.summaries import AreasSummary, ValidationSummary
from tohora.tables.sightings import PLACE_EFFORT, SIGHTINGS
from tohora.workflow.job import Job


def run(job: Job) -> None:
    if not (job.summary(ValidationSummary).has_places or job.setting("areas")):
        raise UnsupportedByData("The sightings give no places and no positions.")
    from tohora.areas.job import outputs as areas
    from tohora.identification.job import identification
    from tohora.places.sites import find_sites
    from tohora.population.catalogue import modelled_rows, own_ids

    ids = identification(job)
    rows = modelled_rows(job.read(SIGHTINGS), ids)
    sites = find_sites(rows)
    inside = areas.find_areas(job, rows, sites)
    job.summary(AreasSummary).named = [*job.setting("areas")]
    job.summary(AreasSummary).sites = sites.labels if sites else []
    job.summary(AreasSummary).effort_stated = not job.read(PLACE_EFFORT).empty
    # Where the two sides have IDs of their own, the commoner side's rows come first.
    one_side = len(ids.by_side(job.read(SIGHTINGS))[0])
    areas.write_residency(
        job, rows[:one_side], {name: it[:one_side] for name, it in inside.items()}
    )
    areas.write_visits(job, own_ids(rows["individual"], sides_apart=one_side < len(rows)), inside)
    areas.write_map(job, rows, inside)
    found = {}
    try:
        if sites:
            found = areas.find_numbers(job, rows, sites, inside)
        elif inside:
            raise UnsupportedByData(
                "It needs two sites or more, and most sightings to name theirs."
            )
    except UnsupportedByData as reason:
        job.skip("the number in each area", str(reason))
    areas.write_numbers(job, found)
