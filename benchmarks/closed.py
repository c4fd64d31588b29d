"""The closed models, and a whole study of one season."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measurement import Measurement, best_time, ratio
from scipy.special import expit

from tohora.closed.chao import fit_chao
from tohora.closed.models import fit_closed
from tohora.closed.surveys import Surveys
from tohora.examples.create import create_study
from tohora.examples.dolphin_files import write_dolphins
from workflow import TOHORA, quietly

ANIMALS, OCCASIONS = 500, 20
FITS = {
    "`closed p(t)`": fit_closed,
    "`closed p(t+mix)`": partial(fit_closed, mixed=True),
    "Chao's lower bound": fit_chao,
}


def measure() -> Iterator[Measurement]:
    rng = np.random.default_rng(1)
    logits = rng.normal(-2, 0.4, OCCASIONS) + rng.normal(0, 0.7, (2 * ANIMALS, 1))
    seen = rng.random(logits.shape) < expit(logits)
    seen = seen[seen.any(axis=1)][:ANIMALS]
    for name, fit in FITS.items():
        seconds = best_time(lambda fit=fit: fit(Surveys("", seen, np.ones(ANIMALS))).abundance(), 5)
        yield Measurement(f"{name}, 500 animals × 20 occasions", seconds, 0.1, "s")
    with TemporaryDirectory() as scratch:
        times = []
        for example in ("dolphins", "new-zealand"):
            create_study(study := Path(scratch, example), example)
            if example == "dolphins":
                write_dolphins(study)
            times.append(best_time(partial(quietly, [*TOHORA, "--cores", "2"], study), repeats=1))
    yield ratio("One season of dolphins, from no results / New Zealand", *times, 1)
