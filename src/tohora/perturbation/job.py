"""The responses of growth, as tables and estimates."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.long_run import growth_rates
from tohora.matrix.staged import StagedModel, collapse
from tohora.perturbation.staged import group_sensitivities
from tohora.perturbation.tables import BY_ENTRY, BY_RATE, SWEEP
from tohora.perturbation.vital_rates import by_rate, sweep_rate
from tohora.workflow.job import Job

_MEASURES = ("sensitivity", "elasticity")


def write_entries(job: Job, best: StagedModel, growth: float) -> None:
    """The entries of the matrix between the life cycle's groups of stages."""
    matrix = collapse(best.matrices()[0], best.groups, best.long_run.stable[0])
    sensitivity = group_sensitivities(best)[0]
    by_entry = pd.DataFrame(product(best.groups, repeat=2), columns=["to", "from"]).assign(
        entry=matrix.ravel(),
        sensitivity=sensitivity.ravel(),
        elasticity=(sensitivity * matrix / growth).ravel(),
    )
    for row, measure in product(by_entry.query("entry > 0").to_dict("records"), _MEASURES):
        variant = f"{row['from']}_to_{row['to']}"
        job.report(f"perturbation.entry_{measure}", row[measure], variant, unit="", source=BY_ENTRY)
    job.write(BY_ENTRY, by_entry)


def write_rates(job: Job, best: StagedModel, draws: Mapping[str, Floats], growth: float) -> None:
    """Each rate's response, and λ over its plausible range: the config's, or else its draws'."""
    rows, sweeps, given = [], [], job.setting("perturbation.plausible")
    for row in by_rate(best).to_dict("records"):
        name = row["rate"]
        sweeps.append(sweep_rate(best, name))
        plausible = given.get(name, np.quantile(draws[name], [0.025, 0.975]))
        limits = np.clip(np.array(plausible, dtype=float), *best.sweep(name)[[0, -1]])
        reach = Estimate(growth, None, *np.sort(growth_rates(best.matrices({name: limits}))))
        for measure in _MEASURES:
            job.report(f"perturbation.{measure}", row[measure], name, unit="", source=BY_RATE)
        job.report("perturbation.lambda_range", reach, name, unit="per year", source=SWEEP)
        rows.append(row | {"plausible_lower": limits[0], "plausible_upper": limits[1]})
    job.write(BY_RATE, pd.DataFrame(rows))
    job.write(SWEEP, pd.concat(sweeps) if sweeps else pd.DataFrame())
