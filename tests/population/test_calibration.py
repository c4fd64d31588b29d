"""`alive` and `calves_next` beside what became of the animals in a season that is held back."""

import numpy as np
import pandas as pd
import pytest

from tohora.population.analysis import analyse_population
from tohora.population.by_site import by_animal
from tohora.population.catalogue import build_catalogue


@pytest.mark.slow
def test_each_fifth_of_the_probabilities_comes_true_as_often_as_it_says(of_kind):
    stated, true = [], []
    for kind in ("plain", "dolphins", "shy_and_bold"):
        study, _, biology = of_kind(kind)
        last = study.seasons["season"].max() - 1
        past = (it[it["season"] <= last] for it in (study.sightings, study.seasons))
        catalogue = build_catalogue(*past, biology)
        found = analyse_population(catalogue, biology, np.random.default_rng(1))
        stated.append(by_animal(found.ensemble).sum(axis=1))
        true.append(study.fates.loc[catalogue.names].to_numpy() >= [last, last + 1])
    for said, came in zip(np.vstack(stated).T, np.vstack(true).T, strict=True):
        fifths = pd.Series(said - came).groupby(np.minimum(said // 0.2, 4))
        gaps = fifths.mean()[fifths.size() >= 100]
        assert len(gaps) >= 2
        assert gaps.abs().max() < 0.1
