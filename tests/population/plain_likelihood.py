"""The equations of docs/methods/population-model.md, one animal and one state at a time.

It shares no arithmetic with the product. From the design it takes only the records, the list of
stages, and which parameters there are.
"""

from collections import defaultdict
from math import exp, log, sqrt

import numpy as np

UNKNOWN = -(10**6)
DEAD, GONE = "newly dead", "gone"


def logistic(x):
    return 1 / (1 + exp(-x))


def either(probability, happened):
    return probability if happened else 1 - probability


class PlainModel:
    """A stage is ("female", age), ("male", age) or ("mother", years since her last calf)."""

    def __init__(self, design, point):
        self.data, self.parts, self.shortest = design.catalogue, design.parts, design.shortest
        self.p = {name: point[at] for name, at in design.positions.of.items()}
        self.seasons = range(self.data.seasons)
        self.first_calving, self.oldest = design.stages.first_calving, design.stages.oldest
        self.follows_calvings = design.stages.calving
        self.stages = [("female", age) for age in range(self.oldest + 1)]
        self.stages += [("mother", years) for years in range(6) if self.follows_calvings]
        self.stages += [("male", age) for age in range(6)]
        self.alive, self.entries, self.births = self.expected()
        self.unmarked = [dict.fromkeys(self.stages, 0.0) for _ in self.seasons]
        if self.data.marking:
            self.unmarked, self.entries = self.gaining_marks()
        self.x = [self.intensity(t) for t in self.seasons]

    def get(self, name, season=None):
        """A parameter that the model lacks is 0."""
        if name not in self.p:
            return 0.0
        return self.p[name] if season is None else self.p[name][season]

    def age(self, stage):
        kind, years = stage
        return self.first_calving + years if kind == "mother" else years

    def kind(self, stage):
        if stage[0] == "mother":
            return "with_calf" if stage[1] == 0 else "resting"
        return "calf" if stage[1] == 0 else "juvenile" if stage[1] < 5 else stage[0]

    def breeds(self, stage):
        if self.follows_calvings:
            return stage == ("mother", 0)
        return stage[0] == "female" and stage[1] >= self.first_calving

    def survival(self, t, stage):
        """Equation 1."""
        kind, adult = self.kind(stage), self.p["adult_survival"]
        usual = self.p["calf_survival"] if kind == "calf" else adult + self.get(f"{kind}_survival")
        return logistic(usual + self.p["survival_years"][t])

    def after_gap(self, gap):
        """Equation 3."""
        anchor = max(self.shortest, 3)
        if gap == anchor:
            return self.p["calving"]
        if gap < anchor:
            return self.after_gap(gap + 1) + self.p[f"calving_after_{gap}"]
        before = self.after_gap(gap - 1)
        return before + self.p[f"calving_after_{gap}"] - log(1 + exp(3 * before)) / 6

    def calving(self, t, stage):
        """Equation 2."""
        kind, years = stage
        if kind == "mother" and years + 1 >= self.shortest:
            usual = self.after_gap(years + 1)
        elif kind == "female" and self.follows_calvings and years + 1 >= self.first_calving:
            usual = self.p["first_calf"] - (self.oldest - years) * self.p["first_calf_rise"]
        else:
            return 0.0
        return logistic(usual + self.p["calving_years"][t])

    def onward(self, stage, survival, calving):
        """Equation 4, as pairs of a next stage and its probability."""
        kind, years = stage
        last = self.oldest if kind == "female" else 5
        yield (kind, min(years + 1, last)), survival * (1 - calving)
        if calving:
            yield ("mother", 0), survival * calving

    def fertility(self, t):
        """f of equation 6."""
        kappa = exp(self.get("kappa"))
        if self.follows_calvings:
            return kappa
        return kappa * logistic(self.p["births"] + self.p["calving_years"][t])

    def founders(self):
        """Equation 8."""
        females = [stage for stage in self.stages if stage[0] != "male"]
        early = self.seasons[:5]
        matrix = np.zeros((len(females), len(females)))
        for before, stage in enumerate(females):
            rates = (np.mean([f(t, stage) for t in early]) for f in (self.survival, self.calving))
            for after, probability in self.onward(stage, *rates):
                matrix[females.index(after), before] += probability
                if self.breeds(after):
                    matrix[0, before] += (
                        probability * np.mean([self.fertility(t) for t in early]) / 2
                    )
        roots, vectors = np.linalg.eig(matrix)
        shares = defaultdict(float)
        for stage, share in zip(females, abs(vectors[:, roots.real.argmax()]), strict=True):
            shares[stage] = share
            shares["male", min(self.age(stage), 5)] += share * exp(self.p["males_at_start"])
        for stage in shares:
            shares[stage] *= exp(self.p["young_at_start"] * (self.age(stage) < 5))
        total = sum(shares.values())
        return {stage: exp(self.p["abundance"]) * it / total for stage, it in shares.items()}

    def joining(self, t, stage):
        """(1 + ι)(1 + b) − 1 of equation 5."""
        usual = burst = 0.0
        if self.parts.newcomers and t > 0:
            young = self.p["young_newcomers"] * (self.age(stage) < 5)
            usual = exp(self.p["newcomers"] + self.p["newcomer_years"][t] + young)
        if t in self.parts.bursts:
            burst = exp(self.p[f"burst_{self.data.first_season + t}"])
        return (1 + usual) * (1 + burst) - 1

    def expected(self):
        """Equations 5 to 7: n, E and B by season."""
        numbers, alive, entries, births = self.founders(), [], [], []
        for t in self.seasons:
            survivors = dict.fromkeys(self.stages, 0.0)
            for stage, count in numbers.items():
                rates = self.survival(t, stage), self.calving(t, stage)
                for after, probability in self.onward(stage, *rates):
                    survivors[after] += count * probability
            new = {stage: count * self.joining(t, stage) for stage, count in survivors.items()}
            breeding = sum(survivors[it] + new[it] for it in self.stages if self.breeds(it))
            births.append(born := self.fertility(t) * breeding)
            if (count := self.data.calf_counts[t]) >= 0:
                born = exp(self.p["kappa"]) * count + logistic(-self.p["calves_counted"]) * born
            for sex in ("female", "male"):
                new[sex, 0] += born / 2
            numbers = {stage: survivors[stage] + new[stage] for stage in self.stages}
            alive.append(numbers)
            entries.append(new if t else numbers)
        return alive, entries, births

    def gaining_marks(self):
        """Equations 22 and 23: u, and the entries of marked animals, by season."""
        level, first = self.p["marking"], {}
        for stage, count in self.alive[0].items():
            age = self.age(stage)
            share = logistic(-level - self.p["marking_calf"]) * logistic(-level) ** min(age, 4)
            if age >= 5:
                share *= 0.06 / (0.06 + logistic(level + self.p["marking_adult"]))
            first[stage] = count * logistic(log(share / (1 - share)) + self.p["unmarked_at_start"])
        unmarked, entries = [first], [{it: self.alive[0][it] - first[it] for it in self.stages}]
        for t in self.seasons[1:]:
            still, now, gained = dict.fromkeys(self.stages, 0.0), {}, {}
            for stage, count in unmarked[-1].items():
                for after, probability in self.onward(
                    stage, self.survival(t, stage), self.calving(t, stage)
                ):
                    still[after] += count * probability
            for stage in self.stages:
                age, joined = self.age(stage), self.entries[t][stage]
                own = self.p["marking_calf"] * (age == 0) + self.p["marking_adult"] * (age >= 5)
                gain = logistic(level + own + self.p["marking_years"][t])
                joined_unmarked = joined if age == 0 else still[stage] * self.joining(t, stage)
                now[stage] = (still[stage] + joined_unmarked) * (1 - gain)
                gained[stage] = (still[stage] + joined_unmarked) * gain + joined - joined_unmarked
            unmarked.append(now)
            entries.append(gained)
        return unmarked, entries

    def marked_share(self):
        """Equation 24, with the terms that a Poisson form adds, which no parameter moves."""
        total, marking = 0.0, self.data.marking
        judged = [it for it in self.stages if self.age(it) > 0 or marking.of_calves_too]
        for t, (marked, unmarked) in enumerate(marking.counts):
            u = sum(self.unmarked[t][it] for it in judged) / sum(self.alive[t][it] for it in judged)
            if n := marked + unmarked:
                total += marked * log(1 - u) + unmarked * log(u) + n * log(n) - n
        return total

    def stays(self, was_present):
        """Equation 9: the probability of being present in the next season."""
        if not self.parts.away:
            return 1.0
        if was_present:
            return 0.97 * (1 - logistic(self.p["leaving"]))
        return logistic(self.p["returning"])

    def enters_present(self, stage):
        """Equation 10."""
        if not self.parts.away:
            return 1.0
        odds = self.stays(False) / (1 - self.stays(True))
        return logistic(log(odds) + self.p["calves_present"] * (self.age(stage) == 0))

    def classes(self):
        """Equation 11: each class's share, its effect on detection, and that on days."""
        seldom = logistic(self.p["seldom"]) if self.parts.seldom else 0.0
        spread = 1.5 * logistic(self.p["heterogeneity"])
        for node, share in [(-sqrt(3), 1 / 6), (0, 2 / 3), (sqrt(3), 1 / 6)]:
            yield (1 - seldom) * share, spread * node, self.get("days_heterogeneity") * node
        if seldom:
            yield seldom, self.p["detection_seldom"], self.get("days_seldom")

    def intensity(self, t):
        """x of equation 13."""
        days, steps = self.data.repeats.days, self.data.repeats.steps
        taken, stopped = np.zeros((2, len(self.seasons)))
        for own in days[(days > 0).sum(axis=1) > 1] if steps else ():
            for season in np.flatnonzero(own):
                taken[season] += (grade := sum(own[season] >= step for step in steps))
                stopped[season] += grade < len(steps)
        if not taken[t] + stopped[t]:
            return 0.0
        usual = log((taken.sum() + 0.5) / (stopped.sum() + 0.5))
        return log((taken[t] + 0.5) / (stopped[t] + 0.5)) - usual

    def detection(self, t, stage, effect):
        """Equation 12, for an animal that is present in a surveyed season."""
        data, kind = self.data, self.kind(stage)
        never = [
            data.scope.sex == ("females" if stage[0] == "male" else "males"),
            data.with_calf_only and kind not in ("calf", "with_calf"),
            data.adults_only and kind == "juvenile",
            kind == "calf" and not data.calves_catalogued[t],
        ]
        if any(never):
            return 0.0
        year = self.p["detection_years"][t] + self.get("detection_days") * self.x[t]
        own = self.get("cataloguing_years", t) if kind == "calf" else effect
        usual = self.p["detection"] + self.get(f"detection_{kind}")
        return logistic(usual + (1 + self.get(f"effort_{kind}")) * year + own)

    def days(self, i, t, effect):
        """Equation 14."""
        days, probability = self.data.repeats.days[i, t], 1.0
        lasting = effect + self.get("days_with_calf") * self.data.with_any_calf[i, t]
        for step in self.data.repeats.steps if days else ():
            probability *= either(
                logistic(self.p[f"days_{step}"] + lasting + self.x[t]), days >= step
            )
            if days < step:
                break
        return probability

    def certain_unless(self, name):
        return logistic(self.p[name]) if name in self.p else 1.0

    def marks(self, i, t, stage):
        """The factors of equation 15 for what was noted of an animal that was seen."""
        data, probability, kind = self.data, 1.0, self.kind(stage)
        if data.calves_noted[t]:
            noted = self.certain_unless("calf_noted") * (kind == "with_calf")
            if stage[0] == "mother" and 0 < stage[1] < data.calf_stays:
                noted = logistic(self.p[f"calf_noted_at_{stage[1]}"])
            probability *= either(noted, data.with_any_calf[i, t])
        if t != data.first[i]:
            return probability
        label = data.first_label[i]
        if data.has_calves and (
            label != UNKNOWN if data.older_are_labelled else data.ages_noted[t]
        ):
            probability *= either(
                self.certain_unless("aged_as_calf") * (kind == "calf"), label == 0
            )
        if "young_looks_young" in self.p and label in (1, 2):
            looks = "young" if self.age(stage) < 5 else stage[0]
            probability *= either(logistic(self.p[f"{looks}_looks_young"]), label == 1)
        return probability

    def age_fits(self, i, t, state):
        """The factor of equation 15 for a year of birth, or for a year before the study."""
        birth, since = self.data.birth[i], self.data.known_since[i]
        told = self.data.first[i] if self.data.marking else max(birth, 0)
        exact = birth != UNKNOWN and t == told
        if not exact and not (t == 0 and since != UNKNOWN):
            return True
        if state in (None, DEAD, GONE):
            return False
        age = t - birth if exact else -since
        last = state[0] == "mother" or state[1] == (self.oldest if state[0] == "female" else 5)
        if exact:
            return self.age(state) == age or (last and self.age(state) <= age)
        return last or self.age(state) >= age

    def known_before(self, i, t, stage, effect):
        """The factor of equation 15 for having been known before the study."""
        if t > 0 or "known_before" not in self.p:
            return 1.0
        logit = self.p["known_before"] + self.p["heterogeneity_known_before"] * effect
        logit += self.p["young_known_before"] * (self.age(stage) < 5)
        return either(logistic(logit) * (self.age(stage) > 0), self.data.known_since[i] != UNKNOWN)

    def event(self, i, t, state, effects):
        """Equation 15. A state is None before entry, (stage, present), newly dead or gone."""
        data, living = self.data, state not in (None, DEAD, GONE)
        found = 0.0
        if state == DEAD and "found_dead" in self.p:
            found = logistic(self.p["found_dead"] + self.p["finding_years"][t])
        probability = either(found, data.death[i] == t)
        probability *= self.age_fits(i, t, state[0] if living else state)
        if not living:
            return probability * (not data.seen[i, t])
        stage, present = state
        seen = self.detection(t, stage, effects[0]) * present * data.surveyed[i, t]
        probability *= either(seen, data.seen[i, t]) * self.known_before(i, t, stage, effects[0])
        if data.seen[i, t]:
            probability *= self.marks(i, t, stage) * self.days(i, t, effects[1])
        return probability

    def forward(self, sex, event):
        """Equation 17. Returns the weight of all that have entered."""
        weights = {None: 1.0}
        for t in self.seasons:
            ahead = defaultdict(float, {None: weights[None]})
            for stage, count in self.entries[t].items():
                for present in (True, False) if (stage[0] == "male") == (sex == "male") else ():
                    share = either(self.enters_present(stage), present)
                    ahead[stage, present] += weights[None] * count * share
            for state, weight in weights.items():
                if state in (DEAD, GONE):
                    ahead[GONE] += weight
                elif state is not None:
                    stage, was_present = state
                    survival = self.survival(t, stage)
                    ahead[DEAD] += weight * (1 - survival)
                    for after, probability in self.onward(stage, survival, self.calving(t, stage)):
                        for present in (True, False):
                            share = either(self.stays(was_present), present)
                            ahead[after, present] += weight * probability * share
            weights = {it: weight * event(t, it) for it, weight in ahead.items() if weight}
            weights.setdefault(None, 0.0)
        return sum(weight for state, weight in weights.items() if state is not None)

    def sexed(self, i, sex):
        """Equation 16."""
        data = self.data
        if data.sex[i] not in (UNKNOWN, ("female", "male").index(sex)):
            return 0.0
        if "sexed" not in self.p or data.with_calf[i].any():
            return 1.0
        logit = self.p["sexed"] + self.p["males_sexed"] * (0.5 if sex == "male" else -0.5)
        logit += self.p["sexed_rise"] * log(data.seen[i].sum() / 3)
        return either(logistic(logit), data.sex[i] != UNKNOWN)

    def visits(self, t, stage):
        """The visitors that are expected to be seen, in equation 18."""
        if not self.parts.visitors:
            return 0.0
        share = self.p["visitors"] + self.p["visitor_years"][t]
        share += self.p["young_visitors"] * (self.age(stage) < 5)
        share += self.get("visiting_mothers") * self.breeds(stage)
        return (
            (self.alive[t][stage] - self.unmarked[t][stage])
            * exp(share)
            * self.detection(t, stage, 0)
        )

    def as_visitor(self, i, sex):
        """Equation 18."""
        data, t = self.data, self.data.first[i]
        lives_here = data.death[i] != UNKNOWN or data.known_since[i] != UNKNOWN
        born_here = data.birth[i] != UNKNOWN and max(data.birth[i], 0) != t
        if data.seen[i].sum() > 1 or lives_here or born_here:
            return 0.0
        stages = [stage for stage in self.stages if (stage[0] == "male") == (sex == "male")]
        seen = sum(self.visits(t, s) * self.marks(i, t, s) * self.age_fits(i, t, s) for s in stages)
        return seen * self.days(i, t, self.get("days_visitor"))

    def history(self, i):
        """Equation 19."""
        total = 0.0
        for sex in ("female", "male"):
            if sexed := self.sexed(i, sex):
                total += sexed * self.as_visitor(i, sex)
                for share, *effects in self.classes():
                    own = self.forward(sex, lambda t, it, e=effects: self.event(i, t, it, e))
                    total += sexed * share * own
        return total

    def listed(self, stage):
        """The probability that an animal which is seen thereby enters the catalogue."""
        if self.data.known_mothers_only:
            return self.certain_unless("calf_noted") * (stage == ("mother", 0))
        return 1.0

    def catalogued(self, surveyed):
        """Equation 20, for one pattern of surveyed seasons."""

        def unlisted(t, state, effect):
            if state in (None, DEAD, GONE) or not (state[1] and surveyed[t]):
                return 1.0
            return 1 - self.detection(t, state[0], effect) * self.listed(state[0])

        total = sum(sum(each.values()) for each in self.entries)
        for sex in ("female", "male"):
            for share, effect, _ in self.classes():
                total -= share * self.forward(sex, lambda t, it, e=effect: unlisted(t, it, e))
        visitors = (
            self.visits(t, s) * self.listed(s) * surveyed[t]
            for t in self.seasons
            for s in self.stages
        )
        return total + sum(visitors)

    def log_likelihood(self):
        """Equation 21."""
        animals = range(self.data.sex.size)
        total = sum(log(self.history(i)) for i in animals) / self.data.sides
        matched = np.array(self.seasons) < len(self.seasons) - self.data.backlog
        patterns, counts = np.unique(self.data.surveyed & matched, axis=0, return_counts=True)
        total -= sum(
            self.catalogued(pattern) * count / len(animals)
            for pattern, count in zip(patterns, counts, strict=True)
        )
        for count, births in zip(self.data.calf_counts, self.births, strict=True):
            if count >= 0:
                mean = logistic(self.p["calves_counted"]) * births / exp(self.p["kappa"])
                total += count * log(mean) - mean
        return total + (self.marked_share() if self.data.marking else 0)
