"""How do the deaths compare with the potential biological removal?"""

from tohora.management.report.wording import (
    limit_number,
    limit_premise,
    limit_sentences,
    whales,
)
from tohora.management.settings import Management
from tohora.population.report.view import ModelView
from tohora.report import references
from tohora.report.blocks import Block, Contribution, Finding, Section, TextTable
from tohora.report.formats import percent
from tohora.report.results import Results
from tohora.report.text import code, join_words, strong, supposing
from tohora.summaries import PopulationSummary, RemovalSummary

ORDER, TITLE, STAGE = 76, "The potential biological removal", "removal"
METHOD = "The limit on deaths is the potential biological removal (Wade 1998)."

_PBR, _INPUT, _BY_FACTOR = (f"management.pbr{end}" for end in ("", "_input", "_by_factor"))
_DEATHS, _NOT_FOUND = "population.deaths", "population.deaths_not_found"
_SPANS = {"study": "the whole study", "last_10": "the last 10 years", "last_5": "the last 5 years"}


def build(results: Results) -> Section:
    """The section. Where causes of death are known, the threats' section makes the comparison."""
    has_causes = results.has("threats.known", "human")
    spans = [span for span in _SPANS if results.measured(_DEATHS, span) and not has_causes]
    detail = "That is a cautious limit on the deaths that people cause."
    if spans:
        recent = f"last_{results.summary(PopulationSummary).recent_years}"
        span = recent if recent in spans else spans[0]
        deaths = results.with_limits(_DEATHS, span, whales, "animals a year")
        detail += f" Over {_SPANS[span]}, {deaths} died, left for good or changed their marks."
    limit = results.number(_PBR, style=limit_number)
    headline = f"the potential biological removal is {limit} animals a year."
    finding = Finding(supposing(limit_premise(results), headline), detail, 34)
    unlike = (
        f" {strong('Those deaths include natural ones')}, which the limit does not cover. "
        "Sightings cannot tell the two apart, so deaths above the limit do not by themselves show "
        "that it is exceeded. A “Cause of death” column in the records would show whether it is."
    )
    blocks: list[Block] = [
        f"{finding.headline} {finding.detail}{unlike * bool(spans)}",
        _inputs(results),
    ]
    if spans:
        lists_dead = results.has(_NOT_FOUND, "study") and ModelView(results).uses("deaths")
        keys = [_DEATHS, *[_NOT_FOUND] * bool(lists_dead)]
        blocks.append(
            TextTable(
                "Deaths a year from all causes, of both sexes and all ages.",
                ["Over", "Deaths a year", "Of which not in the catalogue as dead"][: len(keys) + 1],
                [
                    [
                        _SPANS[span].capitalize(),
                        *(results.with_limits(k, span, whales) for k in keys),
                    ]
                    for span in spans
                ],
            )
        )
    alone = Contribution(
        "It is not known how many deaths people cause",
        limit_sentences(results),
        method=METHOD,
        references=[references.WADE],
    )
    return Section(blocks, [finding], assessment={} if has_causes else {"deaths": alone})


def _inputs(results: Results) -> TextTable:
    summary, settings = results.summary(RemovalSummary), results.config.part(Management)
    abundance = results.number("answer.abundance", style=",.0f")
    counted = not results.estimate("answer.abundance").se
    season = results.number("answer.season", style=".0f")
    others = join_words(
        f"{results.number(_BY_FACTOR, factor, limit_number)} at {factor}"
        for factor in results.variants(_BY_FACTOR)
    )
    cautious = settings.recovery_factor == type(settings)().recovery_factor
    return TextTable(
        "The potential biological removal (Wade 1998) is the minimum number, times half the "
        "greatest growth, times the recovery factor. "
        + supposing("the factor is changed", f"the limit is {others}."),
        ["Input", "Value", "From"],
        [
            (
                "Minimum number",
                results.number(_INPUT, "minimum_abundance", ",.0f"),
                f"The {'count' if counted else '20th percentile of the estimate'} of {abundance} "
                "animals" + f" in {season}" * results.has("answer.season"),
            ),
            (
                "Greatest growth a year",
                results.number(_INPUT, "max_productivity", percent),
                summary.source,
            ),
            (
                "Recovery factor",
                results.number(_INPUT, "recovery_factor", "g"),
                "The most cautious, that of an endangered stock. It is a choice of policy: "
                f"{code('management.recovery_factor')} changes it"
                if cautious
                else "The config",
            ),
        ],
    )
