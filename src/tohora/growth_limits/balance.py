"""The fastest growth that the balance of survival and reproduction allows."""

from tohora.calving_cycle.balance import steady_lambda


def maximum_lambda(calving_rate: float, survival: float, age_at_first_calving: float) -> float:
    """The classic bound on λ, in which calves survive as well as adults and half are female.

    `calving_rate` is the calves of an adult female in a year, `survival` is yearly, and
    `age_at_first_calving` is in years.

    Brandão & Butterworth (2011) quote its logarithm: 0.126 for 0.5, 0.99 and 5 years.
    """
    return float(steady_lambda(survival, calving_rate, age_at_first_calving, survival))


def calving_rate_for(maximum: float, survival: float, age_at_first_calving: float) -> float:
    """The calving rate at which the classic bound equals `maximum`."""
    return float(2 * (maximum / survival - 1) * (maximum / survival) ** (age_at_first_calving - 1))
