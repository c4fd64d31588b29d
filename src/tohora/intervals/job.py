"""The reference population that a study's config names."""

from collections.abc import Sequence
from pathlib import Path

from tohora.errors import UnsupportedByData
from tohora.intervals.reference import reconstruct_intervals
from tohora.intervals.settings import SOUTH_AFRICA, Bootstrap
from tohora.published import south_africa

FEWEST_INTERVALS = 5


def load_reference(settings: Bootstrap) -> tuple[dict[int, float], Sequence[int]]:
    """The reference's frequencies, and its seasons where they are known."""
    if settings.reference is None:
        raise UnsupportedByData("The config names no reference population to compare with.")
    if settings.reference == SOUTH_AFRICA:
        calvings = south_africa.calvings()
        return reconstruct_intervals(south_africa.calving_pairs(), calvings), list(
            calvings["season"]
        )
    from tohora.intervals.reading import read_reference_intervals

    span = settings.reference_seasons
    seasons = range(span[0], span[1] + 1) if span else []
    return read_reference_intervals(Path(settings.reference), span), seasons
