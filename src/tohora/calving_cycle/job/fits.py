"""The calving-cycle model's fits, from a study's tables and into its results."""

from functools import cache

import pandas as pd

from tohora.calving_cycle import summaries, tables
from tohora.calving_cycle.analysis import Analysis, analyse
from tohora.calving_cycle.females import Females
from tohora.calving_cycle.fits import CycleFit
from tohora.calving_cycle.goodness import ages_at_first_calving, pairs_by_lag
from tohora.calving_cycle.job.stored import read_females, read_records
from tohora.calving_cycle.model import QUANTITIES
from tohora.calving_cycle.selection import fit_maxima
from tohora.calving_cycle.settings import CalvingCycle
from tohora.errors import UnsupportedByData, UserError
from tohora.estimate import Estimate
from tohora.summaries import CalvingCycleSummary
from tohora.workflow.job import Job

UNITS = {
    **dict.fromkeys(["mean_interval", "age_at_first_calving", "age_spread"], "years"),
    **dict.fromkeys(["survival", "first_year_survival"], "probability"),
    **dict.fromkeys(["growth_rate", "calving_rate"], "per year"),
    "initial_calvings": "calvings",
}


@cache
def fitted(job: Job) -> tuple[Analysis, Females | None]:
    """The fits, and the females if the bootstrap is to draw from them."""
    settings, females = job.section("calving_cycle", CalvingCycle), read_females(job.read)
    if settings.bootstrap == "females" and females is None:
        raise UserError(
            "calving_cycle.bootstrap is females, but published tables do not list the females.",
            "Set it to parametric, or remove it.",
        )
    analysis = analyse(
        read_records(job.read),
        job.biology().min_interval,
        settings.max_interval,
        settings.youngest_age,
        settings.oldest_age,
    )
    return analysis, None if settings.bootstrap == "parametric" else females


def female_share(job: Job) -> float:
    return job.setting("matrix.female_share.value") or 0.5


def check_refits(job: Job, made: int) -> None:
    asked = job.setting("calving_cycle.refits")
    failed = f"{asked - made:,} of the {asked:,} refits of the calving-cycle model had no maximum"
    if made < 0.8 * asked:
        raise UnsupportedByData(f"{failed}, so the data are too sparse for it.")
    if made < 0.99 * asked:
        job.note(f"{failed} and were left out, so its intervals may be too narrow.")


def write_fits(job: Job, analysis: Analysis) -> list[CycleFit]:
    """Write every model at every maximum, and return those at the chosen one."""
    selection, model = analysis.selection, analysis.fullest.model
    free = fit_maxima(model.records, "free", selection.fits, model.shortest)
    families = [selection.fits, free]
    if analysis.joint:
        families.append(fit_maxima(model.records, "joint", selection.fits, model.shortest))
        job.write(tables.AGES, summaries.by_age(analysis.joint))
    if selection.chosen not in free:
        job.skip("the free model of the calving cycle", "Its likelihood has no clear maximum.")
    maxima = [summaries.by_maximum(fits, selection.chosen) for fits in families if fits]
    probabilities = [
        summaries.interval_probabilities(fit) for fits in families for fit in fits.values()
    ]
    job.write(tables.MAXIMA, pd.concat(maxima))
    job.write(tables.PROBABILITIES, pd.concat(probabilities))
    seasons = summaries.by_season(selection.trend, free.get(selection.chosen))
    job.write(tables.TRUE_CALVINGS, seasons)
    share = seasons["recorded"].sum() / seasons["trend_calvings"][seasons["recorded"] > 0].sum()
    job.report("calving_cycle.recording", share, unit="probability", source=tables.TRUE_CALVINGS)
    job.report("calving_cycle.max_interval", selection.chosen, unit="years", source=tables.MAXIMA)
    job.summary(CalvingCycleSummary).rival = selection.rival
    for years in range(model.shortest, model.longest + 1):
        if probability := selection.trend.profile(f"chance_{years}"):
            key = "calving_cycle.interval_chance"
            job.report(
                key, probability, str(years), unit="probability", source=tables.PROBABILITIES
            )
    return [fits[selection.chosen] for fits in families if selection.chosen in fits]


def report_quantities(job: Job, fit: CycleFit, refits: pd.DataFrame, of_females: bool) -> None:
    """The variant named for the model has the bootstrap's interval if that redrew females."""
    kind = fit.model.kind
    for name in QUANTITIES[kind]:
        if (profile := fit.profile(name)) is None:
            continue
        found = {kind: (profile, tables.MAXIMA), f"{kind}_profile": (profile, tables.MAXIMA)}
        if len(refits):
            bootstrap = Estimate.from_draws(refits[name], profile.estimate), tables.REFITS
            found[f"{kind}_bootstrap"] = bootstrap
            if of_females:
                found[kind] = bootstrap
        for variant, (estimate, source) in found.items():
            job.report(f"calving_cycle.{name}", estimate, variant, unit=UNITS[name], source=source)


def report_goodness(job: Job, analysis: Analysis) -> None:
    lags = pairs_by_lag(analysis.selection.trend)
    columns = {"years": lags.years, "observed": lags.observed, "expected": lags.expected}
    job.write(tables.LAGS, pd.DataFrame(columns))
    fits = [("pairs", lags, tables.LAGS)]
    if analysis.joint:
        fits.append(("ages", ages_at_first_calving(analysis.joint), tables.AGES))
    for variant, fit, source in fits:
        for name, value in (("chi_squared", fit.statistic), ("fit_df", fit.df), ("fit_p", fit.p)):
            if value is not None:
                job.report(f"calving_cycle.{name}", value, variant, unit="", source=source)
