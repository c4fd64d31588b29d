"""Capture-recapture: survival, realised growth and abundance."""

import re
from functools import partial

import pandas as pd

from tohora.recapture import tables
from tohora.recapture.report import text_tables
from tohora.recapture.report.figures import draw_alive, draw_rates
from tohora.recapture.report.movement import movement_blocks
from tohora.report.blocks import Block, Bullets, Figure, Finding, Heading, Section
from tohora.report.formats import growth, percent, whole
from tohora.report.results import Results
from tohora.report.text import code, join_words, strong
from tohora.summaries import AnswerSummary, DataSet, RecaptureSummary
from tohora.tables.table import Table

ORDER = 40
TITLE = "Capture-recapture"
STAGE = "recapture"

_ONLY_A_CHECK = "These simpler models are a check on the answer, and their figures are no findings."
_APPARENT = (
    "Capture-recapture gives apparent survival: an animal that leaves the study area for good "
    "counts as dead, so true survival may be higher."
)


class _DataSet(DataSet, arbitrary_types_allowed=True):
    """A data set, with the results that it is among."""

    results: Results

    def rows(self, table: Table) -> pd.DataFrame:
        frame = self.results.table(table)
        return frame[frame["data"] == self.name]

    @property
    def title(self) -> str:
        return self.name[:1].upper() + self.name[1:]

    @property
    def suffix(self) -> str:
        """What ends the names of its figures."""
        # The number keeps apart two names that differ only in characters unfit for a file name.
        names = [each.name for each in self.results.summary(RecaptureSummary).data_sets]
        slug = re.sub("[^a-z0-9]+", "-", self.name.lower()).strip("-")
        return f"-{names.index(self.name) + 1}-{slug}".rstrip("-") if self.label else ""

    @property
    def whose(self) -> str:
        return f" ({self.name})" if self.label else ""


def _survival(data: _DataSet) -> Finding | None:
    results = data.results
    key, variant = "recapture.survival", tables.variant(data.label, "female" * data.has_females)
    if not results.has(key, variant):
        return None
    who = "females" if data.has_females else "animals"
    who = f"resident {who}" if data.transients else who
    estimate = results.estimate(key, variant)
    limits = results.limits(key, variant, percent)
    if estimate.se is None:
        return Finding(
            f"Survival is too high to tell from 100 %{data.whose}",
            f"The resightings of {who} show no sign of deaths. Yearly survival is {limits}, with "
            "95 % confidence.",
            rank=25,
        )
    return Finding(
        f"{results.number(key, variant, percent)} of {who} survive each year{data.whose}",
        f"The 95 % interval is {limits}. An animal that leaves the area for good counts as dead.",
        rank=25,
    )


def _trend(data: _DataSet) -> Finding | None:
    results, key = data.results, "recapture.lambda"
    variants = [tables.variant(family, data.label) for family in ("pradel", "popan")]
    variant = next((each for each in variants if results.has(key, each)), None)
    if variant is None:
        return None
    estimate = results.estimate(key, variant)
    assert estimate.lower is not None
    assert estimate.upper is not None
    subject = "The sighted population"
    if estimate.lower > 1:
        headline = f"{subject} has grown by {results.number(key, variant, growth)} a year"
    elif estimate.upper < 1:
        fall = results.number(key, variant, lambda rate: percent(1 - rate))
        headline = f"{subject} has declined by {fall} a year"
    else:
        headline = "Resightings show neither clear growth nor clear decline"
    detail = (
        f"The change is {results.with_limits(key, variant, growth, 'a year')} by "
        "capture-recapture, and includes animals moving in or out."
    )
    return Finding(headline + data.whose, detail, rank=12)


def _abundance(data: _DataSet) -> Finding | None:
    results, key, variant = data.results, "recapture.abundance", tables.variant(data.label)
    if not results.has(key, variant):
        return None
    when = f"in {data.last_season}" if data.dated else "on the last occasion"
    detail = f"The 95 % interval is {results.limits(key, variant, whole)}."
    if data.name == tables.FROM_SIGHTINGS:
        detail += " Dependent calves are not counted."
    if "female" in data.groups:
        females = results.with_limits(key, tables.variant(data.label, "female"), whole)
        detail += f" Females number {females}."
    if data.tau_matters:
        total = results.number("recapture.abundance_with_tau", variant, whole)
        detail += f" A model of the calving cycle's effect on sightings (τ) gives {total} in all."
    headline = f"About {results.number(key, variant, whole)} animals were alive {when}{data.whose}"
    return Finding(headline, detail, rank=28)


def _varies(yearly: pd.DataFrame, result: str) -> bool:
    """Whether the rate changes between seasons by enough to be seen beside its intervals."""
    rows = yearly[yearly["result"] == result]
    spread = rows.groupby("group")["estimate"].std().max()
    return bool(spread > 0.02 * (rows["upper"] - rows["lower"]).median())


def _figures(data: _DataSet) -> list[Block]:
    yearly, axis = data.rows(tables.YEARLY), "Season" if data.dated else "Occasion"
    suffix = data.suffix
    figures: list[Block] = []
    alive = yearly.query("result == 'alive' and group == ''")["estimate"]
    if len(alive):
        trajectory = f"from about {whole(alive.iloc[0])} to {whole(alive.iloc[-1])}"
        figures.append(
            Figure(
                f"numbers-alive{suffix}",
                f"Animals alive in each season by POPAN, with 95 % intervals. The estimate goes "
                f"{trajectory}. The gap above the bars is the animals that were missed.",
                f"A line of animals alive, going {trajectory}, above bars of animals seen.",
                partial(draw_alive, yearly, data.groups, axis),
            )
        )
    rates = [r for r in ("survival", "detection", "seniority") if _varies(yearly, r)]
    if rates:
        readings = {
            "survival": "Survival is to the next season, and is drawn towards its mean where a "
            "season's data are few.",
            "detection": "Low detection makes every estimate less certain.",
            "seniority": "Seniority is the share of animals that were already there a year before.",
        }
        named = join_words(rates)
        figures.append(
            Figure(
                f"recapture-rates{suffix}",
                f"{named.capitalize()} by season, with 95 % intervals. "
                f"{' '.join(readings[r] for r in rates)}",
                f"Points with intervals for {named} in each season.",
                partial(draw_rates, yearly, rates, axis),
                height=0.9 + 1.4 * len(rates),
            )
        )
    return figures


def _blocks(data: _DataSet, findings: list[Finding]) -> list[Block]:
    results, variant = data.results, tables.variant(data.label)
    animals, occasions, resightings = (
        results.number(f"recapture.{name}", variant, ",.0f")
        for name in ("animals", "occasions", "resightings")
    )
    averages = data.rows(tables.AVERAGES)
    blocks: list[Block] = [Heading(data.title)] if data.label else []
    opening = (
        f"{animals} animals were followed over {occasions} seasons, with {resightings} resightings."
    )
    blocks += [
        " ".join([opening, *data.notes, *[_ONLY_A_CHECK] * (not findings)]),
        *(
            f"{strong(each.headline.removesuffix(data.whose) + '.')} {each.detail}"
            for each in findings
        ),
        *(
            [text_tables.estimates_table(results, averages, data.label, data.groups)]
            if len(averages)
            else []
        ),
        *_figures(data),
        "The models assume that all animals are equally easy to see. The fit tests check that.",
        Bullets(data.tests),
        text_tables.tests_table(results, data.label, ""),
    ]
    if len(comparisons := data.rows(tables.COMPARISONS)):
        blocks.append(text_tables.comparisons_table(comparisons))
    if len(coefficients := data.rows(tables.COEFFICIENTS)):
        blocks.append(text_tables.coefficients_table(coefficients))
    blocks.append(text_tables.models_table(data.rows(tables.MODELS)))
    blocks += [
        text_tables.rates_table(rows)
        for _, rows in data.rows(tables.RATES).groupby("family", sort=False)
    ]
    if data.has_histories:
        path = code(f"results/{tables.MARK_FILES}{data.name}.inp")
        blocks.append(f"To check these results in MARK, open {path}.")
    if (averages["result"] == "recovery").any():
        path = code(f"results/{tables.MARK_FILES}{data.name}.live-dead.inp")
        blocks.append(f"The histories with their dead recoveries are in {path}.")
    if data.by_state:
        rows = data.rows(tables.BY_STATE)
        blocks += movement_blocks(results, rows, data.label, data.name, data.suffix, data.by_state)
    return [block for block in blocks if block]


def _stands(data: _DataSet, part: str, number: int) -> bool:
    """Whether a result is a finding. One that the answer passed over is only a check on it."""
    if data.name == tables.FROM_SIGHTINGS:
        methods = data.results.summary(AnswerSummary).methods
        return not number and methods.get(part) == "recapture"
    if part == "survival":
        return data.survival_allows_transients or not data.transients
    return not (data.transients or (part == "abundance" and data.uneven_detection))


def build(results: Results) -> Section:
    """The section. The headline data set comes first."""
    blocks: list[Block] = []
    findings: list[Finding] = []
    caveats = [_APPARENT] if results.variants("recapture.survival") else []
    for number, described in enumerate(results.summary(RecaptureSummary).data_sets):
        data = _DataSet(results=results, **dict(described))
        found = {"survival": _survival, "growth": _trend, "abundance": _abundance}
        own = [it for part, of in found.items() if _stands(data, part, number) and (it := of(data))]
        blocks += _blocks(data, own)
        findings += [Finding(f.headline, f.detail, f.rank + 40 * bool(number)) for f in own]
        caveats += [f"{data.title}: {each}" if data.label else each for each in data.cautions]
    return Section(blocks, findings, caveats)
