"""The tables, estimates, MARK files and remarks of the capture-recapture stage."""

from collections.abc import Mapping

import pandas as pd

from tohora.estimate import Estimate
from tohora.recapture import tables
from tohora.recapture.analysis import Analysis
from tohora.recapture.caveats import (
    explain_inflation,
    explain_tests,
    warn_of_fits,
    warn_of_movement,
)
from tohora.recapture.checks.gof import SIGNIFICANCE
from tohora.recapture.inference.intervals import unlabelled
from tohora.recapture.inp import inp_text
from tohora.recapture.job import frames
from tohora.recapture.job.inputs import Loaded
from tohora.recapture.model import ONWARD
from tohora.recapture.states.placing import placed
from tohora.recapture.tables import variant
from tohora.summaries import DataSet, RecaptureSummary, StateNotes
from tohora.workflow.job import Job

_ROWS = {
    tables.FIT_TESTS: frames.fit_test_rows,
    tables.COMPARISONS: frames.comparison_rows,
    tables.MODELS: frames.model_rows,
    tables.RATES: frames.rate_rows,
    tables.COEFFICIENTS: frames.coefficient_rows,
    tables.AVERAGES: frames.average_rows,
    tables.BY_STATE: frames.state_rows,
    tables.YEARLY: frames.yearly_rows,
}
# The matrix follows females, so these are the females' under the empty variant where sex is known.
_OF_FEMALES = ("survival", "survival_logit_sd")


def write_results(job: Job, analyses: Mapping[str, Analysis], loaded: Mapping[str, Loaded]) -> None:
    """The first analysis is the headline. With several, each variant names its data set."""
    for table, rows in _ROWS.items():
        found = [{"data": name, **row} for name, each in analyses.items() for row in rows(each)]
        job.write(table, pd.DataFrame(found))
    folder = job.output(tables.MARK_FILES)
    described = job.summary(RecaptureSummary).data_sets
    for name, analysis in analyses.items():
        label = name if len(analyses) > 1 else ""
        _report(job, analysis, label, headline=not described)
        described.append(_describe(analysis, name, label, loaded[name]))
        for part, reason in analysis.skipped.items():
            job.skip(f"{part} ({name})" if label else part, reason)
        data = analysis.data
        if data.has_histories:
            (folder / f"{name}.inp").write_bytes(inp_text(data).encode())
        if "robust" in analysis.families:
            (folder / f"{name}.robust.inp").write_bytes(inp_text(data, robust=True).encode())
        if analysis.whole.states or "multistate" in analysis.families:
            (folder / f"{name}.multistate.inp").write_bytes(
                inp_text(placed(analysis.whole)).encode()
            )
        if analysis.whole.has_dead:
            (folder / f"{name}.live-dead.inp").write_bytes(inp_text(analysis.whole).encode())


def _report(job: Job, analysis: Analysis, label: str, headline: bool) -> None:
    data, found = analysis.data, {}
    for (result, group), estimate in analysis.results.items():
        key, family, unit = tables.KEYS[result]
        # One group is everyone, and needs a variant of its own only for the matrix to name.
        if not (family and group and len(data.groups) == 1):
            everyone = "all" if result in _OF_FEMALES and "female" in analysis.members else ""
            found[key, variant(family, label, group or everyone)] = estimate, unit
        if headline and not family:
            found.setdefault((key, variant(group)), (estimate, unit))
            if group == "female" and result in _OF_FEMALES:
                found[key, ""] = estimate, unit
    for (key, name), (estimate, unit) in found.items():
        job.report(key, unlabelled(estimate), name, unit=unit, source=tables.AVERAGES)
    for (result, *states), estimate in analysis.by_state.items():
        (key, unit), name = tables.STATE_KEYS[result], variant(label, tables.state_level(*states))
        job.report(key, unlabelled(estimate), name, unit=unit, source=tables.BY_STATE)

    for row in frames.coefficient_rows(analysis):
        if ONWARD + str(row["term"]) in data.occasions.covariates and row["status"] == "estimated":
            name = variant(label, f"{row['name']}:{row['term']}")
            # The best model that has the term comes first.
            if ("recapture.slope", name) not in found:
                slope = found["recapture.slope", name] = (
                    Estimate.from_row({"n": None} | row),
                    "logit",
                )
                job.report(
                    "recapture.slope", slope[0], name, unit="logit", source=tables.COEFFICIENTS
                )
    counts = {
        "animals": data.animals,
        "occasions": len(data.occasions),
        "resightings": data.m_array.next_seen.sum(),
    }
    for unit, count in counts.items():
        job.report(
            f"recapture.{unit}",
            count,
            variant(label),
            unit=unit,
            source=tables.YEARLY,
            basis="counted",
        )
    totals = {
        variant(kind, label, test): tests.total(test)
        for kind, tests in frames.each_kind_of_tests(analysis).items()
        for test in tests.tests
    }
    for name, total in totals.items():
        statistic = Estimate(total.statistic, n=total.df)
        job.report("recapture.fit_test", statistic, name, unit="χ²", source=tables.FIT_TESTS)
        job.report("recapture.fit_test_p", total.p, name, unit="chance", source=tables.FIT_TESTS)
    for family, each in analysis.families.items():
        name = variant(family, label)
        job.report("recapture.c_hat", each.c_hat, name, unit="ratio", source=tables.MODELS)


def _describe(analysis: Analysis, name: str, label: str, loaded: Loaded) -> DataSet:
    data, by_state = analysis.data, None
    cjs, total = analysis.families.get("cjs"), analysis.tests.total()
    if "multistate" in analysis.families:
        tests = [*explain_tests(analysis.state_tests), explain_inflation(analysis, by_state=True)]
        cautions = warn_of_movement(analysis.families["multistate"].ranking[0].fitted)
        by_state = StateNotes(
            areas=loaded.areas, notes=list(loaded.state_notes), tests=tests, cautions=cautions
        )
    return DataSet(
        name=name,
        label=label,
        groups=[group.name for group in data.groups] if len(data.groups) > 1 else [],
        has_females="female" in analysis.members,
        has_histories=data.has_histories,
        dated=data.occasions.dated,
        last_season=data.occasions.labels[-1],
        transients=analysis.tests.transients,
        survival_allows_transients=cjs is not None and cjs.ranking[0].fitted.model.uses("tsm"),
        uneven_detection=bool(total.df and total.p < SIGNIFICANCE),
        tau_matters=analysis.tau_matters,
        notes=list(loaded.notes),
        by_state=by_state,
        tests=[*explain_tests(analysis.tests), *filter(None, [explain_inflation(analysis)])],
        cautions=warn_of_fits(analysis),
    )
