"""The manager's questions."""

from tohora.management.report import deaths, measuring, recovery
from tohora.management.settings import Management
from tohora.matrix.report.periods import is_filled_in, premise_of_rates
from tohora.report.blocks import Section
from tohora.report.results import Results

ORDER, TITLE, STAGE = 79, "Questions for management", "management"


def build(results: Results) -> Section | None:
    """None where the records do not show the life cycle, unless the team asked for it."""
    asked = results.config.part(Management)
    if is_filled_in(results) and not (asked.scenarios or asked.target or asked.threshold):
        return None
    parts = [question.build(results) for question in (deaths, recovery, measuring)]
    return Section(
        [block for part in parts for block in part.blocks],
        [finding for part in parts for finding in part.findings],
        premise=premise_of_rates(results),
    )
