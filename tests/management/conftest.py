import pytest

from tohora.matrix.distributions import Distribution
from tohora.matrix.model import MatrixModel


@pytest.fixture(scope="session")
def new_zealand():
    """The thesis's model."""
    survival = Distribution(0.98, "logit_normal", logit_sd=0.5)
    return MatrixModel(
        {
            "calf_survival": Distribution(0.914, "uniform", lower=0.837, upper=0.914),
            "juvenile_survival": survival,
            "adult_survival": survival,
            "age_at_first_reproduction": Distribution(7.67, "uniform", lower=7, upper=9),
            "calving_interval": Distribution(88 / 28, "normal", se=0.15183),
            "female_share": Distribution(0.5),
            "abundance": Distribution(1074),
        }
    )
