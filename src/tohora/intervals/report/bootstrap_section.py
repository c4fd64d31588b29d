"""The study's calving interval beside a reference population's."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.intervals.settings import SOUTH_AFRICA, Bootstrap
from tohora.intervals.tables import BOOTSTRAP_MEANS
from tohora.report.blocks import Block, Figure, Finding, Section, TextTable
from tohora.report.results import Results
from tohora.report.style import COLOURS, INK
from tohora.report.text import code
from tohora.species import SOUTHERN_RIGHT_WHALE

ORDER, TITLE, STAGE = 25, "Comparison with a reference population", "bootstrap"

_MEAN, _GAP = "bootstrap.mean", "bootstrap.difference"


def build(results: Results) -> Section:
    """The section."""
    settings = results.config.part(Bootstrap).for_species(results.biology)
    if settings.reference == SOUTH_AFRICA:
        place, name = "South African right whales", "South Africa"
        origin = (
            "The reference is reconstructed from the pair counts in Table 1 of Best, Brandão & "
            "Butterworth (2001); it is not a table of observed intervals."
        )
    else:
        place, name = "the reference population", "Reference"
        origin = f"The reference is the table {code(str(settings.reference))}."
    labels = {"study": "This study", "reference": name, "reference_matched": f"{name}, matched"}
    labels = {variant: labels[variant] for variant in results.variants(_MEAN)}
    fairest = list(labels)[-1]
    gap = results.estimate(_GAP, fairest)
    assert gap.lower is not None
    assert gap.upper is not None
    verdict = "longer than" if gap.lower > 0 else "shorter than" if gap.upper < 0 else ""
    headline = f"Observed intervals {f'are {verdict}' if verdict else 'do not differ clearly from'}"
    detail = f"The difference is {results.with_limits(_GAP, fairest, unit='years')}"
    matching = ""
    if fairest == "reference_matched":
        detail += ", after allowing for the lengths of the two studies"
        matching = (
            " Truncation leaves a bias, since a shorter study has fewer chances to see a long "
            "interval. The matched reference is reweighted to this study's chances, so it is the "
            "fairer comparison."
        )
    if settings.reference == SOUTH_AFRICA and results.biology.name != SOUTHERN_RIGHT_WHALE.name:
        certainty = "are" if results.biology.preset else "may be"
        detail += (
            f". They {certainty} another species; {code('bootstrap.reference')} changes the "
            "comparison"
        )
    elif verdict:
        detail += ". It may come from how many calves each study missed"
    drawn = "its females, each with all her intervals" if settings.resample == "females" else "them"
    rows = [
        (label, results.with_limits(_MEAN, variant), results.with_limits(_GAP, variant))
        for variant, label in labels.items()
    ]
    blocks: list[Block] = [
        f"Both samples are truncated at {results.number('bootstrap.longest', style='.0f')} years, "
        f"which leaves the study {results.estimate(_MEAN, 'study').n:,} intervals. Each of "
        f"{settings.draws:,} resamples draws {drawn} with replacement, and as many intervals from "
        f"the reference. {origin}{matching}",
        Figure(
            "bootstrap_means",
            f"{headline} those of {place}. Lines mark each mean and its 95 % interval. Judge by "
            "the difference in the table: the overlap of two intervals is no test.",
            "Histograms of the resampled mean calving interval, for the study and the reference.",
            partial(_draw, results, labels, results.table(BOOTSTRAP_MEANS)),
        ),
        TextTable(
            "Mean intervals in years, with percentile intervals.",
            ["Sample", "Mean", "This study less the reference"],
            rows,
        ),
    ]
    return Section(blocks, [Finding(f"{headline} those of {place}.", f"{detail}.", rank=70)])


def _draw(results: Results, labels: dict[str, str], means: pd.DataFrame, canvas: Canvas) -> None:
    # A mean of n whole numbers moves in steps of 1 / n, so each bar spans whole steps.
    step = 1 / (results.estimate(_MEAN, "study").n or 1)
    low, high = means["mean"].min(), means["mean"].max()
    width = step * max(1, round((high - low) / step / 60))
    edges = np.arange(low - step / 2, high + width, width)
    panels = canvas.subplots(len(labels), sharex=True, sharey=True)
    for axes, (variant, label), colour in zip(panels, labels.items(), COLOURS, strict=False):
        counts = np.histogram(means.loc[means["sample"] == variant, "mean"], edges)[0]
        axes.stairs(counts, edges, fill=True, color=colour)
        mean = results.estimate(_MEAN, variant)
        for position, style in ((mean.lower, ":"), (mean.estimate, "-"), (mean.upper, ":")):
            axes.axvline(position, color=INK, linestyle=style, linewidth=1)
        axes.set_title(label)
    panels[-1].set_xlabel("Mean calving interval (years)")
    canvas.supylabel("Resamples")
