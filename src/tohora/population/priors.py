"""Which single parameters a study's model has, with the mean and SD of each one's prior."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from tohora.arrays import Bools
from tohora.population.parts import Parts
from tohora.population.records import ADULT, JUVENILE, UNKNOWN, Catalogue
from tohora.population.stages import MOTHER_STAGES, Stages
from tohora.species import Biology

Normals: TypeAlias = dict[str, tuple[float, float]]
DAYS_EFFECT = 0.7
"""The usual change in the logit of detection for a change of 1 in the intensity of repeats."""
# The step in the logit of the probability of a calf, away from 3 years after the last. Few mothers
# wait long, so the late probabilities lean on the earlier ones. Left free, they pass deaths off as
# long rests.
_CALVING_STEPS = {1: (-1.5, 2.0), 2: (-1.0, 2.0), 4: (0.0, 1.2), 5: (0.0, 0.7), 6: (0.0, 0.4)}


def logit(probability: float) -> float:
    """The log of the odds."""
    return float(np.log(probability / (1 - probability)))


@dataclass(frozen=True)
class SingleParameters:
    """Probabilities are on the logit scale, and other rates on the log."""

    catalogue: Catalogue
    biology: Biology
    parts: Parts = field(default_factory=Parts)

    @cached_property
    def stages(self) -> Stages:
        """The life cycle that the records can follow."""
        if not self.catalogue.has_calvings:
            return Stages(round(self.biology.age_at_first_calving), calving=False)
        youngest = self.biology.youngest_first_calving
        youngest = min(youngest, self.catalogue.youngest_mother or youngest)
        return Stages(youngest, True, max(round(self.biology.age_at_first_calving) - youngest, 1))

    @property
    def shortest(self) -> int:
        """The shortest interval that the model allows."""
        return min(self.biology.shortest_possible_interval, self.catalogue.shortest_interval)

    @property
    def anchor(self) -> int:
        """The gap whose calving probability is a parameter itself. The rest are steps from it."""
        return max(self.shortest, 3)

    @property
    def may_calve(self) -> Bools:
        """By stage: whether a survivor may have a calf in the next year."""
        stages = self.stages
        since = np.arange(stages.size) - stages.with_calf + 1
        able = np.where(
            stages.mother, since >= self.shortest, stages.age + 1 >= stages.first_calving
        )
        return able & stages.female

    def burst_name(self, season: int) -> str:
        """The parameter of the burst in a season that counts from 0."""
        return f"burst_{self.catalogue.years[season]}"

    @cached_property
    def single(self) -> Normals:
        """Each parameter that is not a year's effect."""
        life = self._life() | self._entry() | self._marking() | self._slopes("survival", "calving")
        return life | self._observation()

    def _slopes(self, *rates: str) -> Normals:
        return {it.label: (0.0, 0.7) for it in self.catalogue.covariates if it.rate in rates}

    @property
    def _knows_ages(self) -> bool:
        catalogue = self.catalogue
        return bool((catalogue.birth > UNKNOWN).any() or (catalogue.first_label == JUVENILE).any())

    @property
    def _knows_males(self) -> bool:
        """Where nothing tells the sexes apart, they share their survival and detection."""
        sexed = (self.catalogue.sex > UNKNOWN).any() and not self.catalogue.scope.sex
        return self.stages.calving or bool(sexed)

    def _life(self) -> Normals:
        biology, wide = self.biology, 1.0 if self.biology.preset else 1.3
        priors = {
            "adult_survival": (logit(biology.adult_survival), 1.5),
            "calf_survival": (logit(biology.calf_survival), 1.2),
            "juvenile_survival": (-0.1, 0.7 if self._knows_ages else 0.4),
        }
        if self._knows_males:
            priors["male_survival"] = (0.0, 0.5)
        if not self.stages.calving:
            return priors | {"births": (logit(1 / max(biology.calving_interval, 1.5)), wide)}
        gaps = [gap for gap in range(self.shortest, MOTHER_STAGES + 1) if gap != self.anchor]
        return priors | {
            "calving": (self._usual_calving(), 1.3 * wide),
            **{f"calving_after_{gap}": _CALVING_STEPS[gap] for gap in gaps},
            "first_calf": (logit(0.4), wide),
            "first_calf_rise": (0.4, 0.3),
        }

    def _usual_calving(self) -> float:
        """The anchor's logit at which the priors' centres give the species' mean interval."""
        gaps, anchors = np.arange(self.shortest, MOTHER_STAGES + 1), np.linspace(1.5, -3, 46)
        steps = [sum(_CALVING_STEPS[each][0] for each in range(gap, 3)) for gap in gaps]
        hazards = 1 / (1 + np.exp(-anchors[:, None] - steps))
        waiting = np.cumprod(1 - hazards, axis=1)
        means = self.shortest + waiting[:, :-1].sum(axis=1) + waiting[:, -1] / hazards[:, -1]
        return float(np.interp(self.biology.calving_interval, means, anchors))

    def _entry(self) -> Normals:
        catalogue = self.catalogue
        busiest = catalogue.seen[:, :3].sum(axis=0).max() / catalogue.sides
        priors = {
            "abundance": (float(np.log(3 * busiest)), 3.0),
            "young_at_start": (0.0, 0.3),
            "males_at_start": (0.0, 0.2),
        }
        counted = (catalogue.calf_counts >= 0).any()
        if self.stages.calving or counted:
            priors["kappa"] = (0.0, 0.1)
        if counted:
            priors["calves_counted"] = (2.5, 1.5)
        if self.parts.newcomers:
            priors |= {"newcomers": (-3.7, 0.8), "young_newcomers": (0.0, 1.0)}
        return priors | {self.burst_name(season): (-1.0, 0.8) for season in self.parts.bursts}

    def _marking(self) -> Normals:
        """The level is nearly free. About it, the young gain marks faster than the old."""
        if self.catalogue.marking is None:
            return {}
        priors = {"marking": (-1.2, 2.5), "marking_calf": (-0.5, 1.0)}
        return priors | {"marking_adult": (-1.3, 1.2), "unmarked_at_start": (0.0, 0.7)}

    def _attendance(self) -> Normals:
        """A part's prior keeps it large enough to matter. Its absence is a model of its own."""
        priors: Normals = {}
        if self.parts.visitors:
            # Where few animals come back, transients may well outnumber the residents.
            share = (0.0, 1.2) if self.catalogue.is_sparse else (-2.5, 1.2)
            priors |= {"visitors": share, "young_visitors": (0.0, 1.5)}
            priors |= {"visiting_mothers": (0.0, 1.5)} if self.stages.calving else {}
        if self.parts.away:
            priors |= {"leaving": (-2.5, 0.9), "returning": (-0.7, 0.7)}
            priors["calves_present"] = (0.0, 1.0)
        if self.parts.seldom:
            priors |= {"seldom": (-0.4, 0.8), "detection_seldom": (-2.2, 0.6)}
        return priors

    def _repeats(self) -> Normals:
        if not (steps := self.catalogue.repeats.steps):
            return {}
        priors = {f"days_{step}": (0.0, 2.0) for step in steps}
        priors |= {"days_heterogeneity": (0.2, 0.5), "detection_days": (DAYS_EFFECT, 0.4)}
        optional = {
            "days_with_calf": (self.stages.calving and not self.catalogue.with_calf_only, 0.0),
            "days_seldom": (self.parts.seldom, -0.5),
            "days_visitor": (self.parts.visitors, -0.5),
        }
        return priors | {name: (mean, 1.0) for name, (used, mean) in optional.items() if used}

    def _observation(self) -> Normals:
        """Those that are about the records, and not about the animals' lives."""
        catalogue = self.catalogue
        priors = self._sexing() | self._attendance() | self._repeats() | self._slopes("detection")
        if catalogue.homes > 1:
            priors["exposure"] = (1.0, 0.2)
            priors |= {"days_exposure": (0.8, 0.4)} if catalogue.repeats.steps else {}
        if catalogue.complete:
            return priors
        priors |= {"detection": (0.0, 2.5), "heterogeneity": (-1.0, 1.3)}
        if not catalogue.known_mothers_only:
            # Where no animal is called a calf, fewer of them are probably catalogued than of the
            # others, and fewer still if the study does note their mothers.
            unnamed = (-1.5 if self.stages.calving else -0.75, 1.0)
            seen = (-0.5, 2.5) if catalogue.has_calves else unnamed
            priors |= {"detection_calf": seen, "effort_calf": (0.0, 0.5)}
        if not catalogue.with_calf_only:
            # A marked share takes the young, who are most of the unmarked, as met like the rest.
            priors |= {} if catalogue.marking else {"detection_juvenile": (0.0, 1.0)}
            if self._knows_males:
                priors["detection_male"] = (0.0, 1.0)
            if self.stages.calving:
                priors |= {"detection_with_calf": (0.5, 2.5), "effort_with_calf": (0.0, 0.5)}
                priors |= {"detection_resting": (0.0, 0.7), "calf_noted": (2.0, 1.5)}
                ages = range(1, catalogue.calf_stays)
                priors |= {f"calf_noted_at_{age}": (1.0, 1.0) for age in ages}
        if catalogue.has_calves and not catalogue.older_are_labelled:
            priors["aged_as_calf"] = (4.0, 1.5)
        if all((catalogue.first_label == label).any() for label in (JUVENILE, ADULT)):
            priors |= {"young_looks_young": (3.0, 1.5), "male_looks_young": (-2.0, 1.5)}
            priors |= {"female_looks_young": (-1.0, 1.5), "mother_looks_young": (-4.0, 1.5)}
        if (catalogue.death > UNKNOWN).any():
            priors["found_dead"] = (-1.0, 2.0)
        if (catalogue.known_since > UNKNOWN).any():
            priors |= {"known_before": (0.0, 2.5), "heterogeneity_known_before": (1.0, 1.0)}
            priors |= {"young_known_before": (0.0, 1.5)}
        return priors

    def _sexing(self) -> Normals:
        sexed = self.catalogue.sex[~self.catalogue.calved] > UNKNOWN
        if sexed.any() and not sexed.all():
            return {"sexed": (0.0, 3.0), "males_sexed": (0.0, 1.5), "sexed_rise": (1.0, 1.5)}
        return {}
