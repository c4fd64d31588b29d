"""Which files are tables of sightings, which hold capture histories, and which are neither."""

from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from tohora.errors import UserError
from tohora.intake.cells.dates import Calendar
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.folder import EXPORTS, SUFFIXES
from tohora.intake.formats.files import open_sheets
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout.batches import find_batches
from tohora.intake.layout.headers import is_notes
from tohora.intake.layout.histories import find_captures, has_ch_column, has_states, is_inp
from tohora.intake.layout.source import Source
from tohora.intake.settings import Intake
from tohora.intake.shapes.recognise import Unread, recognise
from tohora.intake.sheet_settings import for_file, settings_for

_BACKUPS = (".bak", ".old", ".orig", ".backup", ".xlk")


class Opener:
    """Opens exports. What gives no records is kept in `unread`, with the reason."""

    def __init__(self, intake: Intake, calendar: Calendar, findings: Findings) -> None:
        self.intake, self.calendar, self.findings = intake, calendar, findings
        self.unread: list[Unread] = []

    def sources(self, exports: Mapping[str, Path]) -> Iterator[list[Source]]:
        """The sheets to read, for each file or batch of files in turn."""
        opened = {}
        for file in sorted(exports):
            found = self._open(file, exports[file])
            if isinstance(found, Unread):
                self.unread.append(found)
            else:
                opened[file] = found
        for batch in find_batches(opened, self.intake):
            trial = self._try(batch.files[0], [batch.sheet])
            if trial and trial[0].layout.index == 0 and trial[0].layout.is_dated:
                opened = {file: it for file, it in opened.items() if file not in batch.files[1:]}
                opened[batch.files[0]] = [batch.sheet]
        for file, sheets in opened.items():
            sources, others = recognise(file, sheets, self.intake, self.calendar, self.findings)
            self.unread += others
            yield sources

    def _try(self, file: str, sheets: list[Sheet]) -> list[Source]:
        return recognise(file, sheets, self.intake, self.calendar, Findings())[0]

    def _holds_histories(self, file: str, sheets: list[Sheet]) -> bool:
        if has_ch_column(sheets):
            return True
        could = len(sheets) == 1 and (has_states(sheets[0]) or find_captures(sheets[0]))
        return bool(could) and not self._try(file, sheets)

    def _is_table(self, file: str, path: Path) -> bool:
        """Whether a file of an unusual type can be read. A backup would bring old rows back."""
        if path.suffix.lower() in _BACKUPS or is_notes(path.stem):
            return False
        try:
            sheets = self._sheets(file, path)
        except UserError:
            return False
        return self._holds_histories(file, sheets) or bool(self._try(file, sheets))

    def _sheets(self, file: str, path: Path) -> list[Sheet]:
        return open_sheets(path, self.intake.limits, settings_for(self.intake, file).encoding)

    def _in_wrong_folder(self, file: str) -> Unread:
        remedy = f"Move it up one folder, to data/{PurePosixPath(file).name.lower()}."
        self.findings.add(Error.FILE, "This table is no export of sightings.", remedy, file=file)
        return Unread(file, "", "", "in the wrong folder")

    def _open(self, file: str, path: Path) -> list[Sheet] | Unread:
        stem = file.lower().rpartition(".")[0]
        if settings_for(self.intake, file).skip:
            return Unread(file, "", "", "skipped in the config")
        if stem in (f"{EXPORTS}/corrections", f"{EXPORTS}/effort"):
            return self._in_wrong_folder(file)
        if path.parent.name == "data" and path.stem.lower() in ("corrections", "effort"):
            return Unread(file, "", "", "no export; it is checked with the whole study")
        histories = Unread(file, "", "", "", "histories")
        if path.suffix.lower() not in _BACKUPS and is_inp(path):
            return histories
        # An .xlsb goes on to be refused, since passing it over could lose a season.
        usual = path.suffix.lower() in (*SUFFIXES, ".xlsb", ".inp")
        if not (usual or self._is_table(file, path)):
            if not is_notes(path.stem):
                self.findings.add(
                    Doubt.UNREAD,
                    "Files of this type are not read.",
                    f"If it holds sightings, save it as one of {', '.join(SUFFIXES)}.",
                    file=file,
                    config=for_file(file, skip=True),
                )
            return Unread(file, "", "", "not a table")
        try:
            sheets = self._sheets(file, path)
        except UserError as error:
            self.findings.add(Error.FILE, error.problem, error.remedy, file=file)
            return Unread(file, "", "", "unreadable")
        if self._holds_histories(file, sheets):
            return histories
        if stem == f"{EXPORTS}/deaths" and not self._try(file, sheets):
            return self._in_wrong_folder(file)
        return sheets
