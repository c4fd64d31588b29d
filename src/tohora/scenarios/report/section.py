"""The study beside its scenarios."""

from functools import partial

from matplotlib.figure import Figure as Canvas

from tohora.config.flat import flatten
from tohora.matrix.report.periods import is_filled_in
from tohora.report.blocks import Block, Bullets, Figure, Finding, Section, TextTable
from tohora.report.formats import Format, chance, rounded
from tohora.report.results import Results
from tohora.report.style import BLUE, GREY, INK
from tohora.report.text import backticks_as_code, code, counted, lowered, strong, supposing
from tohora.scenarios.tables import BASELINE, COMPARISON
from tohora.summaries import ScenariosSummary

ORDER, TITLE, STAGE = 85, "Scenarios", "scenarios"

# In order of importance: the figure shows the first two that the study has.
_MEASURES: dict[str, tuple[str, Format]] = {
    "scenario.growth": ("The answer's λ", ".3f"),
    "scenario.lambda": ("Matrix λ", ".3f"),
    "scenario.calving_interval": ("Calving interval (years)", ".2f"),
    "scenario.survival": ("Apparent survival", ".3f"),
    "scenario.abundance": ("Projected number", rounded),
    "scenario.decline": ("Chance of decline", chance),
    "scenario.maximum_lambda": ("Biological maximum λ", ".3f"),
    "scenario.individuals": ("Whales", ",.0f"),
}


def build(results: Results) -> Section:
    """The section."""
    names = [BASELINE, *results.config.scenarios]
    keys = [key for key in _MEASURES if results.variants(key)]
    if is_filled_in(results):
        keys = [key for key in keys if any(results.measured(key, it) for it in names)]
    # On rung 3 the answer is the matrix's λ itself.
    keys = [key for key in keys if key != "scenario.growth" or results.value("answer.rung") != 3][
        :5
    ]
    overrides = [
        f"{strong(name)}: {'; '.join(f'{code(key)} is {value}' for key, value in flatten(changes))}"
        for name, changes in results.config.scenarios.items()
    ]
    blocks: list[Block] = [
        "Each scenario is the study with some settings changed. All use the same seed, so they "
        f"differ by those settings and not by chance. {code('results/' + COMPARISON.path)} has "
        "every estimate of each.",
        Bullets(overrides),
    ]
    if remarks := results.summary(ScenariosSummary).remarks:
        blocks.append(
            Bullets([f"{strong(name)}: {backticks_as_code(text)}" for name, text in remarks])
        )
    if not keys:
        return Section(blocks)
    measure, style = _MEASURES[keys[0]]
    ranked = sorted(results.variants(keys[0]), key=partial(results.value, keys[0]))
    low, high = (
        f"{results.number(keys[0], name, style)} ({name})" for name in (ranked[0], ranked[-1])
    )
    spread = f"{measure} runs from {low} to {high}."
    if not all(results.measured(keys[0], name) for name in ranked):
        spread = supposing("each scenario's assumed rates hold", lowered(spread))
    rows = [
        (name, *(results.with_limits(key, name, _MEASURES[key][1]) for key in keys))
        for name in names
    ]
    blocks += [
        TextTable(
            "The main estimates in each scenario.",
            ["Scenario", *(_MEASURES[key][0] for key in keys)],
            rows,
        ),
        Figure(
            "scenarios",
            f"{spread} Bars are 95 % intervals, and the dashed line is the study itself.",
            "The main estimates and their intervals, one row for each scenario.",
            partial(_draw, results, names, keys[:2]),
            height=1.0 + 0.32 * len(names),
        ),
    ]
    headline = f"The study was also run under {counted(len(names) - 1, 'scenario')}."
    return Section(blocks, [Finding(headline, spread, rank=60)])


def _draw(results: Results, names: list[str], keys: list[str], canvas: Canvas) -> None:
    panels = canvas.subplots(1, len(keys), sharey=True, squeeze=False)[0]
    for axes, key in zip(panels, keys, strict=True):
        for name in results.variants(key):
            value, row = results.estimate(key, name), names.index(name)
            if name == BASELINE:
                axes.axvline(value.estimate, color=GREY, linestyle="--", linewidth=1)
            if value.lower is not None and value.upper is not None:
                axes.hlines(row, value.lower, value.upper, color=BLUE)
            axes.plot(value.estimate, row, "o", color=INK)
        axes.set_xlabel(_MEASURES[key][0])
        axes.locator_params("x", nbins=4)
    panels[0].set_yticks(range(len(names)), names)
    panels[0].set_ylim(len(names) - 0.5, -0.5)
