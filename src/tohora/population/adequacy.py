"""When the records are too few for the model, and when its fit is no headline."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from tohora.errors import UnsupportedByData
from tohora.identification.assessment import FEWEST_SEASONS
from tohora.population.checks import CHECKED, Check
from tohora.population.records import Catalogue
from tohora.population.uncertainty import Result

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


def judge(
    results: Iterable[Result], checks: Iterable[Check], *, is_open: bool
) -> tuple[Standing, str]:
    """Whether the fit may be the report's answer, and if not, why.

    In a population that `is_open` to newcomers, growth by births may rest on the priors while the
    trend does not.
    """
    if failed := [CHECKED[check.name] for check in checks if check.verdict == "failed"]:
        why = f"The population model does not fit the records: it cannot reproduce {failed[0]}."
        return "unfit", why
    needed = ("trend",) if is_open else ("trend", "lambda")
    if any(it.rests_on_priors for it in results if it.name in needed and it.variant == "study"):
        return "uninformed", (
            "Too few animals were seen again to measure growth: any figure would come more from "
            "assumptions than from the records."
        )
    return "trusted", ""
