"""The simulated stand-in for a study, from its tables and into its results."""

from functools import cache

import numpy as np

from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.identification.job import identification
from tohora.management.answers import Answer
from tohora.management.job.answers import write_answers
from tohora.management.planning.catalogue import Catalogue
from tohora.management.planning.plans import longest_interval
from tohora.management.planning.precision import estimate_all
from tohora.management.planning.stand_in import (
    KnownRates,
    StandIn,
    assumed_life,
    from_abundance,
    from_sighting_rates,
)
from tohora.management.tables import STAND_IN
from tohora.matrix.job.stored import has_model, read_model
from tohora.matrix.life_cycle import growth_rate
from tohora.matrix.tables import MODEL
from tohora.recapture.checks.sample import require_unselected
from tohora.simulation.life_history import LifeHistory
from tohora.summaries import MoreSeasonsSummary
from tohora.tables.sightings import SEASONS, SIGHTINGS
from tohora.workflow.job import Job


@cache
def imitate(job: Job) -> tuple[Catalogue, StandIn, bool]:
    """The real catalogue, its stand-in, and whether it holds only chosen animals."""
    ids = identification(job)
    sightings, seasons = map(ids.matched, (ids.by_side(job.read(SIGHTINGS))[0], job.read(SEASONS)))
    surveyed = seasons.loc[seasons["surveyed"], "season"].to_numpy(np.int64)
    species = job.biology()
    cycle = species.min_interval, species.cycle_length
    catalogue = Catalogue.from_sightings(sightings, surveyed, cycle[0], species.usual_stay)
    model = read_model(job.read) if has_model(job.read) else None
    assumed = assumed_life(model.history) if model else LifeHistory()
    try:
        require_unselected(sightings)
    except UnsupportedByData as selected:
        if model is None or "abundance" not in model.parameters:
            raise UnsupportedByData(
                f"{selected} So they give no sighting rate to simulate from. Add the rest of the "
                "catalogue, or give `matrix.abundance`, from which a rate can be worked out."
            ) from None
        year = job.read(MODEL)["year"].fillna(surveyed[-1]).iloc[0]
        abundance = model.parameters["abundance"].value
        growth = float(growth_rate(model.rates(), model.cycle))
        return catalogue, from_abundance(catalogue, assumed, growth, abundance, year, *cycle), True
    known_female = (sightings["sex"] == "female") | (sightings["calf"] == "yes")
    older = sightings.loc[sightings["age_class"] != "calf", "individual"]
    with_males = not older.isin(sightings.loc[known_female, "individual"]).all()
    keys = ("answer.survival", ""), ("answer.growth", "study"), ("answer.calving_interval", "")
    found = (job.estimate(*key) for key in keys)
    known = KnownRates(*(it.estimate if it and it.basis == "estimated" else None for it in found))
    return catalogue, from_sighting_rates(catalogue, assumed, *cycle, with_males, known), False


def write_stand_in(job: Job, catalogue: Catalogue, stand_in: StandIn, selected: bool) -> None:
    life, survey = stand_in.life, stand_in.survey
    job.summary(MoreSeasonsSummary).selected = selected
    truth = [("survival", life.survival, "per year"), ("growth", life.growth, "per year")]
    if survey.calving_recorded:
        truth += [("mean_interval", life.mean_interval, "years")]
        truth += [("seen_with_calf", survey.calving_recorded, "probability")]
    if not selected:
        truth += [("seen_otherwise", survey.presence_otherwise, "probability")]
    answers = [Answer("assumed", name, Estimate(value), unit) for name, value, unit in truth]
    own = estimate_all(catalogue, stand_in.min_interval, longest_interval(stand_in), not selected)
    for measure, found in own.items():
        if measure == "observed_interval" or not selected:
            unit = "per year" if measure.endswith("survival") else "years"
            width = Estimate((found.upper or 0) - (found.lower or 0))
            answers.append(Answer("own_width", measure, width, unit))
    write_answers(job, STAND_IN, answers, bases={"own_width": "estimated"})
