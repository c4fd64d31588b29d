from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.counts import count_trend
from tohora.calving_cycle.fits import fit_cycle
from tohora.calving_cycle.folder import find_calving_tables
from tohora.calving_cycle.goodness import ages_at_first_calving, pairs_by_lag
from tohora.calving_cycle.immigration import balance_lambda
from tohora.calving_cycle.reading import read_calving_tables
from tohora.examples.create import EXAMPLES

ORDER, TITLE = 40, "Calving cycle (Best, Brandão & Butterworth 2001)"
INTRO = """
From the paper's Tables 1 and 4, as in the `south-africa` example, with a longest interval of 5
years unless a row says otherwise. Our intervals here are from the profile likelihood.
"""
RUNNING = (
    "The printed value comes back only if both sums of equation 6 run on across seasons without "
    "being reset. We build the equation as written"
)
BOOTSTRAP = "The printed interval is from the bootstrap"


def with_interval(fit, name, digits):
    found = fit.profile(name)
    return f"{found.estimate:.{digits}f} ({found.lower:.{digits}f}, {found.upper:.{digits}f})"


def probabilities(fit):
    return ", ".join(f"{fit.value(f'chance_{years}'):.2f}" for years in range(2, 6))


def free_rows(records):
    free = fit_cycle(records, "free")
    yield "Free: h2 to h5", probabilities(free), "0.03, 0.85, 0.08, 0.04", ""
    yield "Free: mean interval", with_interval(free, "mean_interval", 2), "3.12 (3.07, 3.17)", ""
    yield "Free: survival", with_interval(free, "survival", 3), "0.983 (0.972, 0.994)", RUNNING
    yield "Free: ln L", f"{free.loglik:.2f}", "3764", "As for survival"
    recording = f"{free.recording[3:].min():.2f} to {free.recording[3:].max():.2f}"
    yield "Free: chance of recording, 1982-1998", recording, "0.74 to 0.82", "As for survival"


def joint_rows(records, joint):
    yield "Joint: h2 to h5", probabilities(joint), "0.03, 0.85, 0.08, 0.04", ""
    for label, name, digits, printed, reason in [
        ("mean interval", "mean_interval", 2, "3.12 (3.07, 3.17)", ""),
        ("survival", "survival", 4, "0.986 (0.976, 0.999)", BOOTSTRAP),
        ("growth δ", "growth_rate", 4, "0.071 (0.059, 0.082)", BOOTSTRAP),
        ("N0", "initial_calvings", 0, "47 (40, 56)", BOOTSTRAP),
        ("median age at first calf", "age_at_first_calving", 2, "7.88 (7.17, 9.29)", BOOTSTRAP),
        ("its spread", "age_spread", 2, "1.03 (0.60, 2.09)", BOOTSTRAP),
        (
            "first-year survival",
            "first_year_survival",
            3,
            "0.913 (0.601, 0.994)",
            "Unexplained; the data determine it weakly",
        ),
    ]:
        yield f"Joint: {label}", with_interval(joint, name, digits), printed, reason
    yield "Joint: ln L", f"{joint.loglik:.2f}", "3776", ""
    longer = fit_cycle(records, "joint", 6).value("mean_interval")
    yield "Joint: mean interval at a maximum of 6", f"{longer:.2f}", "3.35", "Unexplained"
    yield "Balance equation: r", f"{balance_lambda(joint.value) - 1:.4f}", "Only in figure 8", ""


def rows():
    records = read_calving_tables(find_calving_tables(EXAMPLES["south-africa"]))
    analysis = analyse(records)
    trend, slope = analysis.selection.trend, count_trend(records.seasons, records.calvings).slope
    yield (
        "Trend in counts (SE)",
        f"{slope.estimate:.4f} ({slope.se:.4f})",
        "0.0692 (0.0058)",
        "The last digit of the SE is unexplained",
    )
    yield "Longest interval chosen", str(analysis.selection.chosen), "5", ""
    yield from free_rows(records)
    yield "Trend: growth δ", with_interval(trend, "growth_rate", 4), "0.071 (0.059, 0.082)", ""
    yield from joint_rows(records, analysis.joint)
    for label, fit, printed in [
        ("pairs by lag", pairs_by_lag(trend), "8.89 (0.632)"),
        ("ages at first calving", ages_at_first_calving(analysis.joint), "4.13 (0.127)"),
    ]:
        reason = "Unexplained; the paper does not say how it pools small classes"
        yield f"χ² of {label} (p)", f"{fit.statistic:.2f} ({fit.p:.3f})", printed, reason
