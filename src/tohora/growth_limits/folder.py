"""Which file is which in data/growth_limits/.

This imports nothing heavy, so that a study without such files is soon skipped.
"""

from pathlib import Path

from tohora.intake.folder import one_each, tables_under

GROWTH_LIMITS = "data/growth_limits"


def find_catch_tables(study: Path) -> tuple[dict[str, Path], Path | None]:
    """Each catch series by its file's name, and the file whose name ends in variants."""
    files = one_each(
        ("variants" if path.stem.lower().endswith("variants") else path.stem, path)
        for path in tables_under(study / GROWTH_LIMITS)
    )
    variants = files.pop("variants", None)
    return files, variants
