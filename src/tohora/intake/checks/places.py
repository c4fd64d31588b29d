"""From the rows of a sheet that joins several files, back to each file's own."""

import json
from collections.abc import Collection, Sequence
from os.path import commonprefix
from typing import Any

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import join, recode, split
from tohora.intake.layout.source import Source
from tohora.intake.settings import FileReading
from tohora.intake.sheet_settings import matches, name_in_config


def in_own_files(table: pd.DataFrame, sources: Sequence[Source]) -> pd.DataFrame:
    """The table, with the `file` and `row` that the user would find each entry at."""
    joined = [source for source in sources if source.sheet.parts]
    if not joined or table.empty:
        return table
    codes, files = split(table["file"])
    codes, rows = codes.astype(np.int64), table["row"].fillna(0).to_numpy(np.int64, copy=True)
    for source in (it for it in joined if it.file in files):
        own = codes == files.index(source.file)
        which, rows[own] = source.sheet.locate(rows[own])
        codes[own] = len(files) + which
        files = [*files, *source.sheet.parts]
    return table.assign(file=join(codes, files), row=table["row"] * 0 + rows)


def _names(files: Collection[str], everything: Collection[str]) -> list[str]:
    """One name with a * if that stands for just these files, and otherwise the name of each."""
    names = [*map(name_in_config, files)]
    start = commonprefix(names)  # noqa: RUF071
    end = commonprefix([name[len(start) :][::-1] for name in names])[::-1]  # noqa: RUF071
    entry = FileReading(file=f"{start}*{end}")
    others = any(matches(entry, file, None) for file in everything if file not in files)
    return names if others else [entry.file]


def for_all_files(
    findings: pd.DataFrame, sources: Sequence[Source], everything: Collection[str]
) -> pd.DataFrame:
    """The findings, with the settings that they offer made to hold for all of a joined sheet."""
    joined = {name_in_config(it.file): it.sheet.parts for it in sources if it.sheet.parts}

    def widened(value: dict[str, Any]) -> dict[str, Any]:
        if isinstance(entries := value.get("files"), list):
            value["files"] = [
                entry | {"file": name}
                for entry in entries
                for own in [entry["file"]]
                for name in (_names(joined[own], everything) if own in joined else [own])
            ]
        return value

    def rewritten(text: str) -> str:
        return text and json.dumps(json.loads(text, object_hook=widened), ensure_ascii=False)

    columns = ("config", "question") if joined else ()
    return findings.assign(**{name: recode(findings[name], rewritten) for name in columns})
