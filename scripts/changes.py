"""What changed since the last frozen season."""

from pathlib import Path

import pandas as pd

from tohora.audit import tables
from tohora.audit.archive import FROZEN
from tohora.audit.diff import compare
from tohora.audit.manifest import describe_run
from tohora.audit.revisions import REVISED
from tohora.audit.snapshot import Snapshot
from tohora.estimate import Estimate
from tohora.matrix.life_cycle import growth_rate
from tohora.scope import GROUPS
from tohora.summaries import ChangesSummary, MatrixSummary
from tohora.tables.estimates import ESTIMATES
from tohora.tables.store import conform
from tohora.workflow.job import Job

_ANSWER_UNITS = {
    **{(f"answer.{group}", ""): "animals" for group in GROUPS},
    **{(f"answer.{group}_growth", "study"): "per year" for group in GROUPS},
    ("answer.season", ""): "season",
    ("answer.growth", "study"): "per year",
    ("answer.rung", ""): "rung",
}


def run(job: Job) -> None:
    archive = next(Path(name) for name in job.given.sources if name.startswith(f"{FROZEN}/"))
    before = Snapshot.of_archive(archive)
    estimates = conform(
        ESTIMATES, pd.DataFrame([row for it in job.upstream.values() for row in it.estimates])
    )
    after = Snapshot.of_tables(describe_run(job), estimates, job.read)
    difference = compare(before, after)

    job.summary(ChangesSummary).since = archive.stem
    job.write(tables.CATALOGUE, difference.catalogue)
    job.write(tables.SETUP, difference.setup)
    job.write(tables.ESTIMATES, difference.estimates)
    job.write(tables.GROWTH, difference.growth)
    kinds, whales = difference.catalogue["change"], difference.catalogue["individual"]
    for name, count, unit in [
        ("new_whales", (kinds == "new_whale").sum(), "animals"),
        ("new_calvings", (kinds == "new_calving").sum(), "calvings"),
        ("revised_whales", whales[kinds.isin(REVISED)].nunique(), "animals"),
    ]:
        job.report(f"change.{name}", count, unit=unit, source=tables.CATALOGUE, basis="counted")
    earlier = {(row["key"], row["variant"]): row for row in before.estimates.to_dict("records")}
    for row in difference.estimates.dropna(subset="before").to_dict("records"):
        if unit := _ANSWER_UNITS.get((row["key"], row["variant"]), ""):
            name = row["key"].removeprefix("answer.")
            then = Estimate.from_row(earlier[row["key"], row["variant"]])
            value = Estimate(then.estimate, basis=then.basis)
            job.report("change.before", value, name, unit=unit, source=tables.ESTIMATES)
    if before.model and after.model:
        job.rest_on(job.summary(MatrixSummary).basis)
        old, new = (float(growth_rate(m.rates(), m.cycle)) for m in (before.model, after.model))
        shares = zip(difference.growth["cause"], difference.growth["contribution"], strict=True)
        for key, values in [
            ("change.lambda", {"before": old, "after": new, "total": new - old}),
            ("change.lambda_contribution", dict(shares)),
        ]:
            for variant, value in values.items():
                job.report(key, value, variant, unit="per year", source=tables.GROWTH)
