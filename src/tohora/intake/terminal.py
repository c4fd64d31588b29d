"""How the files were read and what was found, as plain text for the terminal."""

import json
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from tohora.config.edit import as_lines, combine
from tohora.errors import UserError
from tohora.intake.cells.words import counted, listed, printable
from tohora.intake.findings import Doubt, Note, place_of
from tohora.intake.layout.batches import MANY_FILES
from tohora.intake.questions import Question, merge_alike
from tohora.intake.sheet_settings import TO_CHOOSE
from tohora.intake.tables import OUTCOMES, SHAPES

if TYPE_CHECKING:
    from tohora.intake.ingested import Ingested
    from tohora.intake.validate import Validated

# Every real catalogue has these, and their treatment is not in doubt.
_ROUTINE = (Doubt.DUPLICATE, Doubt.REPEATED_FILE, Doubt.NO_ID, Doubt.YEAR_ONLY, Note.UNUSED)
WIDTH = 100
_SHOWN_OF_A_KIND = 3
# Each of these needs its own answer from the user, so more are shown.
_SHOWN_OF_AN_ERROR = 10


def item(label: str, text: str) -> str:
    """One labelled line under the name of a file."""
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=f"  {label:<10}",
        subsequent_indent=" " * 12,
        break_long_words=False,
        break_on_hyphens=False,
    )


def describe_columns(columns: pd.DataFrame) -> str:
    """Which column of one sheet became which field."""
    is_season = columns["field"].str.startswith("season ")
    used = columns[(columns["field"] != "") & ~is_season]
    named: dict[str, list[str]] = {}
    for letter, header, field in used[["letter", "header", "field"]].to_numpy():
        named.setdefault(field, []).append(f'"{header}"' if header else f"column {letter}")
    parts = [f"{field}={' + '.join(headers)}" for field, headers in named.items()]
    if seasons := sorted({field.split()[1] for field in columns["field"][is_season]}):
        parts.append(f"{counted(len(seasons), 'season')} from {seasons[0]} to {seasons[-1]}")
    return ", ".join(parts)


def _describe_rows(rows: int, accounting: pd.DataFrame) -> str:
    parts = []
    for outcome in OUTCOMES:
        fates = accounting[accounting["outcome"] == outcome]
        reasons = [f"{why}: {n:,}" for why, n in fates[["reason", "rows"]].to_numpy() if why]
        detail = f" ({', '.join(reasons)})" if reasons and outcome != "merged" else ""
        parts.append(f"{fates['rows'].sum():,} {outcome}{detail}")
    return f"{rows:,} = {' + '.join(parts)}"


def _unused_columns(columns: pd.DataFrame) -> str:
    unused = columns[columns["field"] == ""]
    letters = unused["letter"][unused["header"] == ""].tolist()
    nameless = f"column {', '.join(letters[:30])} (no header)" * bool(letters)
    named = listed(unused["header"][unused["header"] != ""].tolist(), most=30)
    return ", ".join(filter(None, [named, nameless]))


def _describe_sheets(sheets: pd.DataFrame, columns: pd.DataFrame, fates: pd.DataFrame) -> str:
    """Sheets that were read alike. `columns` are the first one's, and `fates` those of all."""
    sheet = sheets.iloc[0]
    name = place_of(sheet["file"], sheet["sheet"])
    name += f" and {len(sheets) - 1:,} more like it" * (len(sheets) > 1)
    if sheet["shape"] == "unread":
        return f"{name}\n{item('not read', sheet['note'])}"
    if sheet["shape"] == "histories":
        return f"{name}\n{item('shape', SHAPES['histories'])}"
    unnamed = "" if sheet["has_ids"] else ", without IDs: each row is one animal"
    header = "no header" if pd.isna(row := sheet["header_row"]) else f"header in row {row}"
    dates, notes = (
        "; ".join(sheets[it][sheets[it] != ""].unique()[:_SHOWN_OF_A_KIND])
        for it in ("dates", "note")
    )
    fates = fates.groupby(["outcome", "reason"], as_index=False)[["rows"]].sum()
    items = {
        "format": f"{sheet['format']}, {header}",
        "shape": SHAPES[sheet["shape"]] + unnamed,
        "columns": describe_columns(columns),
        "not used": _unused_columns(columns),
        "dates": dates,
        "taken as": notes,
        "rows": _describe_rows(sheets["rows"].sum(), fates),
    }
    return "\n".join([name, *(item(label, text) for label, text in items.items() if text)])


def _describe_reading(sheets: pd.DataFrame, columns: pd.DataFrame, accounting: pd.DataFrame) -> str:
    """For each sheet: its shape, header row, columns, date order and row counts.

    Where there are many, those with the same columns are described together.
    """
    place = ["file", "sheet"]
    own, fates = columns.groupby(place).indices, accounting.groupby(place).indices
    readings = columns[["header", "field"]].to_numpy()
    alike: dict[object, list[int]] = {}
    rows = sheets[[*place, "format", "shape", "note"]].to_numpy()
    for at, (file, sheet, format_, shape, note) in enumerate(rows):
        reading = tuple(readings[own[file, sheet]].ravel()) if (file, sheet) in own else note
        alike.setdefault((format_, shape, reading) if len(sheets) > MANY_FILES else at, []).append(
            at
        )
    blocks = []
    for group in alike.values():
        places = [(file, sheet) for file, sheet in rows[group, :2]]
        theirs = [int(at) for it in places for at in fates.get(it, ())]
        first = columns.iloc[own.get(places[0], [])]
        blocks.append(_describe_sheets(sheets.iloc[group], first, accounting.iloc[theirs]))
    return printable("\n\n".join(blocks))


def _config_lines(findings: pd.DataFrame) -> str:
    """The settings that these findings suggest, as one block of YAML."""
    settings: dict[str, Any] = {}
    for config in filter(None, findings["config"].unique()):
        combine(settings, json.loads(config))
    return as_lines(settings) if settings else ""


def _problems(findings: pd.DataFrame) -> list[str]:
    """Each finding's place, value and problem."""
    lines = []
    for it in findings.fillna({"row": 0}).to_dict("records"):
        place = place_of(it["file"], it["sheet"], it["row"], it["column"])
        value = f'"{it["value"]}". ' if it["value"] else ""
        lines.append(f"{place}{': ' if place else ''}{value}{it['problem']}")
    return lines


def questions_in(findings: pd.DataFrame) -> list[tuple[list[str], Question]]:
    """Each distinct question among the findings, with the problems that raise it."""
    asking = findings[findings["question"] != ""]
    questions = map(Question.from_json, asking["question"])
    return merge_alike(zip(_problems(asking), questions, strict=True))


def describe_question(problems: list[str], question: Question, *, with_settings: bool) -> str:
    """A question under the first few of the problems that raise it."""
    lines = [f"  {problem}" for problem in problems[:_SHOWN_OF_A_KIND]]
    if len(problems) > _SHOWN_OF_A_KIND:
        lines.append(f"  ... and {len(problems) - _SHOWN_OF_A_KIND:,} more.")
    return printable("\n".join([*lines, question.describe(with_settings=with_settings)]))


def describe_findings(findings: pd.DataFrame) -> str:
    """The first few findings of each kind, and the config lines that would settle them."""
    blocks = []
    asks = (findings["question"] != "") & (findings["severity"] == "error")
    for (severity, kind), group in findings[~asks].groupby(["severity", "kind"], observed=True):
        most = _SHOWN_OF_AN_ERROR if severity == "error" else _SHOWN_OF_A_KIND
        lines = [f"{str(severity).capitalize()}: {kind} ({len(group):,})"]
        for remedy, alike in group.head(most).groupby("remedy", observed=True, sort=False):
            lines += [*(f"  {line}" for line in _problems(alike)), f"  To fix: {remedy}"]
        if len(group) > most:
            lines.insert(-1, f"  ... and {len(group) - most:,} more.")
        blocks.append("\n".join(lines))
    for (topic, advice), group in findings[asks].groupby(["kind", "remedy"], observed=True):
        blocks += [
            f"Question: {topic}\n{describe_question(*it, with_settings=True)}\n  To fix: {advice}"
            for it in questions_in(group)
        ]
    errors = findings[findings["severity"] == "error"]
    if lines_to_paste := _config_lines(errors if len(errors) else findings):
        heading = "Lines for config/config.yaml" + ", with the suggested answers" * bool(asks.any())
        if f" {TO_CHOOSE!r}" in lines_to_paste:
            heading += f". Put your answer in place of each '{TO_CHOOSE}'"
        blocks.append(
            f"{heading}. If it has such a section already, add them to that.\n\n"
            + lines_to_paste.rstrip()
        )
    return printable("\n\n".join(blocks))


def weighty_warnings(findings: pd.DataFrame, of: str = "The data") -> str:
    """One sentence that counts the warnings which could change a result, or "" if there is none."""
    counts = findings["kind"].value_counts(sort=False)
    counts = counts[(counts > 0) & ~counts.index.isin(_ROUTINE)]
    if counts.empty:
        return ""
    kinds = ", ".join(f"{kind} ({count:,})" for kind, count in counts.items())
    return f"{of} have {counted(int(counts.sum()), 'warning')} worth a look: {kinds}."


def _fatal(findings: pd.DataFrame, warnings_fatal: bool) -> pd.DataFrame:
    return findings[findings["severity"].isin(["error", *["warning"] * warnings_fatal])]


def _describe_seasons(effort: pd.DataFrame) -> str:
    gaps = ", ".join(map(str, effort.loc[~effort["surveyed"], "season"]))
    measure = "not known"
    if effort["stated_effort"].notna().any():
        measure = "as the effort file gives it"
    elif effort["days_with_records"].notna().any():
        measure = "the days with a record"
    text = f"Seasons not surveyed: {gaps or 'none'}. Effort: {measure}."
    return textwrap.fill(text, WIDTH)


def _describe_sightings(validated: "Validated") -> str:
    sightings, seasons = validated.sightings, validated.seasons
    if sightings.empty:
        return "The files hold no sightings."
    mothers = sightings.loc[sightings["calf"] == "yes", "individual"].nunique()
    calves = f"{counted(mothers, 'female')} seen with a calf"
    if (sightings["calf"] == "").all():
        calves = "no calf information, so the calving analyses will be skipped"
    return (
        f"Ready: {counted(len(sightings), 'record')} of "
        f"{counted(sightings['individual'].nunique(), 'animal')} in "
        f"{counted(int(seasons['surveyed'].sum()), 'season')} from {seasons['season'].min()} to "
        f"{seasons['season'].max()}; {calves}."
    )


def _describe_animals(validated: "Validated") -> str:
    animals, counts = validated.animals, validated.calf_counts
    parts = [f"Species: {validated.species}."] * bool(validated.species)
    if len(animals):
        births, deaths = (counted(int(animals[it].count()), it) for it in ("birth", "death"))
        parts.append(f"Lives: {counted(len(animals), 'animal')}, with {births} and {deaths}.")
    if validated.catalogue_only:
        parts.append("There are no surveys, so the records are the births.")
    if len(counts):
        span = f"from {counts['season'].min()} to {counts['season'].max()}"
        parts.append(f"Calf counts: {counts['calves'].sum():,} calves {span}.")
    return printable(textwrap.fill(" ".join(parts), WIDTH))


def describe_study(
    ingested: "Ingested", validated: "Validated", *, warnings_fatal: bool, is_ready: bool = True
) -> str:
    """How the files were read and, unless a finding stops the run, the warnings and the totals."""
    blocks = [_describe_reading(ingested.sheets, ingested.columns, validated.accounting)]
    if len(validated.corrections):
        touched = counted(int(validated.corrections["records"].sum()), "record")
        blocks.append(f"Corrections: {counted(len(validated.corrections), 'row')}, {touched}.")
    if len(validated.seasons):
        blocks.append(_describe_seasons(validated.effort))
    if len(_fatal(validated.findings, warnings_fatal)):
        return "\n\n".join([*blocks, ""]).removesuffix("\n")
    blocks += [
        _describe_animals(validated),
        describe_findings(validated.findings),
        _describe_sightings(validated) * is_ready,
    ]
    return "\n\n".join(filter(None, blocks))


def describe_tables(study: Path, contents: Mapping[Path, str]) -> str:
    """What each of the analyses' own tables holds."""
    blocks = (
        f"{path.as_posix().removeprefix(f'{study.as_posix()}/')}\n{item('holds', held)}"
        for path, held in contents.items()
    )
    return printable("\n\n".join(blocks))


def stop_on_findings(findings: pd.DataFrame, *, warnings_fatal: bool, remedy: str) -> None:
    """Raise one error that shows every error and warning, if any of them stops a run."""
    fatal = _fatal(findings, warnings_fatal)
    if len(fatal):
        why = " (intake.warnings_fatal makes warnings count)" * warnings_fatal
        summary = f"The data have {counted(len(fatal), 'problem')} to put right{why}."
        faults = describe_findings(findings[findings["severity"] != "note"])
        raise UserError(f"{faults}\n\n{summary}", remedy)
