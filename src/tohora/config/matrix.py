"""The `matrix` section."""

from typing import Literal

from pydantic import Field, ValidationInfo, field_validator

from tohora.config.parameter import ESTIMATING_STAGES, Abundance, Parameter
from tohora.config.section import Section
from tohora.matrix.bounds import BOUNDS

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
    """The life cycle of the later stages. The default is `published`, the thesis's, which delays
    the first calf by two years; with rates from the calving cycle it is `age_consistent`."""
    transition_method: Literal["geometric", "fixed_lambda", "iterative"] = "iterative"
    """How the age at first reproduction becomes a yearly chance of maturing."""
    start_lambda: float = Field(1.05, gt=0, le=3)
    """The λ that `fixed_lambda` assumes and `iterative` starts from."""
    rates_from: Literal["config", "calving_cycle"] = "config"
    """With `calving_cycle`, that model's calving rate, survival, first-year survival and age at
    first calving replace those below, wherever it estimates them, and are drawn together."""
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

    @property
    def cycle(self) -> Literal["published", "age_consistent"]:
        """The life cycle in use."""
        return self.life_cycle or ("published" if self.rates_from == "config" else "age_consistent")

    @property
    def parameters(self) -> dict[str, Parameter]:
        """Each parameter that is given, by name."""
        return {name: given for name in BOUNDS if (given := getattr(self, name)) is not None}

    @property
    def feeding_stages(self) -> list[str]:
        """The stages whose estimates the matrix uses."""
        prefixes = {"interval"} | {
            given.key.partition(".")[0] for given in self.parameters.values() if given.key
        }
        if self.rates_from == "calving_cycle":
            prefixes.add("calving_cycle")
        return [stage for prefix in sorted(prefixes) for stage in ESTIMATING_STAGES[prefix]]

    @property
    def joint_draws(self) -> list[str]:
        """The table of parameters that were estimated together, if the matrix uses one."""
        return ["calving_cycle/draws.csv"] if self.rates_from == "calving_cycle" else []
