from types import SimpleNamespace

import pandas as pd
import pytest

from tohora.config.root import Config
from tohora.matrix.report.verdict import caveats, finding
from tohora.matrix.settings.section import Matrix
from tohora.report.results import Results
from tohora.report.text import plain

BORROWED = pd.DataFrame(
    {"parameter": ["adult_survival"], "borrowed": True, "source": Matrix().adult_survival.source}
)


def results(*rows, species="southern right whale"):
    rows = [
        ("matrix.lambda", "published", 1.04, 1.01, 1.06),
        ("matrix.lambda", "age_consistent", 1.05, 1.02, 1.07),
        ("matrix.parameter", "adult_survival", 0.98, None, None),
        *rows,
    ]
    table = pd.DataFrame(rows, columns=["key", "variant", "estimate", "lower", "upper"])
    config = Config(format_version=1, species={"name": species})
    job = SimpleNamespace(
        read=lambda _: table.assign(se=None, n=None),
        section=lambda *_: config,
        upstream={},
    )
    return Results(job)


@pytest.mark.parametrize(
    ("measured", "ending"),
    [
        ((1.04, 1.00, 1.08), "is growing."),
        ((1.10, 1.08, 1.12), "is growing, but the sightings give another rate."),
        ((0.96, 0.94, 0.98), "is growing, but the sightings say the opposite."),
    ],
)
def test_measured_growth_that_disagrees_is_in_the_headline(measured, ending):
    found = finding(results(("growth_limits.lambda", "pradel", *measured)))
    assert found.headline.endswith(ending)


def test_borrowed_survival_is_set_beside_the_studys_own():
    own = results(("recapture.survival", "", 0.9, 0.88, 0.92), species="humpback whale")
    text = plain(caveats(own, BORROWED)[0])
    assert "from another species" in text
    assert (
        "0.900 (0.880 to 0.920) that these sightings give for adult survival, and not 0.980" in text
    )
