"""The hidden-state families against a sum over every path, on small simulated data."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.special import expit

from capture_histories import one_group, simulate_live_dead, simulate_states
from tohora.fitting.search import maximise
from tohora.recapture.encounters import Encounters, Group, Occasions
from tohora.recapture.estimates import estimate_rates, mean_move, mean_rate
from tohora.recapture.fitted import build_structure, fit_model, in_order
from tohora.recapture.model import parse_model
from tohora.recapture.states.coefficients import estimate_coefficients
from tohora.recapture.states.derived import Movement, mixture_mean
from tohora.recapture.states.moves import Moves, probabilities

OCCASIONS = Occasions(np.array([0, 1, 3, 3.5]), closing=2.0)
PSI = [[0.6, 0.0, 0.4], [0.3, 0.3, 0.4], [0.5, 0.5, 0.0]]


def awkward(family, dots=True, animals=25):
    """Two groups with unequal intervals, losses, dots and two covariates."""
    rng, groups = np.random.default_rng(1), []
    for sex in ("female", "male"):
        first = rng.integers(4, size=animals)
        if family == "burnham":
            each = simulate_live_dead(first, OCCASIONS, 0.7, 0.6, 0.5, 0.8, rng)
            each.dead[(rng.random(each.dead.shape) < 0.1) & (each.dead == 0)] = -1
        else:
            psi = PSI if family == "multistate" else 1
            state = rng.integers(np.size(psi) ** 0.5, size=animals)
            each = simulate_states(first, state, OCCASIONS, 0.8, 0.6, psi, rng)
        found = False if each.dead is None else (each.dead > 0).any(axis=1)
        each = replace(
            each,
            count=rng.integers(1, 4, animals).astype(float),
            lost=(rng.random(animals) < 0.15) & ~np.asarray(found),
            unsurveyed=~each.seen & (rng.random(each.seen.shape) < 0.2) if dots else None,
            covariates={"mass": rng.normal(100, 20, animals), "girth": rng.normal(3, 1, animals)},
        )
        groups.append(Group.of(each, {"sex": sex}))
    return Encounters(OCCASIONS, tuple(groups), tuple("ABC") if family == "multistate" else ())


def rates_of(structure, point, data, covariates):
    """One animal's rates, with the classes split into (time since marking, part)."""
    rates = {}
    for name, design in structure.designs.items():
        matrix = design.matrix.copy()
        for names, slopes in design.slopes.items():
            spreads = {each: data.spread_of(each) for each in names}
            matrix += slopes * np.prod(
                [(covariates[n] - spreads[n][0]) / spreads[n][1] for n in names]
            )
        linear = matrix @ point[structure.places[name]] + design.offset
        rates[name] = design.from_link(linear).reshape(design.shape)
    return rates


def by_every_path(model, data, structure, point):
    """ln L, with each animal's fate after marking enumerated. State -1 is dead."""
    recovered, total = model.family == "burnham", 0.0
    gaps = [*data.occasions.gaps, data.occasions.closing][: 3 + recovered]
    living = 2 if recovered else max(len(data.states), 1)
    for group, each in enumerate(data.histories):
        for row, seen in enumerate(each.seen):
            own = {name: values[row] for name, values in each.covariates.items()}
            rates, first = rates_of(structure, point, data, own), int(seen.argmax())
            end = np.flatnonzero(seen)[-1] if each.lost[row] else len(gaps)
            noted = seen.astype(int) if each.state is None else each.state[row]

            def rate(name, t, part=0, rates=rates, group=group, first=first):
                by_age = np.split(rates[name][group], 1 + ("tsm" in model.formulas[name].terms))
                parts = by_age[-1 if t > first else 0]
                return parts[part if len(parts) > 1 else 0, t]

            def move(t, before, after, rate=rate):
                if recovered:
                    stays = (before == 0) * (rate("fidelity", t) ** gaps[t] if t < 3 else 1)
                    return stays if after == 0 else 1 - stays
                if not data.states:
                    return 1.0
                moves = Moves.of(model.formulas["psi"], data.states)
                values = [rate("psi", t, before * 3 + to) for to in range(3)] * moves.free[before]
                rest = np.arange(3) == moves.remainder[before]
                return probabilities(values, rest, structure.designs["psi"].link == "log")[0][after]

            likelihood, classes = 0.0, range(1 + model.uses("mix"))
            for mix, path in product(classes, product(range(-1, living), repeat=end - first)):
                probability = abs(mix - rates["share"][group, 0, 0]) if model.uses("mix") else 1.0
                for t, before, after in zip(
                    range(first, end), (noted[first] - 1, *path), path, strict=False
                ):
                    if before < 0:
                        probability *= after < 0
                    else:
                        lasts = rate("phi", t, mix or (before * (not recovered))) ** gaps[t]
                        probability *= 1 - lasts if after < 0 else lasts * move(t, before, after)
                    if recovered and each.dead[row, t] >= 0:
                        r = rate("r", t) * (after < 0 <= before)
                        probability *= r if each.dead[row, t] else 1 - r
                    if t < 3 and (each.unsurveyed is None or not each.unsurveyed[row, t + 1]):
                        visible = after == 0 or (after > 0 and not recovered)
                        p = rate("p", t, mix or after) if visible else 0.0
                        probability *= p * (noted[t + 1] == after + 1) if seen[t + 1] else 1 - p
                likelihood += probability
            total += each.count[row] * np.log(likelihood)
    return total


def somewhere(structure):
    shift = np.random.default_rng(2).uniform(0.7, 1, structure.start.size)
    return structure.start * shift + 0.15 * (1 - shift)


@pytest.mark.parametrize(
    ("text", "dots"),
    [
        ("cjs phi(sex*tsm) p(t)", False),
        ("cjs phi(sex*tsm) p(t+tsm)", True),
        ("cjs phi(mass*sex+t) p(girth)", False),
        ("cjs phi(mass*mass) p(1.0)", None),
        ("cjs phi(mass+tsm) p(girth*T)", True),
        ("cjs phi(mix) p(mix+t) share(sex)", True),
        ("cjs phi(tsm) p(mix*tsm) share(mass)", False),
        ("multistate phi(state*t) p(state*sex) psi(state*t)", True),
        ("multistate phi(state*tsm) p(tsm) psi(from+to+sex)", False),
        ("multistate phi(.) p(state) psi(state*tsm, A>B=0, C>C=0)", True),
        ("multistate phi(state+mass) p(t) psi(state+girth, A>B=0)", True),
        ("burnham phi(t) p(sex) r(t) fidelity(t)", True),
        ("burnham phi(tsm) p(tsm) r(tsm) fidelity(tsm+sex)", False),
        ("burnham phi(mass) p(.) r(girth) fidelity(0.9)", True),
    ],
)
def test_likelihood_and_gradient(text, dots):
    model = parse_model(text)
    data = awkward(model.family, bool(dots))
    if dots is None:  # Nobody was missed.
        data = data.changed(lambda h: h.rows(np.abs(np.diff(h.seen * 1, prepend=0)).sum(1) <= 2))
    structure = build_structure(model, data)
    point = somewhere(structure)
    # The stack's second point must not leak into the first.
    value = structure.likelihood.evaluate(np.array([point, structure.start]))[0][0]
    assert -value == pytest.approx(by_every_path(model, data, structure, point), rel=1e-10)
    assert structure.likelihood.gradient_error(point) < 1e-5


@pytest.mark.parametrize("odds", [False, True])
def test_moves_sum_to_one_with_the_remainder(odds):
    found = probabilities(np.array([0.5, 0.0, 0.25]), np.array([False, True, False]), odds)[0]
    assert found == pytest.approx(np.array([2, 4, 1]) / 7 if odds else [0.5, 0.375, 0.125])


def test_blended_rates_have_exact_gradients():
    moving = fit_model(awkward("multistate", animals=150), "multistate phi(.) p(.) psi(state+sex)")
    mixed = fit_model(awkward("cjs", animals=150), "cjs phi(.) p(mix+sex)")
    rng = np.random.default_rng(1)
    for fitted, derived in [
        (moving, Movement(moving).mean(rng.random(moving.rates["psi"].shape))),
        (mixed, mixture_mean(mixed, "p", rng.random(mixed.rates["p"].shape))),
    ]:
        point = somewhere(fitted.structure)
        numerical = fitted.fit.likelihood.gradient_of(
            lambda x, derived=derived: derived(x)[0], point
        )
        assert derived(point)[1] == pytest.approx(numerical, abs=1e-6)


def near(estimate, truth):
    return abs(estimate.estimate - truth) < 3 * estimate.se


def test_multistate_truth_is_recovered_with_its_boundaries():
    rng, occasions = np.random.default_rng(1), Occasions(np.arange(6.0))
    first, state = rng.integers(5, size=3000), rng.integers(3, size=3000)
    histories = simulate_states(first, state, occasions, [0.9, 0.8, 0.7], [0.7, 0.5, 0.6], PSI, rng)
    data = one_group(histories, occasions, "ABC")
    free = fit_model(data, "multistate phi(state) p(state) psi(state)")
    barred = fit_model(data, "multistate phi(state) p(state) psi(state, A>B=0, C>C=0)")
    assert (free.parameters, barred.parameters) == (12, 10)
    assert free.neg2loglik == pytest.approx(barred.neg2loglik, abs=1e-6)
    never, fixed = ({e.level: e for e in estimate_rates(each)}["A>B"] for each in (free, barred))
    assert (never.status, never.interval, fixed.status) == ("boundary", "profile", "fixed")
    assert (never.estimate.estimate, never.estimate.se) == (0, None)
    assert 0 < never.estimate.upper < 0.01
    for origin, (phi, p) in enumerate([(0.9, 0.7), (0.8, 0.5), (0.7, 0.6)]):
        assert near(mean_rate(barred, "phi", state=origin), phi)
        assert near(mean_rate(barred, "p", state=origin), p)
        moves = [mean_move(barred, origin, target) for target in range(3)]
        assert sum(move.estimate for move in moves) == pytest.approx(1)
        assert all(near(m, truth) for m, truth in zip(moves, PSI[origin], strict=True) if truth)


@pytest.mark.parametrize("share", [0.3, 0.7])
def test_a_mixture_is_recovered_with_its_classes_in_order(share):
    rng, occasions = np.random.default_rng(1), Occasions(np.arange(9.0))
    p = np.where(rng.random((3000, 1)) < share, 0.2, 0.7)
    first = rng.integers(6, size=3000)
    data = one_group(simulate_states(first, 0 * first, occasions, 0.9, p, 1, rng), occasions)
    fitted = fit_model(data, "cjs phi(.) p(mix)")
    found = {f"{e.name} {e.level}".strip(): e.estimate for e in estimate_rates(fitted)}
    truth = {"phi": 0.9, "p low": 0.2, "p high": 0.7, "share low": share}
    assert list(found) == list(truth)
    assert all(near(found[name], value) for name, value in truth.items())
    assert near(mean_rate(fitted, "p"), p.mean())
    assert (fitted.fit.searches, fitted.fit.agreeing) == (3, 3)


@pytest.mark.parametrize("text", ["cjs phi(.) p(mix)", "cjs phi(mix) p(mix+t) share(mass)"])
def test_swapped_classes_are_put_back(text):
    rng, occasions = np.random.default_rng(1), Occasions(np.arange(6.0))
    low, first = rng.random((800, 1)) < 0.4, rng.integers(2, size=800)
    histories = simulate_states(first, 0 * first, occasions, 0.9, np.where(low, 0.2, 0.8), 1, rng)
    data = one_group(
        replace(histories, covariates={"mass": rng.integers(3, size=800) * 1.0}), occasions
    )
    fitted = fit_model(data, text)
    mirror = {name: rate[:, ::-1] for name, rate in fitted.structure.guesses.items() if name == "p"}
    start = fitted.structure.point_near({**fitted.structure.guesses, **mirror})
    swapped = maximise(fitted.structure.likelihood, [start], restarts=0)
    assert swapped.point != pytest.approx(fitted.fit.point, abs=0.1)
    ordered = in_order(fitted.model, fitted.structure, swapped)
    assert ordered.point == pytest.approx(fitted.fit.point, abs=1e-3)


def test_coefficients_are_in_the_users_units():
    data = awkward("cjs", dots=False, animals=400)
    fitted = fit_model(data, "cjs phi(sex*mass+mass*girth+T) p(.)")
    beta = {e.level: e.estimate.estimate for e in estimate_coefficients(fitted) if e.name == "phi"}
    mass, girth = 137.0, 1.5
    rates = rates_of(fitted.structure, fitted.fit.point, data, {"mass": mass, "girth": girth})
    # A female, in the interval that starts 3 years into the study.
    terms = {"intercept": 1, "sex female": 1, "T": 3, "mass": mass, "sex female*mass": mass}
    terms |= {"girth": girth, "girth*mass": girth * mass}
    assert set(beta) == set(terms)
    assert expit(sum(beta[n] * x for n, x in terms.items())) == pytest.approx(rates["phi"][0, 0, 2])


def test_a_covariate_that_repeats_another_is_confounded():
    data = awkward("cjs", dots=False, animals=200).changed(
        lambda h: replace(
            h, covariates={"kg": h.covariates["mass"], "g2": 1e3 * h.covariates["mass"]}
        )
    )
    fitted = fit_model(data, "cjs phi(kg+g2) p(.)")
    statuses = [each.status for each in estimate_coefficients(fitted)]
    assert (fitted.parameters, statuses) == (
        3,
        ["estimated", "confounded", "confounded", "estimated"],
    )


def test_an_area_with_no_survey_is_not_taken_for_an_empty_one():
    rng, occasions = np.random.default_rng(1), Occasions(np.arange(6.0))
    first, state = rng.integers(2, size=3000), rng.integers(2, size=3000)
    each = simulate_states(first, state, occasions, 0.9, 0.6, [[0.8, 0.2], [0.2, 0.8]], rng)
    unwatched = np.zeros((6, 2), dtype=bool)
    unwatched[2:4, 1] = True
    state = np.where((each.state == 2) & unwatched[:, 1], 0, each.state)
    each = replace(each, state=state, seen=state > 0)
    known, unknown = (
        mean_rate(
            fit_model(one_group(each, o, "AB"), "multistate phi(.) p(state) psi(state)"),
            "p",
            state=1,
        )
        for o in (replace(occasions, unwatched=unwatched), occasions)
    )
    assert near(known, 0.6)
    assert unknown.upper < 0.5
