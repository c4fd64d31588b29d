"""How near is the population to a category of risk?"""

from collections.abc import Iterator, Mapping

from tohora.population.report.view import ModelView
from tohora.report import references
from tohora.report.blocks import Block, Contribution, Section, TextTable
from tohora.report.formats import chance, rounded, whole, whole_percent
from tohora.report.results import Results
from tohora.report.text import code, join_words, strong, supposing
from tohora.status.criteria import ANY
from tohora.status.settings import Status
from tohora.summaries import PopulationSummary, StatusSummary

ORDER, TITLE, STAGE = 77, "Status under the IUCN's criteria", "status"

_CHANCE, _STUDY = "status.probability", "status.study_probability"
_CATEGORIES = {
    "vulnerable": "Vulnerable",
    "endangered": "Endangered",
    "critically_endangered": "Critically Endangered",
}
_SHORT = {
    "D": "Few mature (D)",
    "C": "Few, and falling (C)",
    "A": "A large fall (A)",
}
_FULL = {
    "A2": "A2: a fall in the last three generations, as {basis}",
    "A3": "A3: a fall in the next three generations, as projected",
    "A4": "A4: a fall in three generations that are partly past",
    "C1": "C1: few mature animals, and a continuing fall of a set size",
    "C2": "C2a(ii): few mature animals in one group, and a continuing fall",
    "D": "D: very few mature animals, as {basis}",
    "E": "E: the chance of dying out, against limits of 10, 20 and 50\N{NO-BREAK SPACE}%",
    ANY: "Any criterion that counts, of this category or a worse one",
}
_SURE, _PROBABLE, _POSSIBLE = 0.95, 2 / 3, 1 / 3
_MATURE = "status.mature"
_USUAL_AGES = "these animals have the ages that are usual in the species"


def build(results: Results) -> Section:
    """The section. Only a study of a whole population is given a category."""
    caption, premise = "The chance of meeting each threshold", ""
    if not results.measured(_MATURE):
        premise = _USUAL_AGES
    if results.config.part(Status).whole_population:
        said = _of_a_population(results, f"{caption}.")
    else:
        said = Contribution(
            "No IUCN category is given",
            "A category describes a whole population, and the team has not said that this study "
            f"covers one. {_mature(results) * (not premise)}".rstrip(),
        )
    blocks: list[Block] = [
        f"{strong(f'{said.headline}.')} {said.detail}",
        " ".join(_basis(results)),
        _table(results, _CHANCE, _FULL, f"{caption}, at {_rates(results)}."),
    ]
    if results.variants(_STUDY):
        blocks.append(_table(results, _STUDY, _FULL, f"{caption}, at the whole study's rates."))
    return Section(blocks, assessment={"status": said}, premise=premise)


def _of_a_population(results: Results, caption: str) -> Contribution:
    is_falling = ModelView(results).verdict.is_falling and results.has(_CHANCE, "A_vulnerable")
    rows = {name: words for name, words in _SHORT.items() if is_falling or name == "D"}
    if _is_past_judged(results):
        rows["A"] = _SHORT["A"]
    return Contribution(
        _verdict(results),
        " ".join(_detail(results, is_falling)),
        [_table(results, _CHANCE, rows, caption)],
        method="Status follows the Red List criteria (IUCN 2012).",
        references=[references.IUCN],
    )


def _is_past_judged(results: Results) -> bool:
    return results.has(_CHANCE, "A2_vulnerable")


def _rates(results: Results) -> str:
    years = results.summary(PopulationSummary).recent_years
    is_recent = results.summary(StatusSummary).period == "recent"
    return f"the last {years} years' rates" if is_recent else "the study's rates"


def _worst(results: Results, chance_over: float) -> str:
    """The worst category that is met with more than this chance, or ""."""
    met = [it for it in _CATEGORIES if results.value(_CHANCE, f"{ANY}_{it}") > chance_over]
    return met[-1] if met else ""


def _verdict(results: Results) -> str:
    """A category is named only where it is probable."""
    if likely := _worst(results, _PROBABLE):
        verb = "meets" if _worst(results, _SURE) == likely else "probably meets"
        return f"The population {verb} an IUCN threshold for {_CATEGORIES[likely]}"
    if _worst(results, _POSSIBLE):
        return "It is not clear whether the population meets any of the IUCN's thresholds"
    sure = "probably " * bool(_worst(results, 1 - _SURE))
    return f"The population {sure}meets none of the IUCN thresholds that were judged"


def _mature(results: Results) -> str:
    mature = f"{results.about(_MATURE, style=whole, unit='animals')} are mature."
    if results.summary(StatusSummary).own_age:
        return mature[0].upper() + mature[1:]
    age = results.number("status.age_at_maturity", style=".3g")
    return supposing(f"they mature at the age of {age}", mature)


def _unjudged(results: Results) -> str:
    names = ["A1", *["A2"] * (not _is_past_judged(results)), "B", "C2a(i)", "C2b", "D2"]
    if not results.has(_CHANCE, "A_vulnerable"):
        names = ["A", "B", "C", "D2", "E"]
    return f"Criteria {join_words(names)} were not judged."


def _detail(results: Results, is_falling: bool) -> Iterator[str]:
    yield _mature(results)
    if is_falling:
        years = results.number("status.generation_length", style=whole)
        dying_out = results.number(_CHANCE, "E_vulnerable", chance)
        yield supposing(
            f"{_rates(results)} go on, over generations of {years} years",
            f"the table holds, and the chance of dying out in 100 years is {dying_out}.",
        )
    else:
        yield "The trend shows no continuing decline, so no criterion that needs one is met."
    if any(results.value(f"population.{part}") > 0 for part in ("visitors", "newcomers")):
        yield "Other animals seem to pass through or join, which an assessor would ask about."
    yield f"{_unjudged(results)} This is evidence for an assessor, and not a listing."


def _basis(results: Results) -> Iterator[str]:
    settings = results.config.part(Status)
    if not settings.whole_population:
        yield (
            "The figures here take the animals of the study as a whole population. If they are "
            f"one, set {code('status.whole_population: true')}. {_unjudged(results)}"
        )
    age = results.with_limits("status.age_at_maturity", "", ".1f", "years")
    if results.summary(StatusSummary).own_age:
        yield f"An animal of either sex is mature from {age}, the mean age at a first calf here."
    else:
        source = "the config" if settings.age_at_maturity else "the species' usual first calf"
        yield supposing(f"the age is that of {source}", f"an animal is mature from {age}.")
    if not results.has(_CHANCE, "A_vulnerable"):
        return
    length = results.number("status.generation_length", style=whole)
    left = results.with_limits("status.remaining", "three_generations", rounded, "times")
    yield supposing(
        f"a generation is {length} years, {_rates(results)} go on, and nothing runs short",
        f"numbers are {left} today's after three generations, or at most 100 years.",
    )
    source = results.biology.source_of("generation_length")
    source = "The config" if settings.generation_length else source
    yield f"That length is the one before any disturbance. Its source: {source}."
    yield "Mature animals are taken to rise and fall with the total."
    if not ModelView(results).verdict.is_falling:
        yield (
            "The trend shows no continuing decline. So criterion C is not met, and A3, A4 and E, "
            "which only project the rates, count toward no category."
        )
    if not _is_past_judged(results):
        yield (
            "The study is shorter than three generations, so it cannot judge a past fall. Whaling "
            "that has ceased would come under A1."
        )


def _rough(probability: float) -> str:
    """A chance from a thousand runs, to the nearest percent."""
    if 0.01 <= probability <= 0.99:
        return whole_percent(probability)
    return ("<" if probability < 0.5 else ">") + whole_percent(min(max(probability, 0.01), 0.99))


def _table(results: Results, key: str, criteria: Mapping[str, str], caption: str) -> TextTable:
    basis = "observed" if results.summary(PopulationSummary).standing == "census" else "estimated"
    rows = [
        [
            words.format(basis=basis),
            *(results.number(key, f"{name}_{it}", _rough) for it in _CATEGORIES),
        ]
        for name, words in criteria.items()
        if results.has(key, f"{name}_vulnerable")
    ]
    return TextTable(caption, ["Criterion", *_CATEGORIES.values()], rows)
