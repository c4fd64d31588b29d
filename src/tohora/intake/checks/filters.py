"""The config's filters on season, month, side, photo quality, place and species."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.identification.sides import SIDES, are_apart
from tohora.intake.cells.coded import among, per_value, recode
from tohora.intake.cells.words import code_key, counted, listed
from tohora.intake.checks.species_column import species_key
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.settings import Filters
from tohora.intake.values.codes import choices, code_question, code_words, count_codes


@dataclass(frozen=True)
class Rule:
    """A filter by its config key, with its setting in words and the records that fail it."""

    name: str
    setting: str
    fails: Bools
    outcome: str = "filtered"


def season_rules(seasons: Ints, filters: Filters) -> Iterator[Rule]:
    """The filters on season that are set."""
    if first := filters.first_season:
        yield Rule("filters.first_season", str(first), seasons < first)
    if last := filters.last_season:
        yield Rule("filters.last_season", str(last), seasons > last)
    if excluded := filters.exclude_seasons:
        setting = ", ".join(map(str, excluded))
        yield Rule("filters.exclude_seasons", setting, np.isin(seasons, excluded))


def _report_unknown_sides(records: pd.DataFrame, findings: Findings) -> None:
    strange = records[~among(records["side"], "", *choices("side"))]
    if len(strange):
        counts = count_codes(strange["side"])
        question, words = code_question("side", counts), code_words("side", counts)
        findings.add_records(Error.CODE, strange.iloc[:1], *words, field="side", question=question)


def ask_of_sides_that_matter(records: pd.DataFrame, findings: Findings) -> None:
    """Ask what the side codes mean, if the two commonest divide the IDs as left and right would."""
    counts = records["side"].value_counts()
    commonest = [str(code) for code in counts.index[counts > 0] if code][:2]
    if len(commonest) == 2 and not {*commonest} <= {*choices("side")}:
        meanings = {"": "", **dict(zip(commonest, SIDES, strict=True))}
        if are_apart(records.assign(side=recode(records["side"], lambda it: meanings.get(it, "")))):
            _report_unknown_sides(records, findings)


def _field_rule(
    records: pd.DataFrame, field: str, wanted: tuple[str, ...], keep_blank: bool, findings: Findings
) -> Rule:
    name = f"filters.{field}"
    key_of = species_key if field == "species" else code_key
    present = {key_of(value): value for value in sorted(records[field].unique()) if value}
    blank = among(records[field], "")
    if not present:
        findings.add(
            Error.FILTER,
            f"{name} is set, but no record gives its {field}.",
            f"Name the column under intake.columns.{field}, or remove the filter.",
        )
    elif blank.any() and keep_blank:
        findings.add(
            Doubt.UNRECORDED,
            f"{name} is set, but the {field} is blank in {counted(int(blank.sum()), 'record')}, "
            "which it keeps.",
            "To leave them out, set filters.keep_unrecorded to false.",
        )
    for value in wanted if present and field != "side" else ():
        if key_of(value) not in present:
            findings.add(
                Doubt.UNUSED_SETTING,
                f"No record has this value of {name}. They have {listed([*present.values()])}.",
                "Correct it in the config.",
                value=value,
            )
    keys = {*map(key_of, wanted), *["both"] * (field == "side")}
    passes = per_value(records[field], lambda value: key_of(value) in keys, bool)
    return Rule(name, ", ".join(wanted), ~(passes | (blank & keep_blank)))


def _month_rule(records: pd.DataFrame, filters: Filters, findings: Findings) -> Rule:
    name = "filters.months"
    months = per_value(records["date"], lambda date: int(date[5:7] or 0), np.int64)
    undated = months == 0
    passes = np.isin(months, filters.months) | (undated & filters.keep_unrecorded)
    if undated.all():
        findings.add(
            Error.FILTER,
            f"{name} is set, but no record gives a whole date, with its day.",
            "Name the column under intake.columns.date, or remove the filter.",
        )
    elif undated.any() and filters.keep_unrecorded:
        findings.add(
            Doubt.UNRECORDED,
            f"{name} is set, but the date is blank or incomplete in "
            f"{counted(int(undated.sum()), 'record')}, which it keeps.",
            "To leave them out, set filters.keep_unrecorded to false.",
        )
    return Rule(name, ", ".join(map(str, filters.months)), ~passes)


def filter_lives(lives: pd.DataFrame, filters: Filters) -> pd.DataFrame:
    """Leave out the catalogue rows and carcasses of other places and species."""
    for field, key_of in (("location", code_key), ("species", species_key)):
        if wanted := {*map(key_of, getattr(filters, field))}:
            lives = lives[among(recode(lives[field], key_of), "", *wanted)]
    return lives


def filter_rules(records: pd.DataFrame, filters: Filters, findings: Findings) -> list[Rule]:
    """The filters that are set, in the order in which they apply."""
    if records.empty:
        return []
    rules = list(season_rules(records["season"].to_numpy(), filters))
    if filters.months:
        rules.append(_month_rule(records, filters, findings))
    if filters.side:
        _report_unknown_sides(records, findings)
    sides = (filters.side,) if filters.side else ()
    for field, wanted in (
        ("side", sides),
        ("quality", filters.quality),
        ("location", filters.location),
        ("species", filters.species),
    ):
        if wanted:
            rules.append(_field_rule(records, field, wanted, filters.keep_unrecorded, findings))
    if rules and np.any([rule.fails for rule in rules], axis=0).all():
        findings.add(
            Error.FILTER,
            "The filters leave no record: "
            + "; ".join(f"{rule.name} removes {rule.fails.sum():,}" for rule in rules)
            + ".",
            "Loosen them in the config.",
        )
    return rules
