"""The best estimates that the data allow, from the highest rung that they bear."""

from tohora.answer.job import grounds_of, report_answer, report_truth
from tohora.answer.ladder import climb
from tohora.summaries import AnswerSummary, ValidationSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    """Report `answer.*`, and a simulated study's truth beside it."""
    grounds = grounds_of(job)
    summary = job.summary(AnswerSummary)
    summary.all_marked = job.setting("identification.marked_share") == 1
    summary.too_few = grounds.too_few
    summary.found_none = job.summary(ValidationSummary).empty_seasons
    summary.transients = grounds.transients
    summary.uneven_detection = grounds.uneven_detection
    summary.seldom_return = grounds.seldom_return
    summary.calves_elsewhere = grounds.calves_elsewhere
    report_answer(job, climb(grounds))
    report_truth(job)
