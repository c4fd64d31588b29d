"""The best estimates that the data allow, from the highest rung that they bear."""

from tohora.answer.job import grounds_of, report_answer, report_truth
from tohora.answer.ladder import climb
from tohora.summaries import AnswerSummary, ValidationSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    """Report `answer.*`, and a simulated study's truth beside it."""
    grounds = grounds_of(job)
    job.summary(AnswerSummary).all_marked = job.setting("identification.marked_share") == 1
    job.summary(AnswerSummary).too_few = grounds.too_few
    job.summary(AnswerSummary).found_none = job.summary(ValidationSummary).empty_seasons
    job.summary(AnswerSummary).transients = grounds.transients
    job.summary(AnswerSummary).uneven_detection = grounds.uneven_detection
    job.summary(AnswerSummary).seldom_return = grounds.seldom_return
    job.summary(AnswerSummary).calves_elsewhere = grounds.calves_elsewhere
    report_answer(job, climb(grounds))
    report_truth(job)
