from collections import Counter

import numpy as np

import new_zealand
from tohora.estimate import Estimate
from tohora.intervals.bootstrap import mean_of, resample_means
from tohora.intervals.missed_calves import correct_intervals
from tohora.intervals.reference import reconstruct_intervals, truncate
from tohora.intervals.summary import mean_interval
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import projection_matrix
from tohora.matrix.transient import convergence, extreme_starts, years_to_settle
from tohora.perturbation.vital_rates import perturb_rates
from tohora.projection.levels import project_levels
from tohora.published import south_africa

ORDER = 10
TITLE = "Davidson's thesis: New Zealand right whales"
INTRO = """
From the 28 females of the thesis's Table 3.2, in the `published` life cycle. The bootstrap and the
projections here are 10,000 draws from the library, so their last digits differ from a report's.
"""

NARROW = "The printed limits are what SD / n gives in place of SD / √n"
OWN_TABLE = "The printed figure disagrees with the thesis's own table"
ROUNDED = "The printed values follow from γ near 0.0999 and the interval rounded to 3.14"
GAP = "The spread of survival is inferred; the remaining 0.3 points are unexplained"
STEPS = "As for growth; and the printed numbers match the printed growth over 29 steps, not 30"


def span(found, style):
    return f"{found.estimate:{style}} ({found.lower:{style}} to {found.upper:{style}})"


def listed(values, style=".4f"):
    return ", ".join(format(value, style) for value in values)


def interval_rows():
    intervals = new_zealand.intervals()
    yield "Mean interval", span(mean_interval(intervals["years"]), ".2f"), "3.14 (2.83 to 3.45)", ""
    for name, printed, reason in [
        ("likely", "3.03 (2.99 to 3.07)", NARROW),
        ("short", "2.59 (2.56 to 2.62)", NARROW),
        (
            "shortest",
            "2.59",
            "The thesis describes this split, but gives the mean of `short` for it",
        ),
    ]:
        mean = mean_interval(correct_intervals(intervals, name)["years"])
        yield f"Mean, `{name}`", span(mean, ".2f"), printed, reason
    for season, printed in [(2010, "2.00, n = 2"), (2011, "2.83, n = 18")]:
        mean = mean_interval(intervals.loc[intervals["second"] <= season, "years"])
        yield f"Mean to {season}", f"{mean.estimate:.2f}, n = {mean.n}", printed, OWN_TABLE
    reference = reconstruct_intervals(south_africa.calving_pairs(), south_africa.calvings())
    for name, sample, printed, reason in [
        ("study", Counter(intervals["years"]), "3.11 (2.79 to 3.43)", "Its table cannot give 3.11"),
        (
            "South Africa",
            truncate(reference, 2, 7),
            "3.58 (3.07 to 4.18)",
            "The thesis had 2,270 intervals to 2008, which it does not print; ours are "
            "reconstructed from the pairs to 1998",
        ),
    ]:
        means = resample_means(sample, 28, 10_000, np.random.default_rng(1))
        yield (
            f"Bootstrap, {name}",
            span(Estimate.from_draws(means, mean_of(sample)), ".2f"),
            printed,
            reason,
        )


def matrix_rows():
    rates = new_zealand.model().rates()
    matrix = projection_matrix(rates)
    found, by_rate = analyse(matrix), perturb_rates(rates)
    starts = convergence(matrix, extreme_starts(), 100).groupby("start")["delta"]
    slowest = max(years_to_settle(delta.to_numpy()) for _, delta in starts)
    yield "λ", f"{found.growth:.6f}", "1.0560", "The thesis cuts off the later digits"
    yield (
        "γ",
        f"{rates.transition:.6f}",
        "0.1002; 0.0991 in the text",
        "The text's value is for age 7.74",
    )
    yield "Stable stages, %", listed(100 * found.stable_stage, ".1f"), "7.7, 40.3, 52.0", ""
    yield "Damping ratio", f"{found.damping_ratio:.4f}", "1.3387", ""
    yield "Years to the stable stages", f"at most {slowest}", "under 20", ""
    for name, values, printed in [
        (
            "Sensitivity to σC, σJ, γ, σA, m",
            by_rate["sensitivity"],
            "0.0551, 0.3121, 0.2204, 0.7141, 0.3164",
        ),
        ("Elasticity to the same", by_rate["elasticity"], "0.0477, 0.2896, 0.0209, 0.6627, 0.0477"),
        (
            "Elasticity of the entries",
            found.elasticity[matrix > 0],
            "0.0477, 0.0477, 0.2419, 0.0477, 0.6149",
        ),
    ]:
        yield name, listed(values), printed, ROUNDED


def projection_rows():
    printed = {
        "0": ("4.8 (2.5 to 6.4)", "4333 (2217 to 6428)"),
        "0.1": ("4.8 (2.6 to 6.3)", "4315 (2255 to 6223)"),
        "0.5": ("4.5 (2.0 to 6.1)", "3966 (1891 to 5941)"),
        "1": ("3.3 (-0.12 to 5.5)", "2992 (1030 to 5065)"),
    }
    for runs in project_levels(new_zealand.model(), np.random.default_rng(1)):
        growth, females = printed[runs.level]
        ours = span(Estimate.from_draws(100 * (runs.growth - 1)), ".1f")
        yield f"Growth %, yearly SD {runs.level}", ours, growth, GAP
        ours = span(Estimate.from_draws(runs.totals[-1]), ".0f")
        yield f"Females in 2039, yearly SD {runs.level}", ours, females, STEPS


def rows():
    yield from interval_rows()
    yield from matrix_rows()
    yield from projection_rows()
