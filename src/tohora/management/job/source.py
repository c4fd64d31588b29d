"""What the questions need from a life cycle, whichever of the three sources it comes from."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.management.answers import Answer
from tohora.management.break_even import Limits
from tohora.management.futures import Futures
from tohora.management.settings import Management
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.job.stored import distribution_of
from tohora.matrix.life_cycle import Rate
from tohora.matrix.staged import StagedModel
from tohora.matrix.tables import PARAMETERS
from tohora.summaries import Horizon, ManagementSummary
from tohora.workflow.job import Job


@dataclass(frozen=True)
class Case:
    """The life cycle under the rates of one period."""

    period: str
    limits: Limits
    interval: Floats
    """The calving interval of each draw in `limits`."""
    futures: Futures
    lives: Callable[[], np.random.Generator]
    """Gives the generator for a scenario's demographic stochasticity."""


@dataclass(frozen=True)
class Source:
    """`model` has the whole study's rates, and is the one whose elasticities are ranked."""

    model: StagedModel
    adults: str
    cases: Iterable[Case]
    variance: Mapping[str, Mapping[str, Estimate]]
    """Each input's share of the variance of λ, by the spread that survival is given."""
    elasticities: Iterable[Answer]


def horizon(job: Job, settings: Management, runs: int) -> tuple[int, Rate]:
    """The years to look ahead, and the yearly SD of each run, for rates that the config gives."""
    rows = job.read(PARAMETERS).query("parameter == 'yearly_sd'").to_dict("records")
    years, level = settings.years or job.setting("projection.years"), settings.yearly_sd
    own = distribution_of(rows[0]) if rows and level is None else None
    if level is None:
        level = own.value if own else job.setting("projection.yearly_sds")[0]
    job.summary(ManagementSummary).horizon = Horizon(years=years, yearly_sd=level)
    return years, own.draw(job.rng("yearly_sd"), runs, BOUNDS["yearly_sd"]) if own else level
