"""The matrix model: its parameters, its growth rate and its stable stages."""

from functools import partial
from typing import Any

import pandas as pd

from tohora.matrix.life_cycle import LIFE_CYCLES, STAGES
from tohora.matrix.report import figures as draw
from tohora.matrix.report import own_cycle
from tohora.matrix.report.names import CYCLES, label, words
from tohora.matrix.report.periods import is_filled_in, on_fitted_rates, premise_of_rates
from tohora.matrix.report.verdict import caveats, finding
from tohora.matrix.settings.section import Matrix
from tohora.matrix.tables import DRAWS, ENTRIES, ITERATION, OWN_CYCLE, PARAMETERS, TRANSIENT
from tohora.matrix.transient import extreme_starts
from tohora.report.blocks import Block, Figure, Heading, Section, TextTable
from tohora.report.formats import percent, write
from tohora.report.results import Results
from tohora.report.text import code, strong
from tohora.summaries import MatrixSummary

ORDER, TITLE, STAGE = 50, "Matrix model", "matrix"

_LAMBDA = "matrix.lambda"
_METHODS = {"geometric": "Geometric", "fixed_lambda": "Fixed λ", "iterative": "Iterative"}


def build(results: Results) -> Section | None:
    """None where the records do not show the life cycle."""
    if is_filled_in(results):
        return None
    cycle, parameters = results.summary(MatrixSummary).cycle, results.table(PARAMETERS)
    if on_fitted_rates(results):
        text = (
            "This is the population model's own life cycle of females, at the mean rates of the "
            "whole study, so it is no second estimate: its growth is that model's λ of "
            f"{results.with_limits(_LAMBDA, cycle, '.3f')}. Its many stages are summed here as "
            "calves, juveniles (until their first calf) and adults. The rates are drawn together, "
            "as they were estimated."
        )
        if results.has("projection.animals", "closed"):
            text += (
                " It leaves out newcomers, which the projections and the advice count. With them λ "
                f"is {results.with_limits('population.lambda_with_newcomers', 'study', '.3f')}."
            )
        return Section([text, _parameters(results, parameters), *_stages(results)])
    meaning = (
        "Its growth rate λ is the factor by which their number changes each year, if the rates "
        "stay as they are. Above 1 is growth, and below 1 is decline."
    )
    if cycle == OWN_CYCLE:
        blocks = [
            f"The model follows females through the stages that the config names. {meaning}",
            *([_parameters(results, parameters)] if len(parameters) else []),
            *own_cycle.blocks(results),
            *_stages(results),
        ]
        return Section(blocks, [own_cycle.finding(results)], premise=premise_of_rates(results))
    blocks = [
        f"The model follows females through three stages: calf, juvenile and adult. {meaning}",
        _parameters(results, parameters),
        *_draws(results),
        *_growth(results, cycle),
        *_transition(results),
        *_stages(results),
    ]
    said = [finding(results)], caveats(results, parameters)
    return Section(blocks, *said, premise=premise_of_rates(results))


def _drawn_as(row: dict[Any, Any]) -> str:
    style = ",.0f" if row["parameter"] == "abundance" else ".4g"
    limits = f"{write(row['lower'], style)} to {write(row['upper'], style)}"
    stated = "" if pd.isna(row["se"]) else f" (stated SE {row['se']:.3g})"
    return {
        "fixed": "fixed" if pd.isna(row["lower"]) else f"fixed (stated range {limits})",
        "uniform": f"uniform, {limits}",
        "normal": f"normal, SE {row['se']:.3g}",
        "beta": f"beta, SE {row['se']:.3g}",
        "logit_normal": f"logit-normal, SD {row['logit_sd']:.3g}{stated}",
        "limits": f"95 % within {limits}",
    }[row["shape"]]


def _source(row: dict[Any, Any]) -> str:
    if row["key"]:
        estimate = code(f"{row['key']} {row['variant']}".strip())
        return f"{row['source'] or 'This study'}: {estimate}"
    source = row["source"] or "The config, which names no source"
    return f"{strong('Borrowed:')} {source}" if row["borrowed"] else str(source)


def _parameters(results: Results, parameters: pd.DataFrame) -> TextTable:
    rows = [
        (
            label(name := row["parameter"]),
            results.number("matrix.parameter", name, ",.0f" if name == "abundance" else ".4g"),
            _drawn_as(row),
            _source(row),
        )
        for row in parameters.to_dict("records")
    ]
    rows += [
        (
            label(name),
            results.number(f"matrix.{name}", style=".4f"),
            f"95 % within {results.limits(f'matrix.{name}', style='.3f')}",
            origin,
        )
        for name, origin in [
            ("transition", "From the age at first reproduction"),
            ("fecundity", "Female share / calving interval"),
        ]
        if results.has(f"matrix.{name}")
    ]
    header = ["Parameter", "Value", "Drawn as", "Source"]
    return TextTable("The parameters, and where each comes from.", header, rows)


def _draws(results: Results) -> list[Block]:
    draws = results.table(DRAWS)
    return [
        Figure(
            "survival_draws",
            "The survival rates that the projections draw from. The wider a spread, the less sure "
            "the growth rate. Dashed lines are the best values.",
            "Histograms of the drawn calf, juvenile and adult survival.",
            partial(draw.survival_draws, results, draws),
            height=2.4,
        ),
        Figure(
            "fecundity_draws",
            "The drawn calving interval, and the daughters a year that it gives an adult once her "
            "own survival is counted. A longer interval means fewer.",
            "Histograms of the drawn calving interval and of adult fertility.",
            partial(draw.fecundity_draws, results, draws),
            height=2.4,
        ),
    ]


def _growth(results: Results, cycle: str) -> list[Block]:
    entries = results.table(ENTRIES).query(f"cycle == '{cycle}'")
    matrix = entries["entry"].to_numpy().reshape(len(STAGES), len(STAGES))
    first_calf = {
        "published": "two years after the stated age",
        "age_consistent": "at the stated age",
    }
    blocks: list[Block] = [
        Heading("Growth"),
        Figure(
            "life_cycle",
            f"The {CYCLES[cycle]} life cycle. Each arrow is an entry of the matrix: the females in "
            "one stage next year, for each female in another now. Orange arrows are births.",
            "A diagram of calf, juvenile and adult stages joined by arrows of survival and birth.",
            partial(draw.life_cycle, matrix),
            height=2.7,
        ),
        "The published life cycle is that of Davidson's thesis. In it a female spends her calf "
        "year, then the whole age at first reproduction as a juvenile, then a year as an adult "
        "before her first calf. The age-consistent cycle removes those two extra years, so it "
        f"grows faster. The later sections use the {CYCLES[cycle]} one.",
        TextTable(
            "Growth in each life cycle. The interval is that of the parameter draws.",
            ["Life cycle", "First calf comes", "λ", "95 % interval"],
            [
                (
                    CYCLES[name].capitalize(),
                    first_calf[name],
                    results.number(_LAMBDA, name, ".4f"),
                    results.limits(_LAMBDA, name, ".3f"),
                )
                for name in LIFE_CYCLES
            ],
        ),
    ]
    key = "matrix.lambda_by_interval"
    if variants := results.variants(key):
        rows = [
            (
                name.capitalize(),
                results.number("interval.mean", name),
                results.number(key, name, ".4f"),
            )
            for name in variants
        ]
        header = ["Interval", "Mean (years)", "λ"]
        blocks.append(TextTable("Growth under each correction for missed calves.", header, rows))
    return blocks


def _transition(results: Results) -> list[Block]:
    steps = results.table(ITERATION)
    settled = steps.loc[(steps["growth"] - steps["growth"].iloc[-1]).abs() > 5e-5, "step"]
    rows = [
        (
            name + (" (used)" if method == results.config.part(Matrix).transition_method else ""),
            results.number("matrix.transition_by_method", method, ".4f"),
            results.number("matrix.lambda_by_method", method, ".4f"),
        )
        for method, name in _METHODS.items()
    ]
    return [
        Heading("The chance of maturing"),
        "The matrix needs a yearly chance of maturing, γ, in place of an age. That chance depends "
        "on the ages within the juvenile stage, and so on λ itself.",
        TextTable("γ and λ by each method.", ["Method", "γ", "λ"], rows),
        Figure(
            "transition_iteration",
            f"Starting from λ = {results.config.part(Matrix).start_lambda:g}, the iterative method "
            f"settles to four decimals at step {max(settled, default=0) + 1}.",
            "Line charts of λ and γ at each step of the iteration.",
            partial(draw.iteration, steps),
            height=2.3,
        ),
    ]


def _stages(results: Results) -> list[Block]:
    stages = results.variants("matrix.stable_stage")
    shares = {stage: results.value("matrix.stable_stage", stage) for stage in stages}
    rows = [
        (
            label(stage),
            results.number("matrix.stable_stage", stage, percent),
            results.number("matrix.reproductive_value", stage),
            results.number("matrix.life_expectancy", stage, ".1f"),
        )
        for stage in stages
    ]
    endless = len(results.variants("matrix.life_expectancy")) < len(stages)
    lifetime = (
        "With these rates a lifetime's births are endless or nil, so there is no generation time."
    )
    if results.has("matrix.generation_time"):
        lifetime = (
            f"A newborn female can expect {results.number('matrix.net_reproductive_rate')} "
            "daughters (R0), and at these rates a generation takes "
            f"{results.number('matrix.generation_time', style='.1f')} years."
        )
    return [
        Heading("Stable stages"),
        f"Under constant rates, the mix of stages settles to fixed shares. {lifetime}",
        Figure(
            "stable_stages",
            f"In the long run {words(max(shares, key=shares.__getitem__))} females are the largest "
            "group.",
            "A bar chart of the stable share of each stage.",
            partial(draw.stable_stages, shares),
            height=0.8 + 0.3 * len(stages),
        ),
        TextTable(
            "Each stage in the long run."
            + (" A dash is a life without end, from a survival of 1." if endless else ""),
            ["Stage", "Stable share", "Reproductive value", "Life expectancy (years)"],
            rows,
        ),
        *_convergence(results, shares),
    ]


def _convergence(results: Results, shares: dict[str, float]) -> list[Block]:
    key, transient = "matrix.years_to_settle", results.table(TRANSIENT)
    if transient.empty:
        damping = results.number("matrix.damping_ratio", style=".3f")
        text = f"The damping ratio is {damping}: the higher it is, the faster a start is forgotten."
        return [text] * results.has("matrix.damping_ratio")
    starts = results.variants(key)
    if len(starts) == len(extreme_starts()):
        slowest = max(starts, key=partial(results.value, key))
        settling = (
            f"comes to stay within Δ = 0.005 in {results.number(key, slowest, '.0f')} years or less"
        )
    else:
        settling = "does not always settle"
    return [
        Figure(
            "convergence_stages",
            "The mix of stages from six extreme starts. Dotted lines are the stable shares, which "
            "do not depend on the start.",
            "Six line charts of the share of each stage over 30 years.",
            partial(draw.convergence_stages, transient, shares),
            height=3.8,
        ),
        Figure(
            "convergence_distance",
            f"From the extreme starts, the mix {settling}. Grey lines are random starts. The "
            f"damping ratio is {results.number('matrix.damping_ratio', style='.3f')}: the higher "
            "it is, the faster a start is forgotten.",
            "A line chart of Keyfitz's distance from the stable stages over 30 years.",
            partial(draw.convergence_distance, transient),
            height=2.8,
        ),
    ]
