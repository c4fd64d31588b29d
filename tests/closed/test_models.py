"""The closed models against Rcapture, a plain sum over histories, and simulated truth."""

import json
from itertools import product

import numpy as np
import pytest
from scipy.special import expit

from published.rows.short_studies import CHAO, M0, MT, MT_SE, shark_bay
from studies import tohora
from tohora.closed.chao import fit_chao
from tohora.closed.closure import CLOSED, closure_p, pooled_until_closed
from tohora.closed.models import fit_closed
from tohora.closed.surveys import Surveys
from tohora.errors import UnsupportedByData, UserError
from tohora.recapture.model import parse_model


def surveyed(seen):
    seen = seen[seen.any(axis=1)]
    return Surveys("1", seen, np.ones(len(seen)))


def mixed(rng, animals=400, days=10, gap=2.0):
    logits = rng.normal(-1.8, 0.4, days) + gap * (rng.random((animals, 1)) < 0.3)
    return surveyed(rng.random(logits.shape) < expit(logits))


def test_rcapture_s_values_for_shark_bay(outside):
    seasons = shark_bay(outside)
    assert [it.animals for it in seasons] == [105, 99, 186, 132, 96]
    m0 = [fit_closed(it, by_time=False).abundance().estimate for it in seasons]
    mt, chao = ([fit(it).abundance() for it in seasons] for fit in (fit_closed, fit_chao))
    assert m0 == pytest.approx(M0, abs=0.006)
    assert [it.estimate for it in mt] == pytest.approx(MT, abs=0.006)
    assert [it.se for it in mt] == pytest.approx(MT_SE, abs=0.006)
    assert [it.estimate for it in chao] == pytest.approx(CHAO, abs=0.006)


def test_the_likelihoods_are_plain_sums_over_histories_with_exact_gradients():
    rng = np.random.default_rng(1)
    surveys = mixed(rng, 80, 5)
    every = np.array(list(product([0, 1], repeat=5)))[1:]

    def conditional(weight):
        return sum(np.log(weight(x) / sum(map(weight, every))) for x in surveys.seen)

    def of_mixture(x):
        p = expit(point[:5] + np.array([[0], [point[5]]]))
        return np.where(x, p, 1 - p).prod(axis=1) @ [1 - point[6], point[6]]

    def of_chao(x):
        return np.exp(
            x @ point[:5] + point[5:] @ np.maximum(x.sum() - 2 - np.arange(point.size - 5), 0)
        )

    for fit, weight in (
        (fit_closed(surveys, mixed=True), of_mixture),
        (fit_chao(surveys), of_chao),
    ):
        likelihood = fit.fit.likelihood
        point = np.append(rng.normal(-1, 0.5, 5), rng.uniform(0.2, 0.8, fit.fit.point.size - 5))
        assert -likelihood.evaluate(point[None])[0][0] == pytest.approx(conditional(weight))
        assert likelihood.gradient_error(point) < 1e-5


def test_unequal_detection_misleads_mt_and_not_the_mixture():
    rng = np.random.default_rng(1)
    studies = [mixed(rng) for _ in range(30)]
    mt, chao, mixture = (
        [fit(it).abundance() for it in studies]
        for fit in (fit_closed, fit_chao, lambda it: fit_closed(it, mixed=True))
    )
    medians = [np.median([it.estimate for it in each]) for each in (mt, chao, mixture)]
    assert medians[0] < 370
    assert medians[0] < medians[1] < 400
    assert medians[2] == pytest.approx(400, rel=0.03)
    assert sum(it.lower < 400 < it.upper for it in mixture) >= 25
    assert all(n.lower >= it.animals for n, it in zip(mixture, studies, strict=True))


def test_a_season_in_which_all_were_seen_or_none_twice():
    everyone = surveyed(np.column_stack([np.ones(30, bool), np.arange(30) % 2 == 0]))
    assert fit_closed(everyone).abundance().upper == pytest.approx(30, abs=0.01)
    with pytest.raises(UnsupportedByData, match="No animal was seen on two surveys"):
        fit_closed(surveyed(np.eye(5, dtype=bool)))


def test_closure_fails_when_animals_come_and_go_but_not_for_effort_or_heterogeneity():
    rng = np.random.default_rng(1)
    rising = expit(np.linspace(-3, -0.5, 12) + rng.normal(0, 0.8, (200, 1)))
    closed = [closure_p(surveyed(rng.random(rising.shape) < rising)) for _ in range(40)]
    assert np.sum(np.array(closed) < CLOSED) <= 5
    there = np.abs(np.arange(12) - rng.uniform(-2, 13, (200, 1))) < 3
    passing = surveyed(there & (rng.random(there.shape) < 0.4))
    assert closure_p(passing) < 0.01
    assert pooled_until_closed(passing).occasions < 12
    assert closure_p(mixed(rng, days=4)) is None


def test_the_command_takes_a_file_s_columns_as_one_season(tmp_path):
    surveys = mixed(np.random.default_rng(1))
    lines = ["".join(map(str, row.astype(int))) + " 1;" for row in surveys.seen]
    (tmp_path / "a.inp").write_text("\n".join(lines))
    printed = tohora("fit", tmp_path / "a.inp", "--model", "closed p(t+mix)", "--json")
    result = json.loads(printed[printed.index("{") :])
    found = {(it["name"], it["level"]): it["estimate"] for it in result["estimates"]}
    assert found == {
        ("N", "1"): pytest.approx(fit_closed(surveys, mixed=True).abundance().estimate),
        ("N_chao", "1"): pytest.approx(fit_chao(surveys).abundance().estimate),
    }
    assert (result["parameters"], result["closure_p"]) == (12, {"1": closure_p(surveys)})


@pytest.mark.parametrize("text", ["closed p(sex)", "closed p(0.3)", "closed phi(.) p(t)"])
def test_another_closed_model_is_refused(text):
    with pytest.raises(UserError, match=r"closed p|no closed model"):
        parse_model(text)
