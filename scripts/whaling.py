"""Solve each variant of the recovery from whaling, on each catch series."""

from pathlib import Path

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.growth_limits.folder import GROWTH_LIMITS, find_catch_tables
from tohora.growth_limits.job.whaling import at_limits, write_recoveries, write_variants
from tohora.growth_limits.reading.catch_tables import read_catches, read_variants
from tohora.growth_limits.settings import GrowthLimits
from tohora.growth_limits.tables import CATCHES
from tohora.growth_limits.variants import (
    after_whaling,
    describe_variants,
    solve_variants,
)
from tohora.summaries import WhalingSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    files, variants_file = find_catch_tables(Path())
    if not files:
        raise UnsupportedByData(f"There is no catch series in `{GROWTH_LIMITS}`.")
    job.rest_on("assumed")
    settings = job.section("growth_limits", GrowthLimits).for_species(job.biology())
    columns = settings.catch_columns
    series = {name: read_catches(path, columns.get(path.name, ())) for name, path in files.items()}
    variants = read_variants(variants_file, settings) if variants_file else at_limits(settings)
    target = settings.target and (settings.target.year, settings.target.abundance)
    if target and target not in [(each.target_year, each.target) for each in variants.values()]:
        job.note("`growth_limits.target` is unused, since every variant has a target of its own.")
    job.summary(WhalingSummary).default_variants = variants_file is None
    rows = [(name, *row) for name, catches in series.items() for row in catches.items()]
    job.write(CATCHES, pd.DataFrame(rows, columns=list(CATCHES.columns)))
    write_variants(job, describe_variants(variants))
    periods = settings.periods or after_whaling(series)
    write_recoveries(job, solve_variants(variants, series, periods))
