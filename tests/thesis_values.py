"""The thesis's results as an independent implementation of its methods computes them.

The tests of the library and of the whole workflow both hold to these.
"""

from pytest import approx  # noqa: PT013


def to_digits(values, digits):
    return approx(values, abs=0.5001 * 10**-digits)


# n, mean, lower, upper
INTERVALS = {
    "observed": (28, 3.1429, 2.8313, 3.4544),
    "likely": (29, 3.0345, 2.8192, 3.2497),
    "short": (34, 2.5882, 2.4139, 2.7625),
    "shortest": (35, 2.5143, 2.3401, 2.6885),
}
CUMULATIVE = {2010: (4, 2.500), 2011: (19, 2.842)}
BOOTSTRAP = {"study": (3.143, 2.857, 3.464), "reference": (3.528, 3.143, 3.964)}
MATCHED = 3.212
LAMBDA = {"published": 1.056058, "age_consistent": 1.064011}
TRANSITION = {"published": 0.100257, "age_consistent": 0.117300}
LAMBDA_BY_INTERVAL = {"likely": 1.05771, "short": 1.06550, "shortest": 1.06697}
STABLE = {"calf": 0.0768, "juvenile": 0.4028, "adult": 0.5204}
DAMPING, R0, GENERATION = 1.33867, 5.9200, 32.60
SETTLING = {"calf": 19, "juvenile": 18, "adult": 16}
# sensitivity, elasticity
PERTURBATION = {
    "calf_survival": (0.0552, 0.0477),
    "juvenile_survival": (0.3117, 0.2893),
    "transition": (0.2195, 0.0208),
    "adult_survival": (0.7144, 0.6630),
    "fecundity": (0.3170, 0.0477),
}
ENTRY_ELASTICITY = {
    "adult_to_calf": 0.0477,
    "calf_to_juvenile": 0.0477,
    "juvenile_to_juvenile": 0.2415,
    "juvenile_to_adult": 0.0477,
    "adult_to_adult": 0.6152,
}
# From 400,000 runs: growth in % and females, each as mean, lower, upper.
PROJECTIONS = {
    "0": ((5.09, 2.91, 6.54), (4920, 2539, 7191)),
    "0.1": ((5.08, 2.88, 6.53), (4901, 2516, 7165)),
    "0.5": ((4.76, 2.30, 6.35), (4506, 2126, 6810)),
    "1": ((3.64, 0.25, 5.78), (3379, 1157, 5794)),
}


def check_bootstrap(sample, found):
    mean, *limits = BOOTSTRAP[sample]
    assert found.estimate == approx(mean, abs=0.01)
    assert [found.lower, found.upper] == approx(limits, abs=1 / 28 + 0.0005)


def check_projection(level, growth, females):
    """Estimates from 10,000 runs, within their Monte Carlo error."""
    (percent, *percent_limits), (number, *number_limits) = PROJECTIONS[level]
    assert 100 * (growth.estimate - 1) == approx(percent, abs=0.05)
    assert [100 * (growth.lower - 1), 100 * (growth.upper - 1)] == approx(percent_limits, abs=0.25)
    assert females.estimate == approx(number, rel=0.015)
    assert [females.lower, females.upper] == approx(number_limits, rel=0.07)


def check_stated_se(growth):
    """The mean's own error is 0.04 points at 10,000 runs, on top of its rounding to 5.9."""
    assert 100 * (growth.estimate - 1) == approx(5.9, abs=0.15)
    assert 100 * (growth.lower - 1) == approx(-5.3, abs=1.5)
    assert 100 * (growth.upper - 1) == approx(8.0, abs=0.25)
