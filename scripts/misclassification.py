"""The simulation by Carroll et al. (2013) of POPAN-τ when breeders go unrecognised."""

import pandas as pd

from tohora.estimate import Estimate
from tohora.recapture.checks.misclassification import level_name, run_replicates, summarise
from tohora.recapture.tables import MISCLASSIFICATION, MISCLASSIFICATION_REPLICATES, variant
from tohora.workflow.job import Block, Job


def resample(job: Job, block: Block) -> pd.DataFrame:
    replicates = run_replicates(block.rng, block.count)
    return replicates.assign(replicate=replicates["replicate"] + block.start)


def draw(job: Job) -> pd.DataFrame:
    return job.resampled(
        MISCLASSIFICATION_REPLICATES,
        resample,
        5,
        job.setting("recapture.misclassification_replicates"),
    )


def run(job: Job) -> None:
    replicates = draw(job)
    summary = summarise(replicates)
    job.rest_on("assumed")
    job.write(MISCLASSIFICATION_REPLICATES, replicates)
    job.write(MISCLASSIFICATION, summary)
    for row in summary.query("fitted > 0").to_dict("records"):
        name = variant(row["parameter"], level_name(row["recognised"]))
        results = {
            "bias": Estimate(row["bias"], row["bias_se"], n=row["fitted"]),
            "coverage": Estimate(row["coverage"], n=row["fitted"]),
        }
        for key, result in results.items():
            job.report(
                f"misclassification.{key}", result, name, unit="share", source=MISCLASSIFICATION
            )
