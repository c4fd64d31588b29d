"""Which method gives the answer.

1. The population model, or a census.
2. The closed models, capture-recapture or the calving cycle.
3. The matrix, as what given rates would imply.
4. No figure for growth.

The methods of rung 2 assume more than the population model does. So they never stand in for it on
the same sightings, and never answer once the records have shown transients.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from tohora.direction import limits
from tohora.estimate import Estimate
from tohora.growth_limits.plausibility import as_lambda
from tohora.identification.assessment import FEWEST_SEASONS
from tohora.identification.marking import all_animals
from tohora.population.adequacy import FEWEST_FOR_A_RATE, FEWEST_RESIGHTINGS
from tohora.scope import Scope

Key: TypeAlias = tuple[str, str]
Method: TypeAlias = Literal[
    "census", "population", "count", "closed", "recapture", "calving_cycle", "matrix", "intervals"
]
RUNGS: dict[Method, int] = {
    "census": 1,
    "population": 1,
    "closed": 2,
    "recapture": 2,
    "calving_cycle": 2,
    "matrix": 3,
}
NO_GROWTH = 4
# An interval this many times the species' usual one may come of calves that are not brought.
_SELDOM_CALVING = 1.5
# A population counts as open when its newcomers, averaged over the models, add this much to λ.
_OPEN = 0.005
# An interval is vague when the top of its range is this many times the bottom.
_VAGUE = 2.0
GROWTH, LATELY = ("growth", "study"), ("growth", "last_10")
ABUNDANCE, MARKED, MOTHERS = ("abundance", ""), ("marked", ""), ("mothers", "")
MARKED_SHARE = "sightings.marked_share", ""
NOT_KNOWN_DEAD = "sightings.not_known_dead", ""
SURVIVAL, INTERVAL = ("survival", ""), ("calving_interval", "")


@dataclass(frozen=True)
class Grounds:
    """Every estimate of a study by key and variant, and what decides which can be believed."""

    estimates: Mapping[Key, Estimate]
    model: Literal["absent", "trusted", "census", "unfit", "uninformed"] = "absent"
    """`unfit` failed its checks, and the trend of an `uninformed` one rests on its priors."""

    scope: Scope = field(default_factory=Scope)
    calving_misfit: bool = False
    """Whether the model cannot reproduce the gaps between a mother's calves."""

    recapture_label: str = ""
    """The part of a variant that names the headline data set, where there are several."""
    recapture_of_sightings: bool = False
    """Whether capture-recapture and the closed models have the sightings, and no other file."""

    cycle_of_sightings: bool = False
    """The same for the calving cycle."""

    transients: bool = False
    """Whether the fit tests, or the closed models, show many animals that do not come back."""

    survival_allows_transients: bool = False
    uneven_detection: bool = False
    """Whether the fit tests as a whole reject animals that are all equally easy to see."""

    matrix_cycle: str = ""
    """The life cycle in use, if the matrix's rates belong to the study's species."""
    maximum_lambda: float = float("inf")
    usual_interval: float = float("inf")
    """The species' mean calving interval."""
    closed_leads: bool = False
    """Whether the study is short and dated, so that the closed models come first."""

    def latest(self, key: str) -> Key:
        """The key with its last season as the variant."""
        return key, max((v for name, v in self.estimates if name == key), key=float, default="")

    @property
    def has_marked_share(self) -> bool:
        """Whether some animals are known to be unmarked, and how many."""
        return MARKED_SHARE in self.estimates

    @property
    def too_few(self) -> bool:
        """Whether too few animals were ever seen, or ever alive in a census, for any rate."""
        animals = self.estimates.get(("sightings.individuals", ""))
        if self.model == "census":
            counts = (
                it for (key, _), it in self.estimates.items() if key == "population.abundance"
            )
            animals = max(counts, key=lambda count: count.estimate)
        return animals is not None and animals.estimate < FEWEST_FOR_A_RATE

    @property
    def seldom_return(self) -> bool:
        """Whether so few came back in a long study that the rest may only have passed through."""
        seasons, animals, returns = (
            found.estimate if (found := self.estimates.get(key)) else 0
            for key in [
                ("sightings.seasons", ""),
                ("sightings.individuals", ""),
                ("recapture.resightings", self.recapture_label),
            ]
        )
        return seasons >= FEWEST_SEASONS and returns < min(FEWEST_RESIGHTINGS, animals)

    @property
    def simpler_may_answer(self) -> bool:
        """Whether capture-recapture or the closed models may."""
        untried = self.model == "absent" and not self.seldom_return
        return untried or not self.recapture_of_sightings

    @property
    def calves_elsewhere(self) -> bool:
        """Whether calves are so seldom seen that mothers may not bring them.

        That can be so in an open population, or where few calvings are seen. The gaps between the
        calves that are seen then say little of the calving interval.
        """
        interval = self.estimates.get(("population.calving_interval", ""))
        closed, joined = (
            self.estimates.get((f"population.{name}", "study"))
            for name in ("lambda", "lambda_with_newcomers")
        )
        if not (interval and interval.is_measured and closed and joined):
            return False
        lower, upper = limits(interval)
        doubtful = joined.estimate >= closed.estimate + _OPEN or upper > _VAGUE * lower
        return doubtful and interval.estimate > _SELDOM_CALVING * self.usual_interval


class Choice(NamedTuple):
    """One part of the answer, and the estimate that it is."""

    method: Method
    source: Key
    estimate: Estimate


@dataclass(frozen=True)
class Answer:
    """Each part by its key, less `answer.`. A part with no defensible value is absent."""

    parts: Mapping[Key, Choice] = field(default_factory=dict)

    @property
    def rung(self) -> int:
        """That of the figure for growth."""
        return RUNGS[self.parts[GROWTH].method] if GROWTH in self.parts else NO_GROWTH


def _from_model(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Each result stands by its own basis. The total and its trend go with those of the scope."""
    method: Method = "census" if grounds.model == "census" else "population"
    scope, found = grounds.scope, grounds.estimates

    def is_measured(key: Key) -> bool:
        return key in found and found[key].is_measured

    if is_measured(grounds.latest(f"population.{scope.group}")):
        yield ABUNDANCE, method, grounds.latest("population.abundance")
    offers: dict[Key, Key] = {
        (name, ""): grounds.latest(f"population.{name}")
        for name in (scope.group, "marked", "mothers")
    }
    if not grounds.too_few:
        for _, variant in (GROWTH, LATELY) if grounds.model != "uninformed" else ():
            own = f"population.{scope.named('trend')}", variant
            offers[scope.named("growth"), variant] = own
            if is_measured(own):
                yield ("growth", variant), method, ("population.trend", variant)
        offers[SURVIVAL] = "population.survival", "male" if scope.sex == "males" else "adult"
        offers[INTERVAL] = "population.calving_interval", ""
    yield from ((part, method, key) for part, key in offers.items() if is_measured(key))


def _from_closed(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Their growth is of four seasons at most, so it is the study's only where they lead."""
    yield ABUNDANCE, "closed", grounds.latest("closed.alive")
    if grounds.has_marked_share:
        yield MARKED, "closed", grounds.latest("closed.marked")
    if grounds.closed_leads and not grounds.too_few:
        yield GROWTH, "closed", ("closed.growth", "study")
        if (survival := grounds.estimates.get(("closed.survival", ""))) and survival.is_measured:
            yield SURVIVAL, "closed", ("closed.survival", "")


def _from_recapture(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Pradel's and the POPAN models take transients for animals that are born and soon die.

    POPAN's number is also too low where some animals are harder to see than others.
    """
    own_files = not grounds.recapture_of_sightings
    if grounds.too_few and not own_files:
        return
    if not grounds.transients:
        pradel = "recapture.lambda", "_".join(filter(None, ["pradel", grounds.recapture_label]))
        growth = grounds.estimates.get(pradel)
        if growth and (own_files or growth.estimate <= grounds.maximum_lambda):
            yield GROWTH, "recapture", pradel
        if not grounds.uneven_detection:
            yield ABUNDANCE, "recapture", ("recapture.abundance", "")
    survival = grounds.estimates.get(("recapture.survival", ""))
    is_misled = grounds.transients and not grounds.survival_allows_transients
    if survival and survival.se is not None and not is_misled:
        yield SURVIVAL, "recapture", ("recapture.survival", "")


def _from_cycle(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Its interval needs no steady effort, and so may stand where its growth may not."""
    if not grounds.too_few and (grounds.model == "absent" or not grounds.cycle_of_sightings):
        yield GROWTH, "calving_cycle", ("calving_cycle.growth_rate", "trend")
        yield SURVIVAL, "calving_cycle", ("calving_cycle.survival", "trend")
    yield INTERVAL, "calving_cycle", ("calving_cycle.mean_interval", "trend")


def _offers(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Every estimate that may be a part of the answer, the best first."""
    if (left := grounds.estimates.get(NOT_KNOWN_DEAD)) and not left.estimate:
        yield ABUNDANCE, "count", NOT_KNOWN_DEAD
    if grounds.model not in ("absent", "unfit"):
        yield from _from_model(grounds)
    if grounds.simpler_may_answer:
        yield from _from_closed(grounds) if grounds.closed_leads else ()
        yield from _from_recapture(grounds)
    yield from _from_cycle(grounds)


def _with_unmarked(marked: Choice, grounds: Grounds) -> dict[Key, Choice]:
    if not grounds.has_marked_share:
        return {}
    everyone = all_animals(marked.estimate, grounds.estimates[MARKED_SHARE])
    return {ABUNDANCE: marked._replace(estimate=everyone), MARKED: marked}


def climb(grounds: Grounds) -> Answer:
    """Take each part of the answer from the highest rung that gives it."""
    parts: dict[Key, Choice] = {}

    def offer(part: Key, method: Method, source: Key) -> None:
        if part not in parts and source in grounds.estimates:
            found = grounds.estimates[source]
            instantaneous = source[0].endswith("growth_rate")
            parts[part] = Choice(method, source, as_lambda(found) if instantaneous else found)

    for each in _offers(grounds):
        offer(*each)
    if ABUNDANCE not in parts and grounds.simpler_may_answer and not grounds.transients:
        for each in _from_closed(grounds):
            offer(*each)
    elif ABUNDANCE in parts and parts[ABUNDANCE].method == "recapture":
        parts |= _with_unmarked(parts[ABUNDANCE], grounds)
    if GROWTH not in parts and not grounds.too_few:
        offer(GROWTH, "matrix", ("matrix.lambda", grounds.matrix_cycle))
        if GROWTH in parts:
            offer(INTERVAL, "intervals", ("interval.mean", "observed"))
    if grounds.calves_elsewhere or grounds.calving_misfit:
        parts.pop(INTERVAL, None)
    return Answer(parts)
