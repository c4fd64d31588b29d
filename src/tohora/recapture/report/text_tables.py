"""The tables of the capture-recapture section."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from tohora.recapture import tables
from tohora.report.blocks import TextTable
from tohora.report.formats import Format, write
from tohora.report.results import Results
from tohora.report.text import code

FAMILY_NAMES = {
    "cjs": "Cormack-Jolly-Seber",
    "pradel": "Pradel",
    "seniority": "Seniority",
    "popan": "POPAN",
    "popan_tau": "POPAN with τ",
    "robust": "Robust design",
    "multistate": "Multistate",
    "burnham": "Live and dead",
}
_TEST_MEANINGS = {
    "3.SR": "Are new animals seen again as often as known ones?",
    "3.SM": "Are they seen again as soon?",
    "2.CT": "Is a sighting unrelated to one in the next season?",
    "2.CL": "Is it unrelated to later ones?",
    "WBWA": "Is an animal's next state unrelated to its previous one?",
}
_REMARKS = {"boundary": "on the boundary", "estimated": ""}
_RESULTS: dict[str, tuple[str, Format]] = {
    "survival": ("Apparent survival (CJS)", ".3f"),
    "adult_survival": ("Apparent survival of adults alone (CJS)", ".3f"),
    "pradel_survival": ("Apparent survival (Pradel)", ".3f"),
    "popan_survival": ("Apparent survival (POPAN)", ".3f"),
    "robust_survival": ("Apparent survival (robust design)", ".3f"),
    "burnham_survival": ("True survival (live and dead)", ".3f"),
    "fidelity": ("Chance of not leaving for good", ".3f"),
    "recovery": ("Chance that a dead animal is found", ".2f"),
    "survival_logit_sd": ("Yearly SD of survival, logit scale", ".2f"),
    "detection": ("Chance of being seen in a season", ".2f"),
    "pradel_lambda": ("Growth λ (Pradel)", ".3f"),
    "popan_lambda": ("Growth λ (POPAN)", ".3f"),
    "seniority": ("Seniority γ", ".3f"),
    "survival_to_recruitment": ("Survivors for each recruit, γ / (1 − γ)", ".1f"),
    "abundance": ("Alive in the last season", ",.0f"),
    "superpopulation": ("Alive at any time in the study", ",.0f"),
    "tau": ("Detection next to a calving year, τ", ".2f"),
    "abundance_with_tau": ("Alive in the last season, with τ", ",.0f"),
    "superpopulation_with_tau": ("Alive at any time, with τ", ",.0f"),
}


def _p(value: float) -> str:
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def kinds_of(rows: pd.DataFrame) -> str:
    """The kinds of interval in some rows, whether or not they were averaged over models."""
    used = " ".join(rows["interval"])
    return ", ".join(kind for kind in ("Wald", "profile", "bootstrap") if kind.lower() in used)


def estimates_table(
    results: Results, averages: pd.DataFrame, label: str, groups: list[str]
) -> TextTable:
    """The model-averaged results, with a column for everyone and for each group."""
    columns = ["", *groups]
    rows = []
    for result, (name, style) in _RESULTS.items():
        key, family, _ = tables.KEYS[result]
        made = set(averages.loc[averages["result"] == result, "group"])
        cells = []
        for group in columns:
            # A lone group is everyone.
            own = group if groups or group in made else next(iter(made), "")
            variant = tables.variant(family, label, own)
            if not own and results.has(key, tables.variant(family, label, "all")):
                variant = tables.variant(family, label, "all")
            cells.append(results.with_limits(key, variant, style) if own in made else write(None))
        if made.intersection(columns) or (made and not groups):
            rows.append([name, *cells, kinds_of(averages[averages["result"] == result])])
    header = ["", *(group.capitalize() or ("All" if groups else "Estimate") for group in columns)]
    caption = "Estimates averaged over each family's models, with 95 % intervals. Rates are yearly."
    return TextTable(caption, ["Quantity", *header[1:], "Interval"], rows)


def tests_table(results: Results, label: str, kind: str) -> TextTable:
    """Each test's sum. `kind` starts the names of the multistate tests."""
    rows = []
    for test, meaning in _TEST_MEANINGS.items():
        name = tables.variant(kind, label, test)
        if results.has("recapture.fit_test", name):
            df = results.estimate("recapture.fit_test", name).n or 0
            p = results.number("recapture.fit_test_p", name, _p) if df else write(None)
            statistic = results.number("recapture.fit_test", name, ",.1f")
            rows.append([test, meaning, statistic, f"{df:.0f}", p])
    caption = (
        f"{f'{kind} fit'.strip().capitalize()} tests, summed over seasons and groups. A p under "
        f"0.05 answers no. Each season's part is in {code('results/' + tables.FIT_TESTS.path)}."
    )
    return TextTable(caption, ["Test", "Question", "χ²", "df", "p"], rows, folded=bool(kind))


def comparisons_table(comparisons: pd.DataFrame) -> TextTable:
    """The χ² comparisons of groups."""
    rows = [
        [
            row["measure"].capitalize(),
            *(
                f"{row[f'group_{n}']}: {row[f'hits_{n}']:,} of {row[f'total_{n}']:,}"
                for n in (1, 2)
            ),
            write(row["statistic"]),
            _p(row["p_adjusted"]),
        ]
        for row in comparisons.to_dict("records")
    ]
    caption = "How groups differ in being recaptured. Each p is Bonferroni-corrected."
    header = ["Measure", "One group", "The other", "χ²", "p"]
    return TextTable(caption, header, rows, folded=True, source=tables.COMPARISONS.path)


def models_table(models: pd.DataFrame) -> TextTable:
    """Model selection within each family."""
    rows = [
        [
            code(row["model"]),
            str(row["parameters"]),
            write(row["neg2loglik"], ",.1f"),
            write(row["c_hat"]),
            write(row["delta"], ",.1f"),
            write(row["weight"]),
        ]
        for row in models.to_dict("records")
    ]
    caption = (
        "The models of each family, best first. Only estimable parameters are counted. Models of "
        "different families cannot be compared."
    )
    if (models["family"] == "popan_tau").any():
        caption += " The POPAN models with τ are ranked on their own, at the end."
    header = ["Model", "Parameters", "−2 ln L", "ĉ", "ΔQAICc", "Weight"]
    return TextTable(caption, header, rows, folded=True, source=tables.MODELS.path, raw=True)


def rates_table(rates: pd.DataFrame) -> TextTable:
    """The rates of one family's best model."""
    rows = []
    for row in rates.to_dict("records"):
        style = ",.0f" if row["name"] == "N" else ".3f"
        numbers = [write(row[name], style) for name in ("estimate", "se", "lower", "upper")]
        name = f"{row['name']} {row['level']}"
        rows.append([name, *numbers, *_kind_and_remark(row)])
    first = rates.iloc[0]
    caption = (
        f"{FAMILY_NAMES[first['family']]}: the rates of the best model, {code(first['model'])}."
    )
    header = ["Rate", "Estimate", "SE", "Lower", "Upper", "Interval", "Remark"]
    return TextTable(caption, header, rows, folded=True, source=tables.RATES.path, raw=True)


def coefficients_table(coefficients: pd.DataFrame) -> TextTable:
    """The coefficients of the models with individual covariates."""
    rows = [
        [
            code(row["model"]),
            f"{row['name']} {row['term']}",
            *(write(row[name], ".4g") for name in ("estimate", "se", "lower", "upper")),
            *_kind_and_remark(row),
        ]
        for row in coefficients.to_dict("records")
    ]
    caption = (
        "Coefficients on the logit scale, for each unit of a covariate. The rates above are those "
        "of an animal with the mean of each covariate."
    )
    header = ["Model", "Term", "Estimate", "SE", "Lower", "Upper", "Interval", "Remark"]
    return TextTable(caption, header, rows, source=tables.COEFFICIENTS.path)


def _kind_and_remark(row: Mapping[Any, Any]) -> list[str]:
    return [row["interval"].replace("wald", "Wald"), _REMARKS.get(row["status"], row["status"])]
