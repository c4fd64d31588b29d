"""Solve each variant of the recovery from whaling, on each catch series."""

from pathlib import Path

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.growth_limits.balance import calving_rate_for
from tohora.growth_limits.folder import GROWTH_LIMITS, find_catch_tables
from tohora.growth_limits.life_history import LifeHistory
from tohora.growth_limits.reading.catch_tables import read_catches, read_variants
from tohora.growth_limits.recovery import Variant
from tohora.growth_limits.settings import GrowthLimits
from tohora.growth_limits.tables import CAPACITIES, CATCHES, PERIODS, TRAJECTORIES, VARIANTS
from tohora.growth_limits.variants import (
    Recoveries,
    after_whaling,
    describe_variants,
    solve_variants,
)
from tohora.workflow.job import Job
from tohora.workflow.species import biology

# μ for a study with no table of variants: the first two values of Brandão & Butterworth.
SHAPES = {"linear": 1, "late": 3}


def run(job: Job) -> None:
    files, variants_file = find_catch_tables(Path())
    if not files:
        raise UnsupportedByData(f"There is no catch series in `{GROWTH_LIMITS}`.")
    settings = job.section("growth_limits", GrowthLimits).for_species(biology(job))
    columns = settings.catch_columns
    series = {name: read_catches(path, columns.get(path.name, ())) for name, path in files.items()}
    variants = read_variants(variants_file, settings) if variants_file else at_limits(settings)
    target = settings.target and (settings.target.year, settings.target.abundance)
    if target and target not in [(each.target_year, each.target) for each in variants.values()]:
        job.note("`growth_limits.target` is unused, since every variant has a target of its own.")
    job.fact("default_variants", variants_file is None)
    rows = [(name, *row) for name, catches in series.items() for row in catches.items()]
    job.write(CATCHES, pd.DataFrame(rows, columns=list(CATCHES.columns)))
    write_variants(job, describe_variants(variants))
    periods = settings.periods or after_whaling(series)
    write_recoveries(job, solve_variants(variants, series, periods))


def at_limits(settings: GrowthLimits) -> dict[str, Variant]:
    """Variants that grow at the biological maximum when whales are few."""
    if settings.target is None:
        raise UnsupportedByData(
            "There are catches but no abundance to fit them to. Set `growth_limits.target`."
        )
    survival, age = settings.limits.survival, settings.limits.age_at_first_calving
    rate = settings.limits.calving_rate
    if settings.maximum and (rate := calving_rate_for(settings.maximum, survival, age)) > 1:
        raise UnsupportedByData(
            f"No calving rate gives λ = {settings.maximum:g} with first calving at {age:g} years. "
            f"Give `growth_limits.limits` instead, or a table of variants in `{GROWTH_LIMITS}`."
        )
    return {
        name: Variant(
            LifeHistory.at_limits(rate, survival, age, mu),
            settings.first_capture_age,
            settings.target.year,
            settings.target.abundance,
        )
        for name, mu in SHAPES.items()
    }


def write_variants(job: Job, variants: pd.DataFrame) -> None:
    job.write(VARIANTS, variants)
    for row in variants.dropna(subset="calf_mortality").to_dict("records"):
        for name in ("calf_mortality", "maximum_growth_rate"):
            key = f"growth_limits.{name}"
            job.report(key, row[name], row["variant"], unit="per year", source=VARIANTS)


def write_recoveries(job: Job, found: Recoveries) -> None:
    job.write(CAPACITIES, found.capacities)
    job.write(PERIODS, found.periods)
    job.write(TRAJECTORIES, found.trajectories)
    for row in found.capacities.to_dict("records"):
        case = f"variant {row['variant']} on {row['series']}"
        if row["refused"]:
            job.skip(case, row["refused"])
            continue
        if not row["unique"]:
            job.note(f"More than one capacity hits the target of {case}. The smallest is used.")
        for name in ("capacity", "lowest_abundance"):
            variant = f"{row['series']}/{row['variant']}"
            job.report(
                f"growth_limits.{name}", row[name], variant, unit="whales", source=CAPACITIES
            )
    for row in found.periods.to_dict("records"):
        variant = "{series}/{variant}/{first}-{last}".format_map(row)
        key = "growth_limits.growth_rate"
        job.report(key, row["growth_rate"], variant, unit="per year", source=PERIODS)
