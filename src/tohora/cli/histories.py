"""The one file that `tohora fit` and `tohora gof` work on, and the options that describe it."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tohora.errors import UnsupportedByData, UserError

if TYPE_CHECKING:
    from tohora.recapture.encounters import Encounters

File = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="A MARK .inp, a table of histories, an m-array, a season matrix or sightings.",
    ),
]
Intervals = Annotated[
    str,
    typer.Option(
        metavar="1,1,2",
        help="The years between occasions; 0 between a robust design's secondary surveys.",
    ),
]
Groups = Annotated[
    str,
    typer.Option(
        metavar="male,female",
        help="Names for the count columns of an .inp. Any others are covariates.",
    ),
]
Covariates = Annotated[
    str,
    typer.Option(
        metavar="mass,mass2", help="Names for all the individual covariates, in the file's order."
    ),
]
LiveDead = Annotated[
    bool | None, typer.Option(help="Whether each occasion has a live and a dead column.")
]
State = Annotated[
    str,
    typer.Option(
        metavar="COLUMN", help="The column of sightings that gives states; by default the place."
    ),
]
By = Annotated[str, typer.Option(metavar="sex", help="Keep these groups apart. Others are pooled.")]
AllAnimals = Annotated[
    bool, typer.Option("--all-animals", help="Go on even if the animals look selected.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def load_encounters(
    file: Path,
    intervals: str,
    groups: str,
    all_animals: bool,
    live_dead: bool | None = None,
    covariates: str = "",
    family: str = "",
    state: str = "",
) -> Encounters:
    """Read the file, saying on standard error whatever was assumed.

    `family` is that of the model to be fitted.
    """
    from tohora.recapture.checks.sample import require_unselected_histories
    from tohora.recapture.reading.read import NotHistories, read_histories

    try:
        gaps = [float(gap) for gap in _listed(intervals)]
    except ValueError:
        raise UserError(
            f"--intervals {intervals} is not a list of numbers.", "Write it like 1,1,2 or 1,0.5,1."
        ) from None
    try:
        read = read_histories(
            file, gaps, None, _names(groups), live_dead, _names(covariates), [family]
        )
    except NotHistories as refusal:
        if covariates or live_dead:
            raise UserError(
                f"{file.as_posix()}: Only histories can have covariates or dead recoveries.",
                "Give a MARK .inp, or a table with a ch column.",
            ) from None
        state = state or ("location" if family == "multistate" else "")
        data, notes = _from_sightings(file, bool(gaps), state, refusal, family)
    else:
        if state:
            raise UserError(f"{file.as_posix()}: It gives its own states.", "Remove --state.")
        data, notes = read.data, read.notes
        if family == "closed" and data.occasions.primary is None and not gaps:
            data = data.as_one_season()
    for note in notes:
        print(note, file=sys.stderr)
    try:
        if not all_animals and family != "closed":
            require_unselected_histories(data)
    except UnsupportedByData as reason:
        raise UserError(str(reason), "If no animal was left out, add --all-animals.") from None
    return data


def chosen_traits(data: Encounters, by: str) -> list[str]:
    """The traits that --by names; `group` is all of them."""
    traits = _listed(by.lower())
    if unknown := [trait for trait in traits if trait not in (*data.traits, "group")]:
        raise UserError(
            f"The file has no groups by {unknown[0]}.",
            f"Its groups are by: {', '.join(data.traits) or 'nothing'}.",
        )
    return [trait for trait in data.traits if trait in traits or "group" in traits]


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")] if "," in text else text.split()


def _listed(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _from_sightings(
    file: Path, has_intervals: bool, state: str, refusal: UserError, family: str
) -> tuple[Encounters, list[str]]:
    from tohora.cli.study_settings import settings_of, study_of
    from tohora.identification.assessment import assess
    from tohora.intake.study import read_files
    from tohora.intake.terminal import stop_on_findings, weighty_warnings
    from tohora.recapture.checks.sample import CATALOGUE_ONLY
    from tohora.recapture.from_sightings import EVERY_DAY, build_encounters, evenly_surveyed
    from tohora.recapture.model import CONDITIONAL
    from tohora.recapture.reading.state_column import with_state_column
    from tohora.recapture.states.by_season import season_states

    study = study_of(file)
    validated = read_files([file], settings_of(study))[1]
    stop_on_findings(
        validated.findings,
        warnings_fatal=False,
        remedy="Histories need a column named ch. For sightings, see `tohora check`.",
    )
    if validated.sightings.empty:
        raise refusal
    if validated.catalogue_only:
        raise UserError(f"{file.as_posix()}: {CATALOGUE_ONLY}", "Give a table of sightings.")
    if has_intervals:
        raise UserError(f"{file.as_posix()}: It gives its own seasons.", "Remove --intervals.")
    if study:
        print(f"Read with the config of {study}, but not its corrections.", file=sys.stderr)
    if warnings := weighty_warnings(validated.findings):
        print(f"{warnings} `tohora check` on this file lists them.", file=sys.stderr)
    ids = assess(validated.sightings, validated.unidentified)
    if family in ("", *CONDITIONAL):
        # What follows a first sighting does not depend on which animals have had one.
        ids = replace(ids, last_matched=None)
    rows, seasons = map(ids.matched, (ids.by_side(validated.sightings)[0], validated.seasons))
    sightings, seasons, uneven = evenly_surveyed(rows, seasons, validated.unsurveyed)
    notes = ids.notes + uneven
    if family == "closed":
        return build_encounters(sightings, seasons, EVERY_DAY), notes
    if not state:
        return build_encounters(sightings, seasons), notes
    if (states := season_states(*with_state_column(sightings, state))) is None:
        raise UserError(
            f"{file.as_posix()}: Its {state} column does not give two or more states.",
            "Name the column that does, with --state.",
        )
    return build_encounters(sightings, seasons, states=states), notes + states.notes
