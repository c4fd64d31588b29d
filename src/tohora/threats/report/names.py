"""What the report calls the causes of death."""

from tohora.report.results import Results
from tohora.summaries import ThreatsSummary
from tohora.threats.apportion import FEWEST_EXPLAINED, HUMAN


def cause_name(results: Results, cause: str) -> str:
    """As in a sentence."""
    return "all human causes" if cause == HUMAN else results.summary(ThreatsSummary).labels[cause]


def cause_label(results: Results, cause: str) -> str:
    """To start a line."""
    name = cause_name(results, cause)
    return name[0].upper() + name[1:]


def is_one_sided(results: Results) -> bool:
    """Whether the records name only human causes, so that they may leave the natural ones out."""
    summary = results.summary(ThreatsSummary)
    return not (summary.natural_found or summary.stated)


def has_few_causes(results: Results) -> bool:
    """Whether too few deaths are explained for a verdict to rest on their shares."""
    summary = results.summary(ThreatsSummary)
    return bool(summary.explained < FEWEST_EXPLAINED and not summary.stated)


def is_open(results: Results) -> bool:
    """Whether newcomers join, so that some of the animals taken for dead have only left."""
    return results.has("population.newcomers") and results.value("population.newcomers") > 0
