"""`tohora diff`."""

import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    import pandas as pd

    from tohora.audit.diff import Difference

_MOST_LISTED = 8
_MAIN = r"answer\.(?!rung).*|management\.pbr |interval\.mean observed|sightings\.individuals "
_SETUP = {"season": "Seasons", "file": "Files", "config": "Config", "code": "Code and packages"}


def diff(
    before: Annotated[
        Path, typer.Argument(metavar="A", help="The earlier study or frozen season.")
    ],
    after: Annotated[Path, typer.Argument(metavar="B", help="The later one.")],
    everything: Annotated[
        bool, typer.Option("--all", help="List every estimate and every animal that changed.")
    ] = False,
) -> None:
    """Say what changed from one run to another, and why."""
    from tohora.audit.archive import opened
    from tohora.audit.diff import compare
    from tohora.audit.snapshot import Snapshot
    from tohora.audit.verify import sound_manifest

    snapshots = []
    for place in (before, after):
        with opened(place) as study:
            snapshots.append(Snapshot.of_study(study, sound_manifest(study, place)))
    difference = compare(*snapshots)
    print(f"From {before} to {after}", *_in_brief(difference), sep="\n")
    print(*_lines(difference, None if everything else _MOST_LISTED), sep="\n")


def _estimates(rows: "pd.DataFrame") -> Iterator[str]:
    from tohora.audit.report.change_words import side

    for row in rows.to_dict("records"):
        name = f"{row['key']} {row['variant']}".strip()
        yield f"{name}: {side(row, 'before')} → {side(row, 'after')}"


def _in_brief(difference: "Difference") -> Iterator[str]:
    """One screen: how the answer moved, and how much of each kind lies behind that."""
    from tohora.audit.report import change_words as words

    changed = difference.estimates.query("changed")
    main = changed[(changed["key"] + " " + changed["variant"]).str.fullmatch(_MAIN)]
    groups = [*words.additions(difference.catalogue), *words.revisions(difference.catalogue)]
    kinds = difference.setup["kind"].value_counts()
    counts = [f"{heading}: {len(entries):,}" for heading, entries in groups]
    counts += [f"{title} changed: {kinds[kind]}" for kind, title in _SETUP.items() if kind in kinds]
    yield from _part("The main estimates that changed", _estimates(main))
    yield from _part("What lies behind that", textwrap.wrap("; ".join(counts), 90))


def _part(title: str, lines: Iterable[str]) -> Iterator[str]:
    entries = list(lines)
    yield f"\n{title}" if entries else f"\n{title}: none"
    yield from (f"  {line}" for line in entries)


def _first(entries: list[str], most: int | None) -> list[str]:
    left = len(entries[most:]) if most else 0
    return entries[:most] + [f"and {left:,} more, which --all lists"] * bool(left)


def _groups(groups: Iterable[tuple[str, list[str]]], most: int | None) -> Iterator[str]:
    for heading, whole in groups:
        yield f"{heading} ({len(whole):,})"
        entries = _first(whole, most)
        if any("(" in entry for entry in entries):
            yield from (f"    {entry}" for entry in entries)
        else:
            yield from (
                f"    {line}"
                for line in textwrap.wrap(", ".join(entries), 90, break_on_hyphens=False)
            )


def _lines(difference: "Difference", most: int | None) -> Iterator[str]:
    from tohora.audit.report import change_words as words
    from tohora.report.formats import write

    yield from _part(
        "New whales and calvings", _groups(words.additions(difference.catalogue), most)
    )
    yield from _part(
        "Revisions to past seasons", _groups(words.revisions(difference.catalogue), most)
    )
    for kind, title in _SETUP.items():
        rows = difference.setup[difference.setup["kind"] == kind].to_dict("records")
        yield from _part(
            f"{title} changed",
            _first([f"{r['name']}: {words.setup_change(r)}" for r in rows], most),
        )
    changed = difference.estimates.query("changed")
    title = f"Estimates changed ({len(difference.estimates) - len(changed):,} did not)"
    yield from _part(title, _first([*_estimates(changed)], most))
    if len(growth := difference.growth):
        yield from _part(
            f"The change of {write(growth['contribution'].sum(), '+.5f')} in λ, by cause",
            (
                f"{write(row['contribution'], ' .5f'):>8}  {words.cause_name(row['cause'])}"
                + (
                    ""
                    if row["cause"] == "life_cycle"
                    else f", {row['before']:.4f} → {row['after']:.4f}"
                )
                for row in growth.to_dict("records")
            ),
        )
