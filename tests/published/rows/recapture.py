import os
from pathlib import Path

import numpy as np

from tohora.examples.create import EXAMPLES
from tohora.recapture.checks.contingency import yates
from tohora.recapture.encounters import Encounters
from tohora.recapture.estimates import mean_rate, total_superpopulation
from tohora.recapture.families.entry import entry_shares
from tohora.recapture.fitted import fit_model
from tohora.recapture.inference.abundance import simulate_alive
from tohora.recapture.inference.intervals import survival_to_recruitment
from tohora.recapture.inference.selection import rank_models
from tohora.recapture.reading.read import read_histories

ORDER, TITLE = 35, "Capture-recapture (the E1 humpback study; Carroll et al. 2013)"
INTRO = """
The humpback rows are from that study's Tables 3 and 4, as in the `east-australia` example, with
its ĉ. The New Zealand rows are from m-arrays of Carroll's genetic recaptures, as used by Jackson
et al. (2016). The females' breeding states are not published, so τ is checked by
[simulation](accuracy.md#unrecognised-breeders).
"""
PAGE = Path(__file__).parents[3] / "docs/reference/comparison.md"
SYMMETRIC = "Our interval is on the log scale; the printed one is symmetric"
SWAPPED = "Printed on the row labelled γ(e): the labels of Table 5 look swapped"


def with_interval(found, digits):
    return f"{found.estimate:.{digits}f} ({found.lower:.{digits}f}, {found.upper:.{digits}f})"


def humpback_rows():
    folder = EXAMPLES["east-australia"] / "data/recapture"
    females, others = (
        read_histories(folder / f"{n}.csv").data for n in ("females", "post-yearlings")
    )
    growth = mean_rate(fit_model(females, "pradel phi(.) p(t) lambda(.)"), "lambda", c_hat=1.35)
    yield "Humpback females: λ", with_interval(growth, 3), "1.107 (1.084, 1.130)", ""
    survival = mean_rate(fit_model(females, "cjs phi(.) p(t)"), "phi", c_hat=1.35)
    longer = "The paper uses 1987-2009, and gives no interval"
    yield "Humpback females: survival", with_interval(survival, 3), "1.0", longer
    fitted = fit_model(females, "pradel seniority(.) p(t)")
    gamma = mean_rate(fitted, "seniority")
    yield "Humpback females: seniority γ", f"{gamma.estimate:.3f}", "0.908", ""
    yield "Humpback females: its −2 ln L", f"{fitted.neg2loglik:.2f}", "3502.35", ""
    ratio = survival_to_recruitment(gamma).estimate
    yield "Humpback females: γ / (1 − γ)", f"{ratio:.1f}", "9.9", ""

    growth = mean_rate(fit_model(others, "pradel phi(.) p(t) lambda(.)"), "lambda", c_hat=1.25)
    misprint = "The lower limit is misprinted; the abstract has 9.3 %"
    yield "Post-yearlings: λ", with_interval(growth, 3), "1.124 (1.93, 1.156)", misprint
    fitted = fit_model(others, "pradel seniority(.) p(t)")
    gamma = mean_rate(fitted, "seniority")
    yield "Post-yearlings: seniority γ", f"{gamma.estimate:.3f}", "0.840", SWAPPED
    yield "Post-yearlings: its −2 ln L", f"{fitted.neg2loglik:.2f}", "2652.27", "As for γ"
    ratio = survival_to_recruitment(gamma).estimate
    with_effort = "The paper takes γ = 0.862, from a model that needs its unpublished survey effort"
    yield "Post-yearlings: γ / (1 − γ)", f"{ratio:.1f}", "6.3", with_effort


def genetic_rows(folder):
    data = read_histories(folder / "nz-genetic/m-arrays.csv").data
    females, males = (Encounters(data.occasions, (group,)) for group in data.groups)
    models = ("popan phi(.) p(1998) lambda(.)", "popan phi(.) p(t, 1=2) lambda(.)")
    best, second = rank_models([fit_model(males, model) for model in models])
    size = with_interval(total_superpopulation(best.fitted), 0)
    yield "NZ males: N", size, "1007 (794, 1276)", "Ours is 1006.45, on the edge of rounding up"
    growth, survival = (with_interval(mean_rate(best.fitted, n), 2) for n in ("lambda", "phi"))
    yield "NZ males: λ", growth, "1.07 (1.05, 1.09)", SYMMETRIC
    logit = "Our interval is on the logit scale; the printed one is symmetric"
    yield "NZ males: survival", survival, "0.82 (0.75, 0.89)", logit
    size = with_interval(total_superpopulation(second.fitted), 0)
    yield "NZ males, p(t): N", size, "997 (784, 1267)", "Our lower limit is 784.8"
    yield "NZ males, p(t): ΔAIC", f"{second.aic - best.aic:.2f}", "4.29", ""
    fitted = fit_model(females, "popan phi(0.99) p(t, 1=2) lambda(.)")
    moved = "One recapture is under 2006-07 in the m-array and under 2007-08 in Table 2"
    size = with_interval(total_superpopulation(fitted), 0)
    yield "NZ females, no τ: N", size, "1520 (1185, 1951)", moved
    growth = with_interval(mean_rate(fitted, "lambda"), 2)
    yield "NZ females, no τ: λ", growth, "1.06 (0.98, 1.13)", SYMMETRIC


def recorded_genetic_rows():
    """The m-arrays are not ours to ship, so without them their rows stay as they were written."""
    lines = PAGE.read_text("utf-8").splitlines()
    return [
        line[2:-2].split(" | ")
        for line in lines
        if line.startswith(("| NZ males", "| NZ females,"))
    ]


def rows():
    yield from humpback_rows()
    folder = os.environ.get("TOHORA_REFERENCE_DATA")
    yield from genetic_rows(Path(folder)) if folder else recorded_genetic_rows()

    gaps = np.diff([1995.0, 1996, 1997, 1998, 2006, 2007, 2008, 2009])
    shares = entry_shares({"phi": np.full(7, 0.99), "lambda": np.full(7, 1.05)}, gaps)
    alive = simulate_alive(np.full(100_000, 1162.0), shares, 0.99**gaps, np.random.default_rng(1))
    yield (
        "Right whale females alive in 1995, 1998, 2006, 2009",
        ", ".join(f"{mean:.0f}" for mean in alive.mean(axis=0)[[0, 3, 4, 7]]),
        "533, 610, 910, 1074",
        "Ours are at the printed N, λ and φ; the paper averages over unrounded, uncertain values",
    )
    tables = [
        ((26, 23), (208, 308)),
        ((14, 9), (158, 150)),
        ((15, 8), (208, 308)),
        ((26, 7), (388, 314)),
    ]
    statistics = ", ".join(f"{yates(*table).statistic:.2f}" for table in tables)
    yield "Right whales: four χ² comparisons", statistics, "3.10, 0.54, 5.17, 6.78", ""
