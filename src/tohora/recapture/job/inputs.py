"""The capture-recapture data sets of a study: its sightings, and each file in data/recapture."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from tohora.errors import UnsupportedByData, UserError
from tohora.estimate import Estimate
from tohora.recapture.folder import find_recapture_files
from tohora.recapture.model import ONWARD, TERMS, parse_model
from tohora.recapture.settings import DataFile, Recapture
from tohora.recapture.tables import FROM_SIGHTINGS
from tohora.summaries import IngestSummary, ValidationSummary
from tohora.tables.sightings import SEASONS, SIGHTINGS, UNSURVEYED
from tohora.workflow.job import Job

# The rest is imported where it is used, so that a study that is skipped does not wait for it.
if TYPE_CHECKING:
    import pandas as pd

    from tohora.recapture.encounters import Encounters


@dataclass(frozen=True)
class Loaded:
    """A data set, with notes on how it was read, and on its states, which may be `areas`."""

    data: Encounters
    notes: Sequence[str]
    state_notes: Sequence[str] = ()
    areas: bool = False


Loader: TypeAlias = Callable[[], Loaded]


def histories_files(job: Job, settings: Recapture) -> list[Path]:
    """The files of ready-made histories, in data/recapture/ or among the exports."""
    return find_recapture_files(Path(), settings, job.summary(IngestSummary).histories)


def find_data_sets(job: Job, settings: Recapture) -> dict[str, tuple[Loader, DataFile]]:
    """Each data set by name, the headline one first: how to load it, and its own settings."""
    if settings.all_animals is False:
        raise UnsupportedByData(
            "The config says that the data hold only selected animals, such as females chosen for "
            "having two calves. Those that died or were never seen again are missing, and the "
            "estimates depend on them."
        )
    paths = histories_files(job, settings)
    found: dict[str, tuple[Loader, DataFile]] = {}
    if not job.skipped("validate"):
        found[FROM_SIGHTINGS] = partial(_from_sightings, job, settings), DataFile()
    elif not paths:
        raise UnsupportedByData(job.skipped("validate"))
    for path in paths:
        if path.stem.casefold() in map(str.casefold, found):
            raise UserError(
                f"{path.as_posix()}: Another data set is also named {path.stem}.",
                "Rename the file.",
            )
        own = settings.files.get(path.name, DataFile())
        entry = {path.stem: (partial(_from_file, path, settings), own)}
        found = {**entry, **found} if path.name == settings.headline else {**found, **entry}
    return found


def _countable(job: Job) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    """The sightings and seasons in which each animal has one ID, with notes of what is left out."""
    from tohora.identification.job import identification

    ids = identification(job)
    sightings, seasons = map(ids.matched, (ids.by_side(job.read(SIGHTINGS))[0], job.read(SEASONS)))
    return sightings, seasons, ids.notes


def _from_sightings(job: Job, settings: Recapture) -> Loaded:
    from tohora.recapture.checks.sample import CATALOGUE_ONLY, require_unselected
    from tohora.recapture.from_sightings import build_encounters, evenly_surveyed, without_strays

    if job.summary(ValidationSummary).catalogue_only:
        raise UnsupportedByData(CATALOGUE_ONLY)
    sightings, seasons, notes = _countable(job)
    if not settings.all_animals:
        require_unselected(sightings)
    sightings, seasons, strays = without_strays(sightings, seasons)
    sightings, seasons, uneven = evenly_surveyed(sightings, seasons, job.read(UNSURVEYED))
    states, families = None, {parse_model(model).family for model in settings.models}
    if "multistate" in families or (settings.state and not families):
        from tohora.recapture.reading.state_column import with_state_column
        from tohora.recapture.states.by_season import season_states

        state = settings.state or "location"
        sightings, column = with_state_column(sightings, state)
        states = season_states(sightings, column, only_common=not families)
        if states is None:
            job.skip("the multistate model", f"The column {state} has under two common states.")
    data = build_encounters(sightings, seasons, settings.secondaries, states)
    data, more = _grouped(data, settings.models, settings)
    notes += strays + uneven + more
    return Loaded(data, notes, *((states.notes, states.areas) if states else ()))


def adult_survival(job: Job, settings: Recapture) -> Estimate | None:
    """Survival from the adults' sightings alone, where others are known to be of juveniles.

    It is the females' where the sexes are kept apart.
    """
    from tohora.recapture.analysis import analyse
    from tohora.recapture.checks.gof import fit_tests
    from tohora.recapture.checks.sample import of_adults
    from tohora.recapture.from_sightings import build_encounters
    from tohora.recapture.inference.candidates import default_models

    sightings, seasons, _ = _countable(job)
    if (adults := of_adults(sightings)) is None:
        return None
    try:
        data, _ = _grouped(build_encounters(adults, seasons, 1), settings.models, settings)
        usual = default_models(data, fit_tests(data).transients)
        models = [model for model in usual if model.startswith("cjs")]
        c_hat = "tests" if settings.c_hat == "median" else settings.c_hat
        found = analyse(data, job.rng("adults"), models, c_hat).results
    except UnsupportedByData as reason:
        job.skip("the survival of adults alone", str(reason))
        return None
    return found.get(("survival", "female")) or found.get(("survival", ""))


def with_indices(job: Job, data: Encounters, models: Sequence[str]) -> Encounters:
    """The data, with the columns of data/covariates.csv that the models name.

    Survival from an occasion goes with the values of the seasons up to the next one.
    """
    terms = {
        it for model in models for own in parse_model(model).formulas.values() for it in own.terms
    }
    terms -= {*TERMS, *data.traits, *data.covariates, *data.occasions.covariates}
    if not (terms and data.occasions.dated):
        return data
    import numpy as np

    from tohora.intake.covariates import indices_among, read_covariates

    if not (names := indices_among(Path(), sorted(terms))):
        return data
    seasons, table = data.occasions.times.astype(int), read_covariates(Path(), names)
    found = dict(data.occasions.covariates)
    for name in names:
        lag = job.setting("covariates").get(name, {}).get("lag", 0)
        values = table[name].set_axis(table.index + lag)
        between = [
            values.reindex(range(a + 1, b + 1)).mean(skipna=False) for a, b in pairwise(seasons)
        ]
        found |= {
            name: values.reindex(seasons).to_numpy(),
            ONWARD + name: np.append(between, np.nan),
        }
    return replace(data, occasions=replace(data.occasions, covariates=found))


def _from_file(path: Path, settings: Recapture) -> Loaded:
    from tohora.recapture.checks.sample import require_unselected_histories
    from tohora.recapture.reading.read import read_histories

    file = read_histories(path, **settings.reading(path.name))
    if not settings.all_animals:
        require_unselected_histories(file.data)
    data, notes = _grouped(file.data, settings.models_of(path.name), settings)
    return Loaded(data, file.notes + notes)


def _grouped(
    data: Encounters, texts: Sequence[str], settings: Recapture
) -> tuple[Encounters, list[str]]:
    """Keep sex, the groups of an .inp, and any other trait that a model names."""
    from tohora.recapture.inference.grouping import choose_groups

    models = [parse_model(text) for text in texts]
    named = [trait for trait in data.traits if any(model.uses(trait) for model in models)]
    kept = [trait for trait in data.traits if trait in ("sex", "group", *named)]
    by_sex = True if settings.by_sex is None and "sex" in named else settings.by_sex
    return choose_groups(data.by(kept), by_sex)
