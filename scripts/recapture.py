"""Survival, abundance and realised growth by capture-recapture."""

from tohora.errors import UnsupportedByData
from tohora.recapture.job.inputs import adult_survival, find_data_sets, with_indices
from tohora.recapture.settings import Recapture
from tohora.recapture.tables import FROM_SIGHTINGS
from tohora.workflow.job import Job


def run(job: Job) -> None:
    settings = job.section("recapture", Recapture)
    data_sets = find_data_sets(job, settings)
    analyses, loaded, reasons = {}, {}, {}
    for name, (load, own) in data_sets.items():
        try:
            loaded[name] = load()
            # Imported here, so that a study that is skipped does not wait for scipy.
            from tohora.recapture.analysis import analyse

            c_hat = own.c_hat or settings.c_hat
            analyses[name] = analyse(
                with_indices(job, loaded[name].data, own.models or settings.models),
                job.rng(name),
                own.models or settings.models,
                c_hat,
                settings.drop_first_encounters,
                job.progress,
            )
        except UnsupportedByData as reason:
            reasons[name] = str(reason)
    if not analyses:
        raise UnsupportedByData(" ".join(dict.fromkeys(reasons.values())))
    for name, why in reasons.items():
        job.skip(f"capture-recapture of {name}", why)
    if FROM_SIGHTINGS in analyses and (adults := adult_survival(job, settings)):
        analyses[FROM_SIGHTINGS].results["adult_survival", ""] = adults

    from tohora.recapture.job.outputs import write_results

    write_results(job, analyses, loaded)
