"""`tohora gof`."""

import json
import sys
import textwrap
from typing import Annotated, Any

import typer
from tabulate import tabulate

from tohora.cli import histories


def gof(
    file: histories.File,
    intervals: histories.Intervals = "",
    groups: histories.Groups = "",
    covariates: histories.Covariates = "",
    live_dead: histories.LiveDead = None,
    state: histories.State = "",
    by: histories.By = "",
    median: Annotated[
        str, typer.Option(metavar="MODEL", help="Also simulate the median ĉ of this CJS model.")
    ] = "",
    seed: Annotated[int, typer.Option(min=0, help="The seed of that simulation.")] = 1,
    all_animals: histories.AllAnimals = False,
    as_json: histories.AsJson = False,
) -> None:
    """Run the capture-recapture fit tests on one file."""
    from tohora.recapture.caveats import explain_c_hat, explain_tests
    from tohora.recapture.checks.gof import TESTS, fit_tests
    from tohora.recapture.states.placing import placed

    data = histories.load_encounters(
        file, intervals, groups, all_animals, live_dead, covariates, state=state
    )
    traits = histories.chosen_traits(data, by)
    if data.traits and not traits:
        print(f"The groups are pooled. --by {data.traits[0]} tests within each.", file=sys.stderr)
    tests = fit_tests((placed(data) if data.states else data).by(traits))
    totals = {test: tests.total(test) for test in tests.tests}
    result: dict[str, Any] = dict.fromkeys(TESTS)
    result |= {test: {"statistic": t.statistic, "df": t.df, "p": t.p} for test, t in totals.items()}
    result["c_hat"] = tests.c_hat()
    words = [*explain_tests(tests), explain_c_hat(tests)]
    if data.states:
        words.insert(0, "These are the multistate forms of the tests.")
    if tests.transients:
        words.append(explain_c_hat(tests, tsm=True))
    if median:
        import numpy as np

        from tohora.recapture.checks.median_c_hat import median_c_hat
        from tohora.recapture.fitted import fit_model

        with typer.progressbar(length=200, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
            fitted, rng = fit_model(data, median, traits), np.random.default_rng(seed)
            found = median_c_hat(fitted, rng, 200, lambda done, total: bar.update(1))
        result["median_c_hat"] = found.estimate
        words.append(f"The median ĉ of {fitted.model.text} is {found.estimate:.2f}.")
    if as_json:
        print(json.dumps(result, indent=2))
        return
    rows: list[list[object]] = []
    for test, total in totals.items():
        own = [each for each in tests.components if each.test == test and each.result.df]
        named = [(f"{each.group} {each.occasion}".strip(), each.result) for each in own]
        rows += [[test, at, it.statistic, it.df, it.p] for at, it in [*named, ("sum", total)]]
    headers, styles = ["test", "occasion", "chi2", "df", "p"], ["", "", ".3f", "", ".4f"]
    print(tabulate(rows, headers, "plain", styles, disable_numparse=[0, 1]), end="\n\n")
    print("\n".join(textwrap.fill(sentence, 88) for sentence in words))
