"""Which method gives the answer.

1. The population model, or a census.
2. The closed models, capture-recapture or the calving cycle.
3. The matrix, as what given rates would imply.
4. No figure for growth.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from tohora.direction import limits
from tohora.estimate import Estimate
from tohora.growth_limits.plausibility import as_lambda
from tohora.identification.marking import all_animals
from tohora.population.adequacy import FEWEST_FOR_A_RATE

Key: TypeAlias = tuple[str, str]
Method: TypeAlias = Literal[
    "census", "population", "closed", "recapture", "calving_cycle", "matrix", "intervals"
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
SURVIVAL, INTERVAL = ("survival", ""), ("calving_interval", "")


@dataclass(frozen=True)
class Grounds:
    """Every estimate of a study by key and variant, and what decides which can be believed."""

    estimates: Mapping[Key, Estimate]
    model: Literal["absent", "trusted", "census", "unfit", "uninformed"] = "absent"
    """`unfit` failed its checks, and `uninformed` rests on its priors."""
    on_priors: Collection[Key] = ()
    """The model's single results that rest on their priors."""
    recapture_label: str = ""
    """The part of a variant that names the headline data set, where there are several."""
    recapture_of_sightings: bool = False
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
        if not (interval and closed and joined):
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
    method: Method = "census" if grounds.model == "census" else "population"
    yield ABUNDANCE, method, grounds.latest("population.abundance")
    yield MARKED, method, grounds.latest("population.marked")
    yield MOTHERS, method, grounds.latest("population.mothers")
    if grounds.too_few:
        return
    for _, variant in (GROWTH, LATELY):
        yield ("growth", variant), method, ("population.trend", variant)
        yield ("mothers_growth", variant), method, ("population.mothers_trend", variant)
    yield SURVIVAL, method, ("population.survival", "adult")
    yield INTERVAL, method, ("population.calving_interval", "")


def _from_closed(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Their growth is of four seasons at most, so it is the study's only where they lead."""
    yield ABUNDANCE, "closed", grounds.latest("closed.alive")
    if grounds.has_marked_share:
        yield MARKED, "closed", grounds.latest("closed.marked")
    if grounds.closed_leads and not grounds.too_few:
        yield GROWTH, "closed", ("closed.growth", "study")
        yield SURVIVAL, "closed", ("closed.survival", "")


def _from_slices(grounds: Grounds) -> Iterator[tuple[Key, Method, Key]]:
    """Sightings that cannot inform the model can give growth and numbers only by assuming more."""
    own_files = not grounds.recapture_of_sightings
    informed = grounds.model != "uninformed" and not grounds.too_few
    if own_files or informed:
        pradel = "recapture.lambda", "_".join(filter(None, ["pradel", grounds.recapture_label]))
        growth = grounds.estimates.get(pradel)
        if growth and (own_files or growth.estimate <= grounds.maximum_lambda):
            yield GROWTH, "recapture", pradel
        yield ABUNDANCE, "recapture", ("recapture.abundance", "")
    survival = grounds.estimates.get(("recapture.survival", ""))
    if survival and survival.se is not None and (own_files or not grounds.too_few):
        yield SURVIVAL, "recapture", ("recapture.survival", "")
    if informed:
        yield GROWTH, "calving_cycle", ("calving_cycle.growth_rate", "trend")
        yield SURVIVAL, "calving_cycle", ("calving_cycle.survival", "trend")
    yield INTERVAL, "calving_cycle", ("calving_cycle.mean_interval", "trend")


def _with_unmarked(marked: Choice, grounds: Grounds) -> dict[Key, Choice]:
    if not grounds.has_marked_share:
        return {}
    everyone = all_animals(marked.estimate, grounds.estimates[MARKED_SHARE])
    return {ABUNDANCE: marked._replace(estimate=everyone), MARKED: marked}


def climb(grounds: Grounds) -> Answer:
    """Take each part of the answer from the highest rung that gives it."""
    parts: dict[Key, Choice] = {}

    def offer(part: Key, method: Method, source: Key) -> None:
        if part not in parts and source in grounds.estimates and source not in grounds.on_priors:
            found = grounds.estimates[source]
            instantaneous = source[0].endswith("growth_rate")
            parts[part] = Choice(method, source, as_lambda(found) if instantaneous else found)

    if grounds.model in ("trusted", "census"):
        for each in _from_model(grounds):
            offer(*each)
    for each in _from_closed(grounds) if grounds.closed_leads else ():
        offer(*each)
    for each in _from_slices(grounds):
        offer(*each)
    if ABUNDANCE not in parts:
        for each in _from_closed(grounds):
            offer(*each)
    elif parts[ABUNDANCE].method == "recapture":
        parts |= _with_unmarked(parts[ABUNDANCE], grounds)
    if GROWTH not in parts and not grounds.too_few:
        offer(GROWTH, "matrix", ("matrix.lambda", grounds.matrix_cycle))
        if GROWTH in parts:
            offer(INTERVAL, "intervals", ("interval.mean", "observed"))
    if grounds.calves_elsewhere:
        parts.pop(INTERVAL, None)
    return Answer(parts)
