"""The tables of the calving cycle's section."""

from tohora.calving_cycle.tables import MAXIMA, PROBABILITIES, TRUE_CALVINGS
from tohora.report.blocks import TextTable
from tohora.report.formats import MISSING, write
from tohora.report.results import Results
from tohora.report.text import strong
from tohora.summaries import CalvingCycleSummary

_QUANTITIES = {
    "mean_interval": ("Mean interval (years)", ".2f"),
    "survival": ("Adult survival S", ".3f"),
    "growth_rate": ("Instantaneous growth δ", ".3f"),
    "initial_calvings": ("Calvings in the first season", ".0f"),
    "calving_rate": ("Calving rate ρ", ".3f"),
    "first_year_survival": ("First-year survival", ".3f"),
    "age_at_first_calving": ("Median age at first calf", ".2f"),
    "age_spread": ("Its spread Δ", ".2f"),
}


def estimates(results: Results) -> TextTable:
    """Each model's estimates at the chosen maximum, with both kinds of interval."""
    keys = {f"calving_cycle.{name}": shown for name, shown in _QUANTITIES.items()}
    rows = [
        (
            label if model == models[0] else "",
            model,
            results.number(key, model, style),
            results.limits(key, f"{model}_profile", style),
            results.limits(key, f"{model}_bootstrap", style),
        )
        for key, (label, style) in keys.items()
        for models in [[name for name in ("trend", "free", "joint") if results.has(key, name)]]
        for model in models
    ]
    probability = "calving_cycle.interval_chance"
    rows += [
        (
            f"Chance of a {years}-year interval",
            "trend",
            results.number(probability, years, ".3f"),
            results.limits(probability, years, ".3f"),
            MISSING,
        )
        for years in results.variants(probability)
    ]
    quoted = (
        "The text quotes the bootstrap, which redraws females and chooses the longest interval "
        "afresh; the profile intervals take it as known."
        if results.summary(CalvingCycleSummary).bootstrap == "females"
        else "The text quotes the profile intervals; the bootstrap redraws the counts as Poisson."
    )
    return TextTable(
        "Estimates with 95 % intervals. The trend model is the headline, and has calvings change "
        "at a steady rate. The free model does not, and the joint model adds females of known age. "
        + quoted,
        ["Quantity", "Model", "Estimate", "Profile interval", "Bootstrap interval"],
        rows,
    )


def maxima(results: Results) -> TextTable:
    """Tables 2 and 5 of Best et al. (2001)."""
    shortest = results.biology.min_interval
    possible = results.table(PROBABILITIES).query(f"years >= {shortest}")
    probabilities = possible.pivot(
        index=["model", "max_interval"], columns="years", values="chance"
    )
    rows = []
    for row in results.table(MAXIMA).to_dict("records"):
        cells = [
            row["model"],
            str(row["max_interval"]),
            write(row["loglik"]),
            write(row["gain"]),
            write(row["mean_interval"]),
            write(row["survival"], ".3f"),
            str(row["seasons_above_one"]),
            *map(write, probabilities.loc[[(row["model"], row["max_interval"])]].to_numpy()[0]),
        ]
        rows.append([strong(cell) for cell in cells] if row["chosen"] else cells)
    return TextTable(
        "Each model at each longest interval, with the one in use in bold. χ² is twice the gain in "
        "ln L over the row above. “p > 1” counts the seasons in which the chance of recording a "
        "calving comes out above 1, and h is the chance of each interval.",
        ["Model", "Longest", "ln L", "χ²", "Mean", "S", "p > 1", *(f"h{n}" for n in probabilities)],
        rows,
    )


def seasons(results: Results) -> TextTable:
    """Table 3 of Best et al. (2001)."""
    styles = {
        "recorded": ".0f",
        "recording": ".2f",
        "true_calvings": ".0f",
        "trend_calvings": ".0f",
    }
    table = results.table(TRUE_CALVINGS).astype({"recorded": float})
    return TextTable(
        "Recorded and true calvings by season.",
        ["Season", "Recorded", "Chance of recording", "True", "Trend"],
        [
            (str(row["season"]), *(write(row[name], style) for name, style in styles.items()))
            for row in table.to_dict("records")
        ],
        folded=True,
    )
