"""The best estimates that the data allow, from the highest rung that they bear."""

from tohora.answer.job import grounds_of, report_answer, report_truth
from tohora.answer.ladder import climb
from tohora.workflow.job import Job


def run(job: Job) -> None:
    """Report `answer.*`, and a simulated study's truth beside it."""
    grounds = grounds_of(job)
    job.fact("all_marked", job.setting("identification.marked_share") == 1)
    job.fact("too_few", grounds.too_few)
    job.fact("found_none", job.upstream["validate"].facts.get("empty_seasons", []))
    job.fact("transients", grounds.transients)
    job.fact("uneven_detection", grounds.uneven_detection)
    job.fact("seldom_return", grounds.seldom_return)
    job.fact("calves_elsewhere", grounds.calves_elsewhere)
    report_answer(job, climb(grounds))
    report_truth(job)
