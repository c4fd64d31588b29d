"""Calving intervals, and the corrections for missed calves."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.intervals.tables import CALVINGS, CORRECTED, INTERVALS
from tohora.report.blocks import Block, Callout, Figure, Finding, Heading, Section, TextTable
from tohora.report.results import Results
from tohora.report.style import BLUE, INK, whole_ticks
from tohora.report.text import code, counted, join_words, supposing
from tohora.summaries import MatrixSummary
from tohora.tables.sightings import SEASONS

ORDER, TITLE, STAGE = 20, "Calving intervals", "intervals"

_MEAN, _SO_FAR = "interval.mean", "interval.cumulative_mean"
_FEW_INTERVALS = 10
# With fewer cycles than this in the study, long intervals have little chance to be seen.
_FEW_CYCLES = 4
# A gap in years between the observed and the corrected mean that is worth a caveat.
_WIDE_GAP = 0.25


def build(results: Results) -> Section:
    """The section."""
    intervals = results.table(INTERVALS)
    basis = (
        f"{counted(len(intervals), 'interval')} from "
        f"{results.number('interval.females', style=',.0f')} "
        f"{'female' if results.value('interval.females') == 1 else 'females'}"
    )
    blocks: list[Block] = [
        "A calving is a female seen with a calf in a season, and an interval is the number of "
        f"years between her successive calvings. The records give {basis}, with a mean of "
        f"{results.with_limits(_MEAN, 'observed', unit='years')}.",
        *_by_season(results, intervals),
        *_yearlings(results),
        *_corrections(results),
    ]
    finding = Finding(
        "A mother was seen with a new calf every "
        f"{results.number(_MEAN, 'observed', '.1f')} years.",
        f"That is the average of {basis}. "
        + supposing(
            "each long interval hides a missed calf",
            f"the mean is {results.with_limits(_MEAN, 'likely', '.1f', 'years')}.",
        ),
        # The model's interval, where there is one, is the better figure for the first screen.
        rank=55 if results.ran("calving_cycle") else 20,
    )
    return Section(blocks, [finding], _caveats(results, len(intervals)))


def _caveats(results: Results, count: int) -> list[str]:
    caveats = []
    seasons = len(results.table(SEASONS))
    if count < _FEW_INTERVALS:
        caveats.append(f"The calving interval rests on only {counted(count, 'interval')}.")
    if seasons < _FEW_CYCLES * results.biology.cycle_length:
        caveats.append(
            f"A study of {counted(seasons, 'season')} has few chances to see a long calving "
            "interval, which makes the mean too short. Missed calves make it too long."
        )
    if results.value(_MEAN, "observed") - results.value(_MEAN, "likely") > _WIDE_GAP:
        caveats.append(
            "Many long intervals probably hide a missed calf, so the observed mean of "
            f"{results.number(_MEAN, 'observed')} years is too long.{_effect_on_growth(results)}"
        )
    return caveats


def _effect_on_growth(results: Results) -> str:
    taken = results.job.setting("matrix.calving_interval")
    key = "matrix.lambda_by_interval"
    if not results.has(key, "likely") or results.summary(MatrixSummary).rates_from != "config":
        return ""
    if (taken["key"], taken["variant"]) != (_MEAN, "observed"):
        return ""
    remedy = code("matrix.calving_interval: {key: interval.mean, variant: likely}")
    return " The growth model uses that mean. " + supposing(
        f"you set {remedy}",
        f"its λ is {results.number(key, 'likely', '.3f')}, not "
        f"{results.number(key, 'observed', '.3f')}.",
    )


def _by_season(results: Results, intervals: pd.DataFrame) -> list[Block]:
    seasons = results.variants(_SO_FAR)
    picks = np.unique(np.linspace(0, len(seasons) - 1, 4).round().astype(int))
    shown = [seasons[pick] for pick in (picks[1:] if len(picks) > 3 else picks)]
    commonest = int(intervals["years"].mode().min())
    means = join_words(f"{results.number(_SO_FAR, season)} by {season}" for season in shown)
    rows = [
        (
            season,
            f"{results.estimate(_SO_FAR, season).n:,}",
            results.number(_SO_FAR, season),
            results.limits(_SO_FAR, season),
        )
        for season in seasons
    ]
    return [
        Figure(
            "intervals_by_season",
            f"The commonest interval is {counted(commonest, 'year')}. The mean, "
            f"dashed, was {means}; longer intervals can appear only as seasons are added.",
            f"Bar charts of the number of intervals of each length, up to {join_words(shown)}.",
            partial(_draw_by_season, intervals, {s: results.value(_SO_FAR, s) for s in shown}),
            height=2.6,
        ),
        TextTable(
            "The mean interval as it stood after each season.",
            ["Last season", "Intervals", "Mean (years)", "95 % interval"],
            rows,
            folded=len(rows) > 8,
        ),
    ]


def _draw_by_season(intervals: pd.DataFrame, means: dict[str, float], canvas: Canvas) -> None:
    panels = canvas.subplots(1, len(means), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (season, mean) in zip(panels, means.items(), strict=True):
        counts = intervals.loc[intervals["second"] <= int(season), "years"].value_counts()
        axes.bar(counts.index, counts.to_numpy(), color=BLUE)
        axes.axvline(mean, color=INK, linestyle="--", linewidth=1)
        axes.set_title(f"To {season} (n = {counts.sum():,})")
    whole_ticks(panels[0].xaxis, 6)
    whole_ticks(panels[0].yaxis, 5)
    panels[0].set_ylabel("Intervals")
    canvas.supxlabel("Calving interval (years)")


def _yearlings(results: Results) -> list[Block]:
    records = results.table(CALVINGS).query("yearling")
    if records.empty:
        return []
    return [
        TextTable(
            "Calves that are taken as the last one seen again, and not as a calving. Each has the "
            f"same ID, or is seen under {counted(results.biology.min_interval, 'year')} after the "
            "last, or is in a run of seasons in a catalogue that notes older calves too.",
            ["Female", "Season"],
            records[["individual", "season"]].astype(str).to_numpy().tolist(),
            folded=len(records) > 8,
            source=CALVINGS.path,
        )
    ]


def _corrections(results: Results) -> list[Block]:
    species = results.biology
    rules = {
        "observed": "none",
        "likely": f"from {2 * species.cycle_length:g} years, into cycles of about "
        f"{species.cycle_length:g}",
        "short": f"as likely, and others from {2 * species.min_interval} years in two",
        "shortest": f"into as many parts of {species.min_interval} or more as fit",
    }
    rows = [
        (
            name.capitalize(),
            rule,
            f"{results.estimate(_MEAN, name).n:,}",
            results.number(_MEAN, name),
            results.number("interval.sd", name),
            results.limits(_MEAN, name),
        )
        for name, rule in rules.items()
    ]
    return [
        Heading("Missed calves"),
        "A female who calved unseen shows one long interval in place of two. Three corrections, "
        "after Bradford et al. (2008), split long intervals to show how far that could move the "
        "mean. They are assumptions, and their intervals do not cover the chance of being wrong.",
        TextTable(
            "The mean interval in years, as observed and under each correction.",
            ["Scenario", "Intervals split", "n", "Mean", "SD", "95 % interval"],
            rows,
        ),
        *_splits(results.table(CORRECTED)),
    ]


def _splits(corrected: pd.DataFrame) -> list[Block]:
    observed = ["correction", "individual", "observed_first", "observed_second"]
    split = corrected[
        corrected["years"] < corrected["observed_second"] - corrected["observed_first"]
    ]
    grouped: dict[tuple[str, ...], list[tuple[int, int, bool]]] = {}
    for row in split.to_dict("records"):
        key = tuple(str(row[name]) for name in observed)
        grouped.setdefault(key, []).append((row["years"], row["second"], row["contradicted"]))
    rows = [
        (
            correction.capitalize(),
            female,
            f"{first}–{second}",
            " + ".join(str(years) for years, _, _ in parts),
            join_words(str(season) for _, season, contradicted in parts if contradicted),
        )
        for (correction, female, first, second), parts in grouped.items()
    ]
    if not rows:
        return ["No interval is long enough to split."]
    header = ["Scenario", "Female", "Calvings", "Split into", "Seen without that calf in"]
    blocks: list[Block] = [
        TextTable("Every split.", header, rows, folded=True, source=CORRECTED.path)
    ]
    if flagged := sum(bool(row[-1]) for row in rows):
        blocks.append(
            Callout(
                f"In {flagged:,} of these {counted(len(rows), 'split')}, a calf is put in a season "
                "when the female was seen without one."
            )
        )
    return blocks
