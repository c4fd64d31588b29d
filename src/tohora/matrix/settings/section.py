"""The `matrix` section."""

from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from tohora.config.section import Section
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.settings.own_life_cycle import OwnLifeCycle
from tohora.matrix.settings.parameter import ESTIMATING_STAGES, Abundance, Parameter

_RATES = [name for name in BOUNDS if name not in ("abundance", "yearly_sd")]
_NON_CALF_SURVIVAL = Parameter(
    value=0.98,
    distribution="logit_normal",
    logit_sd=0.5,
    se=0.07,
    borrowed=True,
    source="Rayment & Childerhouse 2011, New Zealand right whales; the logit SD is inferred",
)


class Matrix(Section):
    """The life cycle and its parameters. The defaults are borrowed from southern right whales."""

    life_cycle: Literal["published", "age_consistent"] | None = None
    """The life cycle of the later stages. The default is `age_consistent`. `published` is that of
    Davidson's thesis, which delays the first calf by two years."""

    transition_method: Literal["geometric", "fixed_lambda", "iterative"] = "iterative"
    """How the age at first reproduction becomes a yearly probability of maturing."""
    start_lambda: float = Field(1.05, gt=0, le=3)
    """The λ that `fixed_lambda` assumes and `iterative` starts from."""
    rates_from: Literal["auto", "population", "config", "calving_cycle"] = "auto"
    """With `population`, the population model gives the stages, the rates, their yearly variation
    and the starting numbers. With `config`, the parameters below do. `auto` is `config` if any rate
    is stated below or there is no fitted model, and otherwise `population`. With `calving_cycle`,
    that model's calving rate, survival, first-year survival and age at first calving replace those
    below, wherever it estimates them, and are drawn together."""
    calf_survival: Parameter = Parameter(
        value=0.914,
        distribution="uniform",
        lower=0.837,
        upper=0.914,
        borrowed=True,
        source="Brandão et al. 2012, South African right whales",
    )
    """σC, survival through the first year."""
    juvenile_survival: Parameter = _NON_CALF_SURVIVAL
    """σJ, yearly survival of juveniles."""
    adult_survival: Parameter = _NON_CALF_SURVIVAL
    """σA, yearly survival of adult females."""
    age_at_first_reproduction: Parameter = Parameter(
        value=7.67,
        distribution="uniform",
        lower=7,
        upper=9,
        borrowed=True,
        source="Brandão et al. 2011, South African right whales",
    )
    """In years. A uniform age makes γ uniform between its values at the two limits."""
    calving_interval: Parameter = Parameter(
        distribution="estimate", key="interval.mean", variant="observed"
    )
    """In years."""
    female_share: Parameter = Parameter(
        value=0.5, borrowed=True, source="Carroll et al. 2011, New Zealand right whales"
    )
    """The share of calves that are female."""
    abundance: Abundance | None = None
    """Females at the start of the projections. Without it they are relative to today's number."""
    yearly_sd: Parameter | None = None
    """This population's own yearly SD of survival on the logit scale, such as the estimate
    `recapture.survival_logit_sd`. It adds the projection `study`, which the report leads with."""
    own_life_cycle: OwnLifeCycle | None = None
    """Stages, rates and entries of your own, in place of the three stages and their rates."""

    @model_validator(mode="before")
    @classmethod
    def _stated_rates_are_kept(cls, given: Any) -> Any:
        """Settled here, since a dump of the settings no longer shows which rates were stated."""
        if isinstance(given, dict) and "rates_from" not in given and given.keys() & set(_RATES):
            return {**given, "rates_from": "config"}
        return given

    @field_validator(*BOUNDS)
    @classmethod
    def _is_possible(cls, given: Parameter | None, info: ValidationInfo) -> Parameter | None:
        if given is None:
            return None
        low, high = BOUNDS[str(info.field_name)]
        for number in (given.value, given.lower, given.upper):
            if number is not None and not low <= number <= high:
                allowed = "a proportion from 0 to 1" if high == 1 else f"at least {low:g}"
                raise ValueError(f"{number:g} is impossible. Give {allowed}.")
        if given.value == 0 and info.field_name == "abundance":
            raise ValueError("0 females cannot be projected. Give more, or remove abundance.")
        if given.distribution in ("beta", "logit_normal") and high != 1:
            raise ValueError(f"{given.distribution} is for proportions. Use normal or uniform.")
        return given

    @model_validator(mode="after")
    def _has_one_life_cycle(self) -> Self:
        shared = {"own_life_cycle", "abundance", "yearly_sd", "female_share"}
        shared |= {"rates_from"} if self.rates_from == "config" else set()
        if self.own_life_cycle and (others := set(self.changed) - shared):
            raise ValueError(
                f"{min(others)} has no effect beside own_life_cycle. Remove it, and give every "
                "rate under own_life_cycle."
            )
        return self

    @property
    def cycle(self) -> Literal["published", "age_consistent", "own"]:
        """The life cycle in use, unless the rates are the population model's."""
        if self.own_life_cycle:
            return "own"
        return self.life_cycle or "age_consistent"

    @property
    def changed(self) -> list[str]:
        """The settings that differ from their defaults."""
        fields = type(self).model_fields
        return [name for name, value in self if value != fields[name].default]

    @property
    def prefers_population(self) -> bool:
        """Whether the population model gives the rates, if it has been fitted."""
        unstated = self.rates_from == "auto" and not {*_RATES, "own_life_cycle"} & set(self.changed)
        return unstated or self.rates_from == "population"

    @property
    def parameters(self) -> dict[str, Parameter]:
        """Each parameter that is given, by name."""
        return {name: given for name in BOUNDS if (given := getattr(self, name)) is not None}

    @property
    def feeding_stages(self) -> list[str]:
        """The stages whose estimates the matrix uses."""
        own = self.own_life_cycle.parameters if self.own_life_cycle else {}
        keys = [given.key for given in (*self.parameters.values(), *own.values()) if given.key]
        prefixes = {"interval"} | {key.partition(".")[0] for key in keys}
        if self.rates_from == "calving_cycle":
            prefixes.add("calving_cycle")
        # An abundance of both sexes gives way to the population model's females.
        if self.prefers_population or (self.abundance and self.abundance.key):
            prefixes.add("population")
        return [stage for prefix in sorted(prefixes) for stage in ESTIMATING_STAGES[prefix]]

    @property
    def joint_draws(self) -> list[str]:
        """The tables of rates that were estimated together, if the matrix may use any."""
        if self.prefers_population:
            return [f"population/{name}.csv" for name in ("stages", "stage_draws", "year_draws")]
        return ["calving_cycle/draws.csv"] if self.rates_from == "calving_cycle" else []


SECTIONS = {"matrix": Matrix}
