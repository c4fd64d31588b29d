"""The tables of the projections. A level is a yearly SD, `study`, `recent` or `stated_se`."""

from tohora.tables.table import CATEGORY, COUNT, FLOAT, INT, OPTIONAL_FLOAT, Table

CLOSED = "closed"
"""The level with the whole study's rates, and none of its newcomers."""

STATED_SE = "stated_se"
"""The level with no yearly noise, at which each stated SE is taken at face value."""

CATALOGUED = "catalogued_"
"""What starts the forecast's columns for the kind of animal that the catalogue holds."""

RUNS = Table(
    "projection/runs.csv",
    "The λ and the final abundance of each run",
    {"level": CATEGORY, "growth": FLOAT, "abundance": FLOAT},
    bulk=True,
)
OUTCOMES = Table(
    "projection/outcomes.csv",
    "The distribution of λ and of final abundance over all runs, as quantiles",
    {"level": CATEGORY, "quantile": FLOAT, "growth": FLOAT, "abundance": FLOAT},
    unique=("level", "quantile"),
    bulk=True,
)
BANDS = Table(
    "projection/bands.csv",
    "The mean and the 95 % range of abundance in each year, over the first 10,000 runs",
    {"level": CATEGORY, "year": COUNT, "mean": FLOAT, "lower": FLOAT, "upper": FLOAT},
    unique=("level", "year"),
)
SAMPLE = Table(
    "projection/sample_runs.csv",
    "The first 30 runs at each level, year by year",
    {"level": CATEGORY, "run": COUNT, "year": COUNT, "abundance": FLOAT},
    bulk=True,
)
FORECAST = Table(
    "projection/forecast.csv",
    "Animals of both sexes, mothers, and the kind that the catalogue holds, under the population "
    "model's rates of each period: the median and 95 % range of the first 10,000 runs",
    {
        "period": CATEGORY,
        "season": INT,
        **dict.fromkeys(["median", "lower", "upper"], FLOAT),
        **dict.fromkeys(["mothers_median", "mothers_lower", "mothers_upper"], OPTIONAL_FLOAT),
        **{CATALOGUED + name: FLOAT for name in ("median", "lower", "upper")},
    },
    unique=("period", "season"),
)
