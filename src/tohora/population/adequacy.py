"""When the records are too few for the model, and when its fit is no headline."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.identification.assessment import FEWEST_SEASONS
from tohora.population.checks import CHECKED, OF_CALVING, Check
from tohora.population.records import Catalogue

Standing: TypeAlias = Literal["trusted", "census", "unfit", "uninformed"]
FEWEST_ANIMALS, FEWEST_RESIGHTINGS = 30, 20
FEWEST_FOR_A_RATE = 20
"""With fewer animals, one birth or death is over 5 % of them, and no rate is a headline."""


def require_enough(catalogue: Catalogue) -> None:
    """Raise `UnsupportedByData`, saying what is lacking, if the model is not worth fitting."""
    animals = catalogue.animals
    resightings = catalogue.seen.sum() // catalogue.sides - animals
    for found, needed, what in [
        (animals, FEWEST_ANIMALS, "animals"),
        (catalogue.seen[:, catalogue.matched].any(axis=0).sum(), FEWEST_SEASONS, "seasons"),
        (resightings, FEWEST_RESIGHTINGS, "resightings in a later season"),
    ]:
        if found < needed:
            raise UnsupportedByData(
                f"The population model needs at least {needed} {what}, and the study has {found}."
            )


def judge(trend: Estimate, checks: Iterable[Check]) -> tuple[Standing, str]:
    """Whether the fit's rates may be projected, and if not, why.

    An `unfit` model gives no result. In an `uninformed` one, each result stands by its own basis. A
    failed check of the gaps between calves bears only on the calving interval.
    """
    failed = [it.name for it in checks if it.verdict == "failed" and it.name != OF_CALVING]
    if failed:
        why = f"it cannot reproduce {CHECKED[failed[0]]}"
        return "unfit", f"The population model does not fit the records: {why}."
    if not trend.is_measured:
        return "uninformed", (
            "Too few animals were seen again to measure growth: any figure would come more from "
            "assumptions than from the records."
        )
    return "trusted", ""
