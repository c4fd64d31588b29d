"""Compare the mean interval with a reference population's."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.intervals.bootstrap import mean_of, resample_females, resample_means
from tohora.intervals.reference import (
    LONGEST_RECONSTRUCTED,
    match_to_study,
    reconstruct_intervals,
    truncate,
)
from tohora.intervals.settings import SOUTH_AFRICA, Bootstrap
from tohora.intervals.tables import BOOTSTRAP_MEANS, COMPARED, INTERVALS
from tohora.published import south_africa
from tohora.tables.sightings import SEASONS
from tohora.workflow.job import Job

FEWEST_INTERVALS = 5


def load_reference(settings: Bootstrap) -> tuple[dict[int, float], Sequence[int]]:
    """The reference's frequencies, and its seasons where they are known."""
    if settings.reference is None:
        raise UnsupportedByData("The config names no reference population to compare with.")
    if settings.reference == SOUTH_AFRICA:
        calvings = south_africa.calvings()
        return reconstruct_intervals(south_africa.calving_pairs(), calvings), list(
            calvings["season"]
        )
    from tohora.intervals.reading import read_reference_intervals

    span = settings.reference_seasons
    seasons = range(span[0], span[1] + 1) if span else []
    return read_reference_intervals(Path(settings.reference), span), seasons


def run(job: Job) -> None:
    species = job.biology()
    settings = job.section("bootstrap", Bootstrap).for_species(species)
    reference, reference_seasons = load_reference(settings)
    seasons = job.read(SEASONS)
    longest = settings.longest or len(seasons)
    if settings.reference == SOUTH_AFRICA:
        longest = min(longest, LONGEST_RECONSTRUCTED)
    intervals = job.read(INTERVALS).query(f"years <= {longest}")
    size = len(intervals)
    if size < FEWEST_INTERVALS:
        raise UnsupportedByData(
            f"A bootstrap needs at least {FEWEST_INTERVALS} intervals, and there are {size} of up "
            f"to {longest} years."
        )

    samples: dict[str, Mapping[int, float]] = {
        "study": Counter(sorted(intervals["years"])),
        "reference": truncate(reference, species.min_interval, longest),
    }
    if reference_seasons:
        surveyed = seasons.query("surveyed")["season"]
        samples["reference_matched"] = match_to_study(
            samples["reference"], surveyed, reference_seasons
        )
    else:
        job.skip("the matched reference", "`bootstrap.reference_seasons` is not in the config.")
    means = {
        name: resample_means(samples[name], size, settings.draws, job.rng(name)) for name in samples
    }
    if settings.resample == "females":
        means["study"] = resample_females(intervals, settings.draws, job.rng("study"))

    rows = [(name, *entry) for name, sample in samples.items() for entry in sample.items()]
    job.write(COMPARED, pd.DataFrame(rows, columns=list(COMPARED.columns)))
    job.write(BOOTSTRAP_MEANS, pd.DataFrame(means).melt(var_name="sample", value_name="mean"))
    job.report(
        "bootstrap.longest",
        longest,
        unit="years",
        source=COMPARED,
        basis="assumed" if settings.longest else "counted",
    )
    for name, sample in samples.items():
        results = {"bootstrap.mean": Estimate.from_draws(means[name], mean_of(sample))}
        if name != "study":
            gap = mean_of(samples["study"]) - mean_of(sample)
            results["bootstrap.difference"] = Estimate.from_draws(means["study"] - means[name], gap)
        for key, result in results.items():
            job.report(key, replace(result, n=size), name, unit="years", source=BOOTSTRAP_MEANS)
