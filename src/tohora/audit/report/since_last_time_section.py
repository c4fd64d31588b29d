"""What changed since the last frozen season."""

from collections.abc import Iterable

from tohora.audit import tables
from tohora.audit.report import change_words as words
from tohora.audit.report.what_changed import what_changed
from tohora.matrix.report.periods import is_filled_in, on_fitted_rates, premise_of_rates
from tohora.matrix.settings.section import Matrix
from tohora.report.blocks import Block, Bullets, Finding, Heading, Section, TextTable
from tohora.report.formats import signed, write
from tohora.report.results import Results
from tohora.report.text import code, join_words, strong, supposing
from tohora.summaries import ChangesSummary, MatrixSummary

ORDER, TITLE, STAGE = 5, "Since last time", "changes"

_MOST_NAMED = 30
_VARIANTS = ("", "observed", "likely", "trend", "pradel", "published", "age_consistent", "own")
_ANSWERS = {
    ("answer.growth", "study"): "The answer: λ",
    ("answer.abundance", ""): "The answer: animals alive",
    ("answer.survival", ""): "The answer: survival",
    ("answer.calving_interval", ""): "The answer: calving interval",
}
_HEADLINES = {
    "sightings.individuals": "Whales",
    "interval.mean": "Calving interval",
    "calving_cycle.mean_interval": "Modelled calving interval",
    "recapture.survival": "Apparent survival",
    "recapture.abundance": "Abundance",
    "recapture.lambda": "Realised λ",
    "matrix.lambda": "Matrix λ",
}


def build(results: Results) -> Section:
    """The section."""
    name = results.summary(ChangesSummary).since
    catalogue = results.table(tables.CATALOGUE)
    blocks: list[Block] = [
        f"This run is compared with the frozen season {code(name)}.",
        *_estimates(results),
        *_growth(results),
        *_listed("What the new seasons brought", words.additions(catalogue)),
        *_listed("Revisions to past seasons", words.revisions(catalogue)),
    ]
    rows = [
        (row["kind"].capitalize(), code(row["name"]), words.setup_change(row))
        for row in results.table(tables.SETUP).to_dict("records")
    ]
    if rows:
        caption = "The seasons, files, settings and software that differ."
        blocks.append(
            TextTable(caption, ["Kind", "Name", "Change"], rows, len(rows) > 10, tables.SETUP.path)
        )
    finding = Finding(_headline(results, name), _summary(results), rank=15)
    return Section(blocks, [finding], assessment={"changes": what_changed(results)})


def _headline(results: Results, name: str) -> str:
    answer = results.table(tables.ESTIMATES).query("key == 'answer.growth' and variant == 'study'")
    if results.value("answer.rung") < 3 and len(
        answer := answer.dropna(subset=["before", "after"])
    ):
        then, now = signed(answer["before"].iloc[0]), signed(answer["after"].iloc[0])
        change = f"has stayed at {now}" if then == now else f"has gone from {then} to {now}"
        return f"Since {name}, the study's growth {change} a year."
    if not results.has("change.lambda", "total") or is_filled_in(results):
        changed = results.table(tables.ESTIMATES)["changed"].any()
        return f"Since {name}, {'the estimates have' if changed else 'no estimate has'} changed."
    before, after = (results.number("change.lambda", when, ".3f") for when in ("before", "after"))
    old, new = (round(results.value("change.lambda", when), 3) for when in ("before", "after"))
    moved = f"{'risen' if new > old else 'fallen'} from {before} to"
    clause = f"the model's λ has {'stayed at' if old == new else moved} {after}"
    if premise := premise_of_rates(results):
        return supposing(premise, f"{clause} since {name}.")
    return f"Since {name}, {clause}."


def _summary(results: Results) -> str:
    def count(key: str, one: str, many: str) -> str:
        return f"{results.number(key, style=',.0f')} {one if results.value(key) == 1 else many}"

    sentences = []
    if (
        results.has("change.lambda", "total")
        and not is_filled_in(results)
        and abs(results.value("change.lambda", "total")) >= 5e-4
    ):
        key = "change.lambda_contribution"
        cause = max(results.variants(key), key=lambda name: abs(results.value(key, name)))
        sentences.append(_main_cause(results, cause))
    sentences.append(
        f"New seasons brought {count('change.new_whales', 'new whale', 'new whales')} and "
        f"{count('change.new_calvings', 'calving', 'calvings')}, and past records were revised for "
        f"{count('change.revised_whales', 'whale', 'whales')}."
    )
    kinds = set(results.table(tables.SETUP)["kind"])
    if others := [
        text for kind, text in (("config", "config"), ("code", "software")) if kind in kinds
    ]:
        sentences.append(f"The {join_words(others)} changed too.")
    return " ".join(sentences)


def _main_cause(results: Results, cause: str) -> str:
    text = f"The main cause of the change in the matrix's λ is {words.cause_name(cause)}"
    table = results.table(tables.ESTIMATES).query("key == 'matrix.parameter' and changed")
    interval = table[table["variant"] == "calving_interval"].to_dict("records")
    if cause != "fecundity" or not interval:
        return f"{text}."
    before, after = interval[0]["before"], interval[0]["after"]
    text += f": the calving interval went from {before:.2f} to {after:.2f} years"
    source = (
        results.summary(MatrixSummary).rates_from,
        results.config.part(Matrix).calving_interval.variant,
    )
    if after > before and source == ("config", "observed"):
        text += ", though an observed interval tends to lengthen as a study does"
    return f"{text}."


def _estimates(results: Results) -> list[Block]:
    rows = results.table(tables.ESTIMATES).to_dict("records")
    headlines = [
        (
            f"{name}, {row['variant'].replace('_', ' ')}".strip(", "),
            *(words.side(row, when, brief=True) for when in ("before", "after")),
        )
        for key, name in _HEADLINES.items()
        if not (key == "matrix.lambda" and on_fitted_rates(results))
        for row in [row for row in rows if row["key"] == key and row["variant"] in _VARIANTS]
    ]
    answers = {(row["key"], row["variant"]): row for row in rows}
    headlines[:0] = [
        (name, *(words.side(answers[key], when, brief=True) for when in ("before", "after")))
        for key, name in _ANSWERS.items()
        if key in answers and results.value("answer.rung") < 3 and results.measured(*key)
    ]
    caption = (
        f"The main estimates, then and now. {code('results/' + tables.ESTIMATES.path)} has all."
    )
    return [TextTable(caption, ["Estimate", "Before", "Now"], headlines)] if headlines else []


def _growth(results: Results) -> list[Block]:
    rows = [
        (
            words.cause_name(row["cause"]).capitalize(),
            write(row["before"], ".4f"),
            write(row["after"], ".4f"),
            results.number("change.lambda_contribution", row["cause"], ".5f"),
        )
        for row in results.table(tables.GROWTH).to_dict("records")
    ]
    if not rows or is_filled_in(results):
        return []
    rows.append((strong("All"), "", "", results.number("change.lambda", "total", ".5f")))
    caption = "The change in the matrix's λ, split among the vital rates."
    return [TextTable(caption, ["Cause", "Before", "Now", "Change in λ"], rows)]


def _listed(title: str, groups: Iterable[tuple[str, list[str]]]) -> list[Block]:
    items = []
    for heading, entries in groups:
        rest = len(entries) - _MOST_NAMED
        more = (
            f", and {rest:,} more in {code('results/' + tables.CATALOGUE.path)}" if rest > 0 else ""
        )
        items.append(
            f"{strong(f'{heading} ({len(entries):,}):')} {', '.join(entries[:_MOST_NAMED])}{more}"
        )
    return [Heading(title), Bullets(items)] if items else []
