"""Deaths by cause against their limit, and the future with each threat halved or removed."""

from tohora.errors import UnsupportedByData
from tohora.summaries import AnswerSummary, DeathsSummary
from tohora.workflow.job import Job

_NO_CAUSES = (
    "No cause of death is recorded. A `Cause of death` column in the catalogue, or a table "
    "`data/deaths.csv`, would give the deaths by cause and the future without each threat."
)


def _declines(job: Job) -> bool:
    verdict = job.summary(AnswerSummary).verdict
    return "down" in (verdict.now, verdict.recent)


def run(job: Job) -> None:
    """With no causes, it gives only the cut in all deaths that would stop a decline."""
    has_causes = job.summary(DeathsSummary).causes_recorded
    if not (has_causes or job.setting("threats.shares") or _declines(job)):
        raise UnsupportedByData(_NO_CAUSES)
    from tohora.threats.job.relief import outlook_of, write_relief
    from tohora.threats.job.toll import known_deaths, write_toll

    known, outlook = known_deaths(job), outlook_of(job)
    if known:
        write_toll(job, known)
    elif outlook:
        job.skip("Deaths by cause", _NO_CAUSES)
    else:
        raise UnsupportedByData(_NO_CAUSES)
    if outlook:
        write_relief(job, outlook, known)
    else:
        job.skip("The future without each threat", "It needs living animals, and their own rates.")
