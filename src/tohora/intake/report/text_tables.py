"""The tables of the report's data section. Each is None if it has nothing to show."""

import pandas as pd

from tohora.intake import tables
from tohora.intake.findings import place_of
from tohora.intake.folder import EXPORTS
from tohora.intake.terminal import describe_columns
from tohora.report.blocks import TextTable
from tohora.report.formats import MISSING
from tohora.report.text import code

_EXAMPLES_OF_A_KIND = 3
_LONG_TABLE = 15


def _place(file: str, sheet: str, row: int | None = None, column: str = "") -> str:
    return place_of(file.removeprefix(f"{EXPORTS}/"), sheet, row, column)


def effort_table(effort: pd.DataFrame, *, knows_calves: bool) -> TextTable:
    """Effort and yield in each surveyed season."""
    headers = {
        "stated_effort": "Effort",
        "days_with_records": "Days with records",
        "sightings": "Sightings",
        "individuals": "Animals",
        "new_individuals": "New animals",
        "mature_females": "Mature females",
        "with_calf": "With a calf",
    }
    surveyed = effort[effort["surveyed"]]
    shown = [name for name in headers if surveyed[name].fillna(0).any()]
    caption = "The kept records by season."
    if "stated_effort" in shown:
        caption += " Effort is as the study's effort file gives it, such as survey days."
    if "mature_females" in shown:
        caption += (
            " A female counts as mature from the season in which she is first recorded as an adult"
            + " or seen with a calf" * knows_calves
            + "."
        )
    rows = [
        [str(row["season"]), *(MISSING if pd.isna(row[n]) else f"{row[n]:,.10g}" for n in shown)]
        for row in surveyed.to_dict("records")
    ]
    header = ["Season", *(headers[name] for name in shown)]
    return TextTable(
        caption, header, rows, folded=len(rows) > _LONG_TABLE, source=tables.EFFORT.path
    )


def accounting_table(accounting: pd.DataFrame) -> TextTable | None:
    """The rows of all files by their fate, unless all were kept."""
    rows = [
        [outcome.capitalize(), str(reason), f"{count:,}"]
        for outcome in tables.OUTCOMES
        for reason, count in accounting[accounting["outcome"] == outcome]
        .groupby("reason")["rows"]
        .sum()
        .items()
    ]
    if len(rows) == 1:
        return None
    rows.append(["All rows", "", f"{accounting['rows'].sum():,}"])
    caption = "What became of each row. A row with several records is kept if any of them is."
    return TextTable(caption, ["Outcome", "Reason", "Rows"], rows)


def filters_table(filters: pd.DataFrame) -> TextTable | None:
    """What each filter removed."""
    rows = [[code(rule), setting, f"{count:,}"] for rule, setting, count in filters.to_numpy()]
    caption = "The filters, in the order applied, and the records that each removed."
    return TextTable(caption, ["Filter", "Setting", "Records removed"], rows) if rows else None


def corrections_table(corrections: pd.DataFrame) -> TextTable | None:
    """Each revision of the catalogue, with its reason."""
    rows = []
    for fix in corrections.fillna({"season": 0}).to_dict("records"):
        actions = {
            "merge": f"Merged into {fix['value']}",
            "drop": "Dropped",
            "change": f"{fix['field'].replace('_', ' ').capitalize()} set to {fix['value']}",
        }
        when = fix["date"] or str(fix["season"] or "all")
        rows.append(
            [fix["individual"], when, actions[fix["action"]], fix["reason"], f"{fix['records']:,}"]
        )
    if not rows:
        return None
    return TextTable(
        "Corrections to the catalogue.",
        ["Animal", "When", "Correction", "Reason", "Records"],
        rows,
        folded=len(rows) > _LONG_TABLE,
        source=tables.CORRECTIONS.path,
    )


def findings_table(findings: pd.DataFrame) -> TextTable | None:
    """The first few warnings of each kind."""
    rows = []
    for kind, group in findings.groupby("kind", observed=True):
        name = str(kind)
        heading = [name[0].upper() + name[1:], f"{len(group):,}"]
        for it in group.head(_EXAMPLES_OF_A_KIND).fillna({"row": 0}).to_dict("records"):
            place = _place(it["file"], it["sheet"], it["row"], it["column"])
            value = f'"{it["value"]}". ' if it["value"] else ""
            rows.append([*heading, place, value + it["problem"]])
            heading = ["", ""]
    caption = (
        "The warnings and notes, with the first of each kind. "
        f"All are in {code('results/' + tables.FINDINGS.path)}, each with its remedy."
    )
    header = ["Warning", "Count", "Where", "What"]
    return TextTable(caption, header, rows, folded=len(rows) > _LONG_TABLE) if rows else None


def reading_table(
    sheets: pd.DataFrame, columns: pd.DataFrame, accounting: pd.DataFrame
) -> TextTable:
    """How each sheet was understood."""
    own_columns = dict(list(columns.groupby(["file", "sheet"])))
    kept = accounting[accounting["outcome"] == "kept"].groupby(["file", "sheet"])["rows"].sum()
    rows = []
    for sheet in sheets.to_dict("records"):
        key = (sheet["file"], sheet["sheet"])
        read_as = [tables.SHAPES[sheet["shape"]].capitalize(), sheet["note"], sheet["dates"]]
        rows.append(
            [
                _place(*key),
                "; ".join(filter(None, read_as)),
                describe_columns(own_columns[key]) if key in own_columns else "",
                f"{sheet['rows']:,}",
                f"{kept.get(key, 0):,}",
            ]
        )
    header = ["File", "Read as", "Columns", "Rows", "Kept"]
    return TextTable(
        "How each file was read.", header, rows, folded=True, source=tables.SHEETS.path
    )
