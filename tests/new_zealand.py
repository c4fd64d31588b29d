"""The New Zealand study's inputs, for tests of the library."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from tohora.intervals.calvings import find_calvings, find_intervals
from tohora.intervals.summary import mean_interval
from tohora.matrix.distributions import Distribution
from tohora.matrix.model import MatrixModel

CHECKOUT = Path(__file__).parents[1]
WORKBOOK = "data/sightings/nz-calving-histories.xlsx"
SEASONS = range(2006, 2013)


@cache
def sightings():
    wide = pd.read_excel(CHECKOUT / WORKBOOK, dtype=str, engine="calamine").rename(
        columns={"ID": "individual"}
    )
    cells = wide.melt("individual", var_name="season").query("value != '0'")
    calf = cells["value"].map({"C": "yes", "1": "no"})
    return cells.assign(calf=calf).astype({"season": int}).drop(columns="value")


@cache
def intervals():
    return find_intervals(find_calvings(sightings()))


def model(cycle="published", **values):
    """The thesis's model, with any best values replaced."""
    survival = Distribution(0.98, "logit_normal", se=0.07, logit_sd=0.5)
    parameters = {
        "calf_survival": Distribution(0.914, "uniform", lower=0.837, upper=0.914),
        "juvenile_survival": survival,
        "adult_survival": survival,
        "age_at_first_reproduction": Distribution(7.67, "uniform", lower=7, upper=9),
        "calving_interval": Distribution.from_estimate(mean_interval(intervals()["years"])),
        "female_share": Distribution(0.5),
        "abundance": Distribution(1074),
    }
    parameters |= {name: replace(parameters[name], value=value) for name, value in values.items()}
    return MatrixModel(parameters, cycle)
