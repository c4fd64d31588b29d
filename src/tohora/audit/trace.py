"""How a reported number came about, down to the rows of the user's files."""

import json
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import pandas as pd

from tohora.animals.stories import PRESUMED_DEAD, ranges
from tohora.animals.tables import STORIES, TIMELINES
from tohora.answer.tables import ANSWER
from tohora.audit.manifest import job_name
from tohora.audit.outdated import all_summaries
from tohora.deaths.tables import DEATHS
from tohora.errors import UserError
from tohora.intake.tables import ACCOUNTING, CORRECTIONS
from tohora.intervals.calvings import listed_calvings
from tohora.intervals.tables import CALVINGS, CORRECTED, INTERVALS
from tohora.matrix.tables import PARAMETERS
from tohora.summaries import Summary
from tohora.tables.sightings import ANIMALS, SIGHTINGS, UNIDENTIFIED
from tohora.tables.store import read_table
from tohora.tables.table import Table
from tohora.workflow.layout import scenario_of

_ANIMALS_SHOWN = 10


class Trace:
    """The story of one key in a finished run, as lines of text."""

    def __init__(
        self, study: Path, manifest: Mapping[str, Any], key: str, variant: str | None
    ) -> None:
        self._study, self._manifest, self._key = study, manifest, key
        loaded = {job_name(path): it for path, it in all_summaries(study).items()}
        self._summaries = {name: loaded[name] for name in manifest["jobs"] if name in loaded}
        self._rows = self._find(variant)
        is_part = key.startswith("answer.") and key not in ("answer.rung", "answer.season")
        self._answers = self._rows if is_part else []
        if self._answers:
            self._rows = self._behind_answers()
        self._chain = self._ancestors(dict.fromkeys(job for job, _ in self._rows))

    def lines(self) -> Iterator[str]:
        """The numbers, the stages behind them, the parameters, the rows and the corrections."""
        yield from (f"{_describe(row)}, which is" for _, row in self._answers)
        for job, row in self._rows:
            yield f"{_describe(row)}\n    made by the stage {job}, from results/{row['source']}"
        if any(row["key"] == "answer.abundance" for _, row in self._answers):
            yield from self._animals()
        yield from self._stages()
        parameters = self._table(PARAMETERS) if self._uses("matrix") else None
        if parameters is not None:
            yield "\nThe matrix's parameters"
            yield from map(_describe_parameter, parameters.to_dict("records"))
        if self._uses("deaths"):
            yield from self._deaths()
        if self._uses("validate"):
            keys = [self._key, *([] if parameters is None else parameters["key"])]
            if self._uses("intervals") and any(
                k.startswith(("interval.", "bootstrap.")) for k in keys
            ):
                yield from self._intervals(self._variants(parameters))
            yield from self._source_rows()
            yield from self._corrections()

    def _find(self, variant: str | None) -> list[tuple[str, dict[str, Any]]]:
        own = {
            job: each
            for job, each in self._summaries.items()
            if not scenario_of(each.provenance.path)
        }
        everything = [(job, row) for job, each in own.items() for row in each.estimates]
        rows = [(job, row) for job, row in everything if row["key"] == self._key]
        if not rows:
            near = get_close_matches(self._key, {row["key"] for _, row in everything}, n=3)
            stage = self._key.partition(".")[0]
            skipped = own.get(stage) or own.get(f"{stage}s")
            why = (
                f" Its stage was skipped: {skipped.skipped}" if skipped and skipped.skipped else ""
            )
            raise UserError(
                f"This run has no estimate {self._key}.{why}",
                f"Did you mean {' or '.join(near)}?"
                if near
                else "The keys are in results/estimates.csv.",
            )
        chosen = [(job, row) for job, row in rows if variant in (None, row["variant"])]
        if not chosen:
            variants = ", ".join(repr(row["variant"]) for _, row in rows)
            raise UserError(f"{self._key} has no variant {variant!r}.", f"Choose from {variants}.")
        return chosen

    def _behind_answers(self) -> list[tuple[str, dict[str, Any]]]:
        """The estimates that these parts of the answer are. The trace goes on from those."""
        parts, rows = self._table(ANSWER).set_index(["part", "variant"]).to_dict("index"), []
        for _, row in self._answers:
            chosen = parts[row["key"].removeprefix("answer."), row["variant"]]
            self._key = chosen["source_key"]
            rows += self._find(chosen["source_variant"])
        return rows

    def _ancestors(self, jobs: Iterable[str]) -> list[Summary]:
        """These jobs and all that ran before them, the last first."""
        waiting, found = list(jobs), set()
        while waiting:
            if (job := waiting.pop()) not in found and not self._summaries[job].skipped:
                found.add(job)
                earlier = self._summaries[job].provenance.inputs
                waiting += [
                    it for it in self._summaries if self._summaries[it].provenance.path in earlier
                ]
        return [each for job, each in reversed(self._summaries.items()) if job in found]

    def _uses(self, job: str) -> bool:
        return any(job_name(it.provenance.path) == job for it in self._chain)

    def _table(self, table: Table) -> pd.DataFrame:
        return read_table(table, self._study / "results" / table.path)

    def _animals(self) -> Iterator[str]:
        """The animals that make up the number, if the model says which they are."""
        rows = self._summaries.get("animals", Summary()).estimates
        if not (parts := {row["key"].removeprefix("animals."): row["estimate"] for row in rows}):
            return
        stories, last = self._table(STORIES), self._find_row("answer.season")
        latest = self._table(TIMELINES).drop_duplicates("individual", keep="last")
        found = (
            stories.drop(columns="source")
            .merge(latest, on="individual")
            .sort_values("alive", ascending=False, kind="stable")
        )
        seen, missed = found[found["season"] >= last], found[found["season"] < last]
        yield f"\nThe animals behind it\n  {parts['seen']:7,.0f}  were seen in {last:.0f}"
        if parts["passing"] >= 0.05:
            yield f"  {-parts['passing']:7,.1f}  of those were probably only passing through"
        yield f"  {parts['inferred']:7,.1f}  were seen earlier, and are inferred to be alive"
        yield f"  {parts['unseen']:7,.1f}  are in no record: never photographed, or not yet marked"
        for title, own in {
            f"Seen in {last:.0f}": seen,
            "Inferred to be alive": missed[missed["alive"] >= PRESUMED_DEAD],
        }.items():
            yield f"\n{title}: the first of {len(own):,}, with the rows of the last season seen"
            for row in own.head(_ANIMALS_SHOWN).to_dict("records"):
                yield "  {individual}, {season}, alive {alive:.2f}: {source}".format_map(row)
        yield f"\nresults/{STORIES.path} has them all. `tohora animal ID` gives any one's rows."

    def _find_row(self, key: str) -> float:
        rows = (row for row in self._summaries["answer"].estimates if row["key"] == key)
        return float(next(rows)["estimate"])

    def _stages(self) -> Iterator[str]:
        yield f"\nThe stages behind it, the last first (tohora {self._manifest['version']})"
        for run in (it.provenance for it in self._chain if it.provenance.function == "run"):
            yield f"  {job_name(run.path)}: scripts/{run.script}.py, code {run.code[:12]}"
            for key, value in run.settings.items():
                if key not in ("", "matrix") and (given := _given(value)) is not None:
                    yield f"      {key} = {json.dumps(given, ensure_ascii=False)}"
            for path, digest in run.sources.items():
                yield f"      read {path} (SHA-256 {digest[:12]})"

    def _variants(self, parameters: pd.DataFrame | None) -> set[str]:
        """The variants of the interval that the traced numbers use."""
        used = {row["variant"] for _, row in self._rows}
        return used if parameters is None else used | set(parameters["variant"])

    def _intervals(self, variants: set[str]) -> Iterator[str]:
        intervals, seen = self._table(INTERVALS), self._table(SIGHTINGS).query("calf == 'yes'")
        listed = listed_calvings(self._table(ANIMALS)).assign(column="", corrections="")
        if self._key == "interval.cumulative_mean":
            intervals = intervals[intervals["second"] <= max(map(int, variants))]
        places: dict[tuple[str, int], list[str]] = {}
        for record in [*seen.to_dict("records"), *listed.to_dict("records")]:
            places.setdefault((record["individual"], record["season"]), []).append(_place(record))
        splits: dict[tuple[str, int], dict[str, list[str]]] = {}
        for row in self._table(CORRECTED).to_dict("records"):
            if (
                row["correction"] in variants
                and row["years"] < row["observed_second"] - row["observed_first"]
            ):
                parts = splits.setdefault((row["individual"], row["observed_first"]), {})
                parts.setdefault(row["correction"], []).append(str(row["years"]))
        total = intervals["years"].sum()
        yield f"\nThe {len(intervals):,} observed intervals, which sum to {total:,} years"
        for row in intervals.to_dict("records"):
            female, split = row["individual"], splits.get((row["individual"], row["first"]), {})
            corrected = "".join(f"; {name}: {' + '.join(parts)}" for name, parts in split.items())
            yield f"  {female}, {row['first']} to {row['second']}: {row['years']} years{corrected}"
            for season in (row["first"], row["second"]):
                yield from (f"      {season}: {place}" for place in places[female, season])
        for row in self._table(CALVINGS).query("yearling").to_dict("records"):
            yield f"  {row['individual']}, {row['season']}: not counted, as the same calf"
            yield from (f"      {place}" for place in places[row["individual"], row["season"]])

    def _deaths(self) -> Iterator[str]:
        deaths = self._table(DEATHS)
        if deaths.empty:
            return
        yield f"\nThe known deaths, which sum to {deaths['deaths'].sum():g}"
        for (kind, label), rows in deaths.groupby(["kind", "label"]):
            of_kind = f" ({kind})" * (str(kind) not in str(label))
            yield f"  {label}{of_kind}: {rows['deaths'].sum():g}"
            for row in rows.assign(column="", corrections="").to_dict("records"):
                animal = f" ({row['animal']})" * bool(row["animal"])
                adds = f"{row['deaths']:g}" if row["deaths"] or not animal else "in another row"
                yield f"      {row['season']}: {adds}{animal}: {_place(row)}"

    def _source_rows(self) -> Iterator[str]:
        yield "\nThe rows of the exports"
        places = [self._table(table)[["file", "sheet", "row"]] for table in (SIGHTINGS, ANIMALS)]
        counted = self._table(UNIDENTIFIED).query("in_group or distinctiveness == 'unmarked'")
        places.append(counted[["file", "sheet", "row"]])
        kept = pd.concat(places).groupby(["file", "sheet"])["row"].unique()
        for (file, sheet), rows in self._table(ACCOUNTING).groupby(["file", "sheet"]):
            yield f"  {file}{f', sheet {sheet}' if sheet else ''}"
            for row in rows.to_dict("records"):
                reason = f" ({row['reason']})" if row["reason"] else ""
                used = (
                    f": rows {ranges(kept.get((file, sheet), []))}"
                    if row["outcome"] == "kept"
                    else ""
                )
                yield f"      {row['rows']:,} {row['outcome']}{reason}{used}"

    def _corrections(self) -> Iterator[str]:
        corrections = self._table(CORRECTIONS)
        yield "\nCorrections applied" if len(corrections) else "\nNo corrections were applied."
        for row in corrections.to_dict("records"):
            what = [
                row[name] for name in ("action", "individual", "season", "date", "field", "value")
            ]
            words = " ".join(str(part) for part in what if not pd.isna(part) and part != "")
            place = f"row {row['row']}" if row["row"] else "the config"
            yield f"  {place}: {words} ({row['records']:,} records): {row['reason']}"


def _describe(row: Mapping[str, Any]) -> str:
    text = (
        f"{row['key']} {row['variant']}".strip()
        + f" = {row['estimate']:.6g} {row['unit']}".rstrip()
    )
    if row["lower"] is not None and row["upper"] is not None:
        text += f" ({row['lower']:.6g} to {row['upper']:.6g})"
    text += "" if row["n"] is None else f", n = {row['n']:,}"
    return ", ".join(filter(None, [text, row.get("basis")]))


def _describe_parameter(row: Mapping[Any, Any]) -> str:
    origin = f"{row['key']} {row['variant']}".strip() or row["source"] or "the config"
    borrowed = " (borrowed)" if row["borrowed"] else ""
    return f"  {row['parameter']} = {row['value']:.6g}, from {origin}{borrowed}"


def _given(value: Any) -> Any:
    """A setting less its empty parts, or None if nothing is left."""
    if isinstance(value, dict):
        value = {key: inner for key in value if (inner := _given(value[key])) is not None}
    return None if value in ({}, [], "") else value


def _place(record: Mapping[Any, Any]) -> str:
    parts = [f"{name} {record[name]}" for name in ("sheet", "row", "column") if record[name] != ""]
    if record["corrections"]:
        rows = [f"row {it}" if it != "0" else "the config" for it in record["corrections"].split()]
        parts.append(f"changed by the correction in {', '.join(rows)}")
    return ", ".join([record["file"], *parts])
