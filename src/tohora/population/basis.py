"""Which of the model's results the records measured, and which it only filled in."""

from collections.abc import Iterable, Iterator

import numpy as np

from tohora.arrays import Bools
from tohora.estimate import MOSTLY, Estimate
from tohora.population.records import CALF, FEMALE, JUVENILE, MALE, UNKNOWN, Catalogue
from tohora.population.uncertainty import Result
from tohora.population.vital_rates import AT_ADULT_RATE
from tohora.scope import Shown

# The records show something of a kind of animal when they hold this many that are known to be such.
_FEWEST = 10
# An assumed number hardly moves a result if it changes it by less than this share.
_HARDLY = 0.2
_OF_ALL_ANIMALS = ("abundance", "comparable_abundance", "present", "marked")
_OF_DEATHS = ("deaths", "deaths_not_found")


def shown_by(catalogue: Catalogue) -> Shown:
    """From the numbers of animals whose sex or age is on record."""

    def enough(known: Bools) -> bool:
        return bool(np.sum(known) >= _FEWEST * catalogue.sides)

    calves = enough(catalogue.birth >= 0)
    young = np.isin(catalogue.first_label, (CALF, JUVENILE))
    return Shown(
        females=enough(catalogue.sex == FEMALE),
        males=enough(catalogue.sex == MALE),
        births=calves or catalogue.has_calvings or bool((catalogue.calf_counts >= 0).any()),
        calves=calves,
        ages=enough(young | (catalogue.birth > UNKNOWN)),
    )


def _recorded(catalogue: Catalogue) -> dict[tuple[str, str | None], bool]:
    """Whether the records bear on a result, by name and by variant or None for every variant."""
    shown, scope = shown_by(catalogue), catalogue.scope
    breeding = shown.females and shown.births
    by_name = {
        **dict.fromkeys(_OF_ALL_ANIMALS + _OF_DEATHS, scope.is_whole),
        # With one sex known, the rest could be of either, in any numbers.
        "females": shown.females and shown.males and scope.is_whole,
        "calves": shown.births and not (scope.sex == "males" or scope.stage),
        **dict.fromkeys(["calving_rate", "calving_rate_ratio"], breeding),
        # With no births on record, a newcomer cannot be told from a calf that has grown up.
        **dict.fromkeys(["lambda", "newcomers"], shown.births and scope.sex != "males"),
        "age_at_first_calving": shown.ages,
        AT_ADULT_RATE: False,
        scope.group: True,
        f"comparable_{scope.group}": True,
    }
    survival = {
        "calf": shown.calves,
        "juvenile": shown.ages,
        "adult": scope.sex != "males",
        "male": shown.males,
    }
    return {(name, None): it for name, it in by_name.items()} | {
        ("survival", variant): it for variant, it in survival.items()
    }


def by_priors(results: Iterable[Result]) -> Iterator[Result]:
    """The results, of which those that rest on their priors are assumed."""
    return (it.with_basis("assumed") if it.prior_share > MOSTLY else it for it in results)


def with_bases(results: Iterable[Result], catalogue: Catalogue) -> Iterator[Result]:
    """Each is assumed if it rests on its priors, or if the records hold nothing that bears on it.

    Deaths are made from the survival of every age. They are assumed if that of adults is, or if the
    records say nothing of the young and the young move them.
    """
    found = {(it.name, it.variant): it for it in by_priors(results)}
    recorded, shown = _recorded(catalogue), shown_by(catalogue)

    def is_recorded(name: str, variant: str) -> bool:
        if name in _OF_DEATHS and catalogue.scope.is_whole:
            deaths, plain = (found[it, variant].estimate for it in ("deaths", AT_ADULT_RATE))
            young_known = shown.births or shown.ages or _near(deaths, plain)
            return young_known and found["adult_survival", "study"].estimate.is_measured
        return recorded.get((name, variant), recorded.get((name, None), True))

    return (it if is_recorded(*key) else it.with_basis("assumed") for key, it in found.items())


def _near(one: Estimate, other: Estimate) -> bool:
    return abs(one.estimate - other.estimate) <= _HARDLY * one.estimate
