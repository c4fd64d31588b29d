"""One table of every other estimate, beside the answer, with why it differs."""

from collections.abc import Iterator
from math import exp

from tohora.answer.ladder import ABUNDANCE, GROWTH, INTERVAL, SURVIVAL, Key
from tohora.answer.report.view import METHODS, View
from tohora.direction import limits
from tohora.recapture.tables import variant
from tohora.report.blocks import TextTable
from tohora.report.formats import Format, percent, signed, whole
from tohora.report.text import strong
from tohora.summaries import AnswerSummary, MatrixSummary, RecaptureSummary

_PARTS: dict[Key, tuple[str, Format]] = {
    GROWTH: ("Growth a year", signed),
    ABUNDANCE: ("Number alive", whole),
    SURVIVAL: ("Survival", percent),
    INTERVAL: ("Years between calves", ".2f"),
}
_EQUALLY_SEEN = "takes all animals as equally easy to see"
_UNTRUSTED = "It is not trusted here."


def _others(view: View) -> Iterator[tuple[Key, Key, str, str]]:
    """The part, the estimate, its method, and why that differs."""
    results = view.results
    model = "Population model"
    last = max(view.seasons, default=0)
    yield GROWTH, ("population.trend", "study"), f"{model}, numbers", _UNTRUSTED
    if view.bursts("wider", "either"):
        why = "It counts the animals that a wider survey brought in as growth."
        yield GROWTH, ("population.growth", "study"), f"{model}, numbers as they come", why
    rates = "The long-run pace of the mean rates, without the luck and the ages of these years."
    if view.has_part("newcomers"):
        rates = "It counts animals that leave or change their marks as dead, and no newcomer."
    rates = rates if view.rung == 1 else _UNTRUSTED
    yield GROWTH, ("population.lambda", "study"), f"{model}, births and deaths", rates
    yield ABUNDANCE, ("population.abundance", str(last)), f"{model}, in {last}", _UNTRUSTED
    yield SURVIVAL, ("population.survival", "adult"), model, _UNTRUSTED
    yield (
        INTERVAL,
        ("population.calving_interval", ""),
        model,
        "It takes a calf that was not brought here as one that was never born."
        if view.results.summary(AnswerSummary).calves_elsewhere
        else _UNTRUSTED,
    )
    if seasons := results.variants("closed.abundance"):
        why = (
            "It counts only the marked animals, older than a calf, that were there in that season."
        )
        yield ABUNDANCE, ("closed.abundance", seasons[-1]), f"Season {seasons[-1]} alone", why
    for at, data in enumerate(view.results.summary(RecaptureSummary).data_sets):
        label, of = data.label, f" ({data.name})" * bool(data.label)
        own = variant(label) if at else ""
        for family, name in (("pradel", "Pradel"), ("popan", "POPAN")):
            why = f"It {_EQUALLY_SEEN}, and can read arrivals or rising effort as growth."
            yield GROWTH, ("recapture.lambda", variant(family, label)), name + of, why
        why = f"It leaves out dependent calves, {_EQUALLY_SEEN}, and counts visitors."
        when = f", in {data.last_season}" * data.dated
        yield ABUNDANCE, ("recapture.abundance", own), f"Capture-recapture{of}{when}", why
        why = "As above, with a rough allowance for the calving cycle."
        yield ABUNDANCE, ("recapture.abundance_with_tau", own), f"POPAN-τ{of}{when}", why
        why = (
            "It pools young and adult animals, and counts one that is seldom seen as dead too soon."
        )
        yield SURVIVAL, ("recapture.survival", own), f"Capture-recapture{of}", why
    cycle, even = "Calving cycle", "It uses calvings alone, and takes their rates as constant."
    yield (
        GROWTH,
        ("calving_cycle.growth_rate", "trend"),
        cycle,
        f"{even} More effort reads as more calvings.",
    )
    why = "Calculated from the calving cycle's rates, not counted."
    yield GROWTH, ("calving_cycle.balance_lambda", ""), "Balance equation", why
    why = "Raw counts, with no allowance for missed calves or for effort."
    yield GROWTH, ("calving_cycle.count_growth_rate", "calvings"), "Counts of calvings", why
    yield SURVIVAL, ("calving_cycle.survival", "trend"), cycle, even
    yield (
        INTERVAL,
        ("calving_cycle.mean_interval", "trend"),
        cycle,
        f"{even} It sets a longest interval.",
    )
    why = "Missed calves make it too long, and a short study too short."
    yield INTERVAL, ("interval.mean", "observed"), "Intervals seen", why
    yield (
        INTERVAL,
        ("interval.mean", "likely"),
        "Long intervals split",
        "A rule of thumb for missed calves.",
    )
    if results.ran("matrix") and view.results.summary(MatrixSummary).rates_from != "population":
        why = "What the rates given to it would imply, not a measurement."
        if not view.results.summary(AnswerSummary).rates_belong:
            why = f"It borrows rates from {view.lender}, which need not hold here."
        yield (
            GROWTH,
            ("matrix.lambda", "published"),
            "Matrix, published",
            f"{why} It delays the first calf.",
        )
        yield GROWTH, ("matrix.lambda", "age_consistent"), "Matrix, age-consistent", why


def other_estimates(view: View) -> TextTable | None:
    """None where there is no other estimate."""
    results, rows = view.results, []
    # What the population model only filled in is no rival to anything.
    others = [
        each
        for each in _others(view)
        if (results.measured if each[1][0].startswith("population.") else results.has)(*each[1])
    ]
    for part, (title, style) in _PARTS.items():
        key, source = f"answer.{part[0]}", view.source(part) if view.method(part) else None
        rivals = [each for each in others if each[0] == part and each[1] != source]
        if source:
            shown = strong(results.with_limits(key, part[1], style))
            method = f"The answer, by {METHODS[view.method(part)]}"
            if part == ABUNDANCE and results.has("answer.season"):
                method += f", in {results.value('answer.season'):.0f}"
            rows.append((strong(title), strong(method), shown, ""))
        elif rivals:
            rows.append((strong(title), strong("No answer"), "", "None of these can be relied on."))
        if results.has(f"truth.{part[0]}"):
            rows.append(
                (
                    "",
                    "The truth",
                    results.number(f"truth.{part[0]}", style=style),
                    "Known, as the data are simulated.",
                )
            )
        for _, found, method, why in rivals:
            instantaneous = found[0].endswith("growth_rate")
            if source:
                ends = [
                    exp(end) if instantaneous else end for end in limits(results.estimate(*found))
                ]
                lower, upper = limits(results.estimate(key, part[1]))
                why = f"{strong('Disagrees.')} {why}" if ends[0] > upper or ends[1] < lower else why
            shown = results.with_limits(
                *found, (lambda rate: signed(exp(rate))) if instantaneous else style
            )
            rows.append(("", method, shown, why))
    caption = (
        "Every other estimate beside the answer. Each is a check on it, from part of the data and "
        "with more assumed. One disagrees when its range and the answer's do not meet."
    )
    return (
        TextTable(caption, ["Of", "Method", "Estimate", "Why it differs"], rows) if rows else None
    )
