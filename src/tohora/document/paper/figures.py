"""The main figures at a journal's widths."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tohora.answer.report.figure import lead_figure
from tohora.answer.report.view import View
from tohora.report.blocks import Figure

_SINGLE, _DOUBLE = 85 / 25.4, 170 / 25.4
_AT_FULL_WIDTH = {
    "population_rates": "rates",
    "map": "map",
    "area_numbers": "areas",
    "covariates": "covariates",
}


def main_figures(view: View, drawn: Sequence[Figure]) -> Iterator[tuple[Figure, float]]:
    """Each with its width in inches. `drawn` are the report's own."""
    past, whole = lead_figure(view, ahead=False), lead_figure(view)
    if past:
        yield replace(past, name="abundance_85mm", height=2.6), _SINGLE
        yield replace(past, name="abundance_170mm", height=3.4), _DOUBLE
    if whole and (past is None or past.alt != whole.alt):
        yield replace(whole, name="outlook_170mm", height=3.6), _DOUBLE
    for figure in (it for it in drawn if it.name in _AT_FULL_WIDTH):
        yield replace(figure, name=f"{_AT_FULL_WIDTH[figure.name]}_170mm"), _DOUBLE
