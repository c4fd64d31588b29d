"""Fit the calving cycle with missed calves modelled, and bootstrap it."""

import pandas as pd

from tohora.calving_cycle import tables
from tohora.calving_cycle.bootstrap import female_refits, parametric_refits
from tohora.calving_cycle.cautions import cautions
from tohora.calving_cycle.immigration import balance_lambda, immigration_test
from tohora.calving_cycle.job.fits import (
    check_refits,
    female_share,
    fitted,
    report_goodness,
    report_quantities,
    write_fits,
)
from tohora.summaries import CalvingCycleSummary
from tohora.workflow.job import Block, Job


def resample(job: Job, block: Block) -> pd.DataFrame:
    analysis, females = fitted(job)
    if females:
        refits = female_refits(females, analysis.selection, analysis.joint, block.rng, block.count)
    else:
        refits = parametric_refits(analysis.fullest, block.rng, block.count)
    balance = balance_lambda(refits.__getitem__, female_share(job))
    return refits.assign(draw=refits["draw"] + block.start, balance_lambda=balance)


def draw(job: Job) -> pd.DataFrame:
    return job.resampled(tables.REFITS, resample, 50, job.setting("calving_cycle.refits"))


def run(job: Job) -> None:
    analysis, females = fitted(job)
    refits = draw(job)
    draws = refits[refits["model"] == analysis.fullest.model.kind]
    check_refits(job, len(draws))
    job.write(tables.REFITS, refits)
    job.write(tables.DRAWS, draws)
    job.summary(CalvingCycleSummary).bootstrap = "females" if females else "parametric"
    for fit in write_fits(job, analysis):
        report_quantities(job, fit, refits[refits["model"] == fit.model.kind], bool(females))
    report_goodness(job, analysis)
    if analysis.joint:
        test = immigration_test(analysis.joint, refits, female_share(job))
        for name, estimate in (("balance_lambda", test.balance), ("excess_growth", test.excess)):
            job.report(f"calving_cycle.{name}", estimate, unit="per year", source=tables.REFITS)
        job.summary(CalvingCycleSummary).immigration = test.indicated
    else:
        job.skip("the joint model of the calving cycle", analysis.why_no_joint)
    for caution in cautions(analysis):
        job.note(caution)
