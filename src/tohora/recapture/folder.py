"""Which file is which in data/recapture/.

This imports nothing heavy, so that a study without such files is soon skipped.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tohora.errors import UserError
from tohora.intake.folder import tables_under

if TYPE_CHECKING:
    from tohora.recapture.settings import Recapture

RECAPTURE = "data/recapture"


def find_recapture_files(
    study: Path, settings: "Recapture", histories: Iterable[str] = ()
) -> list[Path]:
    """The ready-made histories and m-arrays, which must include any that the config names.

    `histories` are those that lie among the exports.
    """
    paths = tables_under(study / RECAPTURE) + [study / name for name in histories]
    names = [path.name for path in paths]
    for name in [*settings.files, *filter(None, [settings.headline])]:
        if name not in names:
            raise UserError(
                f"The config's recapture section names {name}, which is not in {RECAPTURE}.",
                f"The files there are: {', '.join(names) or 'none'}.",
            )
    return paths
