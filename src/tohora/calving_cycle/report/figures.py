"""The figures of the calving cycle, after figures 1 to 8 of Best et al. (2001)."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from tohora.report.style import BLUE, GREY, INK, ORANGE, plain_ticks, whole_ticks

_SERIES = {"calvings": ("Recorded calvings", BLUE, "o"), "second": ("Second series", ORANGE, "s")}


def counts(series: pd.DataFrame, canvas: Canvas) -> None:
    """Figure 1."""
    plain, logged = canvas.subplots(1, 2)
    for name, rows in series.groupby("series"):
        label, colour, marker = _SERIES[str(name)]
        for axes in (plain, logged):
            axes.plot(rows["season"], rows["count"], marker, color=colour, ms=4, label=label)
            axes.plot(rows["season"], rows["fitted"], color=colour, linewidth=1)
    plain.set(xlabel="Season", ylabel="Count", ylim=(0, None))
    logged.set(xlabel="Season", ylabel="Count (log scale)", yscale="log")
    plain_ticks(logged.yaxis)
    for axes in (plain, logged):
        whole_ticks(axes.xaxis, 5)
    if series["series"].nunique() > 1:
        canvas.legend(*plain.get_legend_handles_labels(), loc="outside upper center", ncols=2)


def cohorts(cells: pd.DataFrame, cohort: str, years: str, canvas: Canvas) -> None:
    """Figure 2, from the `count` at each `cohort` and `years`."""
    axes = canvas.subplots()
    area = 170 / cells["count"].max()
    dots = axes.scatter(cells["cohort"], cells["years"], area * cells["count"], BLUE, linewidths=0)
    axes.set(xlabel=cohort, ylabel=years, ylim=(0, None))
    whole_ticks(axes.xaxis)
    whole_ticks(axes.yaxis)
    sizes = dots.legend_elements(
        "sizes", num=4, fmt="{x:.0f}", func=lambda size: size / area, color=BLUE
    )
    axes.legend(*sizes, loc="upper right", title="Number", labelspacing=0.9)


def _observed_and_expected(axes: Axes, years: "pd.Series[int]", rows: pd.DataFrame) -> None:
    axes.bar(years, rows["observed"], color=BLUE, label="Observed")
    axes.plot(years, rows["expected"], "D", color=ORANGE, ms=5, mec=INK, mew=0.5, label="Expected")
    whole_ticks(axes.xaxis, 12)
    whole_ticks(axes.yaxis, 6)
    axes.margins(y=0.15)
    axes.legend(loc="upper right")


def lags(rows: pd.DataFrame, canvas: Canvas) -> None:
    """Figure 3."""
    axes = canvas.subplots()
    _observed_and_expected(axes, rows["years"], rows)
    axes.set(xlabel="Years between two calvings by one female", ylabel="Pairs of calvings")


def true_calvings(rows: pd.DataFrame, canvas: Canvas) -> None:
    """Figures 4 and 5, with Table 3."""
    numbers, probabilities = canvas.subplots(2, sharex=True, height_ratios=[2, 1])
    numbers.bar(rows["season"], rows["recorded"].fillna(0), color=BLUE, label="Recorded")
    numbers.plot(
        rows["season"], rows["true_calvings"], "D", color=ORANGE, ms=5, label="Estimated true"
    )
    numbers.plot(rows["season"], rows["trend_calvings"], color=INK, linewidth=1.2, label="Trend")
    numbers.set_ylabel("Calvings")
    canvas.legend(loc="outside upper center", ncols=3)
    probabilities.plot(rows["season"], rows["recording"], "o", color=BLUE, ms=4)
    probabilities.axhline(1, color=GREY, linestyle="--", linewidth=1)
    probabilities.set(xlabel="Season", ylabel="Chance of\nrecording", ylim=(0, None))
    whole_ticks(probabilities.xaxis)


def first_calving(rows: pd.DataFrame, median: float, canvas: Canvas) -> None:
    """Figures 6 and 7."""
    seen, true = canvas.subplots(1, 2)
    _observed_and_expected(seen, rows["age"], rows)
    seen.set(xlabel="Age at first recorded calf (years)", ylabel="Females")
    ages = np.append(rows["age"].iloc[0] - 1, rows["age"])
    true.plot(ages, np.append(0, 100 * rows["calved"]), marker="o", ms=4)
    true.axvline(median, color=INK, linestyle="--", linewidth=1)
    true.set(xlabel="Age (years)", ylabel="Females that have calved (%)")
    for axes in (seen, true):
        whole_ticks(axes.xaxis, 8)


def immigration(refits: pd.DataFrame, canvas: Canvas) -> None:
    """Figure 8, with the paired differences that decide the test."""
    both, paired = canvas.subplots(1, 2)
    rates = {
        "From vital rates": refits["balance_lambda"],
        "From calvings": np.exp(refits["growth_rate"]),
    }
    edges = np.histogram_bin_edges(100 * (np.concatenate(list(rates.values())) - 1), 35)
    for (label, growth), colour in zip(rates.items(), (ORANGE, BLUE), strict=True):
        heights = np.histogram(100 * (growth - 1), edges)[0]
        both.stairs(heights, edges, fill=True, color=colour, alpha=0.6, label=label)
    both.set(xlabel="Growth (% a year)", ylabel="Refits")
    excess = 100 * (rates["From calvings"] - rates["From vital rates"])
    paired.stairs(*np.histogram(excess, 30), fill=True, color=GREY)
    paired.axvline(0, color=INK, linestyle="--", linewidth=1)
    paired.set(xlabel="Calvings less vital rates (% a year)", ylabel="Refits")
    canvas.legend(loc="outside upper center", ncols=2)
