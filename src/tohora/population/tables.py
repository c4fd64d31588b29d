"""The tables of the population model."""

from tohora.tables.estimates import ESTIMATES
from tohora.tables.table import BOOL, COUNT, FLOAT, INT, OPTIONAL_FLOAT, TEXT, Table

MODEL = Table(
    "population/model.csv",
    "Each result of the population model, with how far it follows the priors",
    {
        "name": TEXT,
        "variant": TEXT,
        "estimate": FLOAT,
        **dict.fromkeys(["se", "lower", "upper"], OPTIONAL_FLOAT),
        "unit": TEXT,
        "prior_share": FLOAT,
        "basis": ESTIMATES.columns["basis"],
    },
    unique=("name", "variant"),
)
PARAMETERS = Table(
    "population/parameters.csv",
    "The best model's parameters beside the priors that it used, on the logit or log scale",
    {"parameter": TEXT, **dict.fromkeys(["prior_mean", "prior_sd", "estimate", "se"], FLOAT)},
    unique=("parameter",),
)
PARTS = Table(
    "population/parts.csv",
    "The optional parts: whether each has most of the weight, the log of the Bayes factor for it "
    "where it was tried, and the weight of the models that have it",
    {"part": TEXT, "used": BOOL, "evidence": OPTIONAL_FLOAT, "weight": FLOAT},
    unique=("part",),
)
MODELS = Table(
    "population/models.csv",
    "The models that make the answer, the best first: their parts, and what each alone would give",
    {
        "parts": TEXT,
        "weight": FLOAT,
        **{
            name + end: FLOAT
            for name in ("abundance", "trend", "survival")
            for end in ("", "_lower", "_upper")
        },
    },
    unique=("parts",),
)
CHECKS = Table(
    "population/checks.csv",
    "What was observed, beside the mean and 95 % range of studies simulated from the fitted model",
    {"check": TEXT, "at": TEXT, **dict.fromkeys(["observed", "expected", "lower", "upper"], FLOAT)},
    unique=("check", "at"),
)
VERDICTS = Table(
    "population/verdicts.csv",
    "Each check as a whole: its p-value, and the share of records misplaced beyond chance",
    {"check": TEXT, "p": FLOAT, "misplaced": FLOAT, "verdict": TEXT},
    unique=("check",),
)

STAGES = Table(
    "population/stages.csv",
    "The youngest age at a first calf, whether mothers' calvings are followed, and the years over "
    "which the chance of a first calf rises",
    {"first_calving": COUNT, "calving": BOOL, "rising": COUNT},
)
STAGE_DRAWS = Table(
    "population/stage_draws.csv",
    "Draws of each stage's rates and numbers in the last season; draw 0 is the estimate",
    {"draw": COUNT, "stage": COUNT, **dict.fromkeys(["survival", "calving", "animals"], FLOAT)},
    bulk=True,
)
YEAR_DRAWS = Table(
    "population/year_draws.csv",
    "In the same draws, each season's odds of survival and calving over the last season's, the "
    "calves for each breeding female, and the newcomers for each animal",
    {
        "draw": COUNT,
        "season": INT,
        **dict.fromkeys(["survival_odds", "calving_odds", "births", "arrivals"], FLOAT),
    },
    bulk=True,
)
SITE_DRAWS = Table(
    "population/site_draws.csv",
    "Draws of the mean number at each site in each season; draw 0 is the estimate",
    {"draw": COUNT, "season": INT, "site": COUNT, "animals": FLOAT},
    bulk=True,
)
HOME_USE = Table(
    "population/use.csv",
    "For each home class, season and site: the share of its time and of its sightings that are "
    "there, the mean number of its animals there, and the site's effort",
    {"home": COUNT, "season": INT, "site": TEXT}
    | dict.fromkeys(["use", "seen", "animals", "effort"], FLOAT),
)
BY_ANIMAL = Table(
    "population/animals.csv",
    "The probability that each animal is of each home class and alive in the last season, and that "
    "she also has a calf in the next",
    {"individual": TEXT, "home": COUNT, "alive": FLOAT, "calves_next": FLOAT},
    bulk=True,
)
COVARIATES = Table(
    "population/covariates.csv",
    "Each season's value of each covariate after any lag, and the best model's yearly effect on "
    "the logit of the rate that it affects",
    {"effect": TEXT, "season": INT, "value": OPTIONAL_FLOAT, "logit": FLOAT, "se": FLOAT},
)
# `tohora.population.job.stored.read_posterior` makes the draws from these.
POSTERIOR = (STAGES, STAGE_DRAWS, YEAR_DRAWS)
