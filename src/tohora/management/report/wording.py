"""Words for scenarios, and for results that may be "never"."""

from typing import Any

from tohora.management.removal import RECOVERY_FACTORS
from tohora.management.settings import Management
from tohora.management.tables import NO_PRESSURE, SCENARIOS
from tohora.report.formats import Format, rounded, write
from tohora.report.results import Results
from tohora.report.text import join_words, supposing, traced
from tohora.summaries import ManagementSummary

_STAGE_NAMES = {
    "calf": "female calves",
    "juvenile": "juvenile females",
    "adult": "adult females",
    "all": "females",
}


def stage_name(stage: str) -> str:
    """The females of a stage, in a sentence."""
    return _STAGE_NAMES.get(stage, f"{stage.replace('_', ' ')} females")


def adults(results: Results) -> str:
    """The stage that bears the calves."""
    return str(results.summary(ManagementSummary).adults)


def scenario_names(results: Results) -> dict[str, str]:
    """What each scenario does, after its name if the user gave it one."""
    named, names = results.config.part(Management).scenarios is not None, {}
    for row in results.table(SCENARIOS).to_dict("records"):
        name, words = row["scenario"], _describe(row)
        words = f"{name.replace('_', ' ')}: {words}" if named and name != NO_PRESSURE else words
        names[name] = words[0].upper() + words[1:]
    return names


def _describe(row: dict[Any, Any]) -> str:
    amounts = [f"{100 * row['share']:g}\N{NO-BREAK SPACE}%"] if row["share"] else []
    amounts += [f"{row['deaths']:,g}"] if row["deaths"] else []
    parts = []
    if amounts:
        of = "" if row["deaths"] > 1 and not row["share"] else "of the "
        parts.append(f"{join_words(amounts)} {of}{stage_name(row['stage'])} lost a year")
    if years := row["longer_interval"]:
        parts.append(f"calving interval {years:g} year{'' if years == 1 else 's'} longer")
    return ", and ".join(parts) or "no added pressure"


def open_limits(results: Results, key: str, variant: str, style: Format, beyond: str) -> str:
    """An interval, with `beyond` for a limit that is never reached."""
    found = results.estimate(key, variant)
    ends = (beyond if end is None else write(end, style) for end in (found.lower, found.upper))
    return traced(" to ".join(ends), key, variant)


def open_ended(
    results: Results, key: str, variant: str, style: Format, beyond: str, unit: str = ""
) -> str:
    """A value and its interval, or `beyond` if the value itself is never reached."""
    if not results.has(key, variant):
        return beyond
    value = f"{results.number(key, variant, style)} {unit}".rstrip()
    return f"{value} ({open_limits(results, key, variant, style, beyond)})"


def females(number: float) -> str:
    """A projected number of animals: rounded, and never a fraction of one."""
    return rounded(number) if number >= 100 else write(number, ".0f")


def whales(number: float) -> str:
    """A number of deaths, with a decimal only while it is small."""
    return write(number, ".1f" if 0 < number < 9.95 else ",.0f")


def limit_number(limit: float) -> str:
    """A potential biological removal, with two decimals where it is under 1."""
    return f"{limit:.2f}" if limit < 1 else whales(limit)


def limit_premise(results: Results) -> str:
    """The preset and the policy that the limit assumes, to follow "if"."""
    key = "management.pbr_input"
    rate = results.number(key, "max_productivity", lambda it: f"{100 * it:g}\N{NO-BREAK SPACE}%")
    policy = f"the recovery factor is {results.number(key, 'recovery_factor', 'g')}"
    policy += ", as for an endangered population" * is_strictest(results)
    return f"numbers can grow by at most {rate} a year (Rmax), and {policy}"


def is_strictest(results: Results) -> bool:
    """Whether the limit is that of an endangered population."""
    return results.value("management.pbr_input", "recovery_factor") == RECOVERY_FACTORS[0]


def limit_sentences(results: Results, more: str = "") -> str:
    """The limit, as the "if" that it is. `more` is a further clause that rests on it."""
    year = f" for {results.number('answer.season', style='.0f')}" * results.has("answer.season")
    limit = results.number("management.pbr", style=limit_number)
    clause = (
        f"the limit{year}, called the potential biological removal, is {limit} deaths a year{more}."
    )
    least = results.number("management.pbr_input", "minimum_abundance", ",.0f")
    least = f" It rests on a minimum of {least} animals (Nmin)."
    secure = " A secure population is allowed ten times as many deaths." * is_strictest(results)
    return supposing(limit_premise(results), clause) + least + secure
