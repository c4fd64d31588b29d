"""The closed models: each season's number, what the usual models give, and the effort needed."""

from tohora.closed.effort import MOST_TIMES, TARGET_CV
from tohora.closed.tables import DISCOVERY
from tohora.report.blocks import Block, Finding, Section, TextTable
from tohora.report.formats import percent, whole, whole_percent
from tohora.report.results import Results
from tohora.report.text import counted

# The stage is not named, so that a long study's report does not list this as left out.
ORDER, TITLE, STAGE = 4, "Numbers from few seasons", ""

_MODELS = {
    "abundance": "This season alone",
    "m0": "M0",
    "mt": "Mt",
    "mixture": "Two classes",
    "chao": "Chao's bound",
}


def _effort(results: Results) -> list[Finding]:
    """A precise number needs nothing more, however the last season alone would stand."""
    season, target = results.variants("closed.marked")[-1], whole_percent(TARGET_CV)
    if not results.has("closed.abundance", season):
        return []
    number = results.estimate("closed.marked", season)
    cv, days = (number.se or 0) / number.estimate, sum(results.table(DISCOVERY)["season"] == season)
    now = f"The count of marked animals has a relative error (CV) of {percent(cv)}"
    if cv <= TARGET_CV:
        headline, detail = (
            "There were enough survey days",
            f"{now}, within the usual aim of {target}.",
        )
    elif results.has("closed.more_days"):
        more = results.number("closed.more_days", style=".0f")
        noun = "day" if results.value("closed.more_days") == 1 else "days"
        headline = f"About {more} more survey {noun} in a season would make the number precise"
        detail = f"{now}. With {more} more than the last season's {days}, it would be {target}."
    else:
        headline = "More survey days alone would not make the number precise"
        detail = f"{now}. Even {MOST_TIMES} times the days would not give {target}."
    return [Finding(headline, detail, 4)]


def build(results: Results) -> Section | None:
    """None unless the closed models ran."""
    if not results.ran("closed"):
        return None
    surveys = results.table(DISCOVERY)
    joined = len(results.variants("closed.marked"))
    blocks: list[Block] = [
        f"The study has {counted(len(surveys), 'survey')}. Within a season, how often the same "
        "animals were seen again shows how many were missed. The model allows for good and bad "
        "days, and for animals that are easier to find than others."
        + f" It joins the last {joined} seasons, with deaths, recruits and absences between them."
        * (joined > 1)
    ]
    if seasons := results.variants("closed.abundance"):
        rows = [
            [
                season,
                *(results.with_limits(f"closed.{it}", season, whole) for it in _MODELS),
                results.number("closed.closure_p", season, ".3f"),
            ]
            for season in seasons
        ]
        caption = (
            "The marked animals, less calves, that were there in each season, beside what the "
            "usual closed models give. M0 and Mt take all animals as equally easy to see, and so "
            "run low. Chao's lower bound is in its log-linear form. A p under 0.05 in the last "
            "column says that animals came and went, which only the first number allows for."
        )
        blocks.append(TextTable(caption, ["Season", *_MODELS.values(), "Closure p"], rows))
    return Section(blocks, _effort(results))
