"""The recoveries from whaling, as tables and estimates."""

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.growth_limits.balance import calving_rate_for
from tohora.growth_limits.folder import GROWTH_LIMITS
from tohora.growth_limits.life_history import LifeHistory
from tohora.growth_limits.recovery import Variant
from tohora.growth_limits.settings import GrowthLimits
from tohora.growth_limits.tables import CAPACITIES, PERIODS, TRAJECTORIES, VARIANTS
from tohora.growth_limits.variants import (
    Recoveries,
)
from tohora.workflow.job import Job

# μ for a study with no table of variants: the first two values of Brandão & Butterworth.
SHAPES = {"linear": 1, "late": 3}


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
