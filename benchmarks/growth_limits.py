"""The recovery model of Stock D."""

from collections.abc import Iterator

from measurement import Measurement, best_time

from tohora.examples.create import EXAMPLES
from tohora.growth_limits.folder import find_catch_tables
from tohora.growth_limits.reading.catch_tables import read_catches, read_variants
from tohora.growth_limits.settings import GrowthLimits
from tohora.growth_limits.variants import after_whaling, describe_variants, solve_variants


def measure() -> Iterator[Measurement]:
    """Solve for K in every variant, with its growth rates."""
    files, variants_file = find_catch_tables(EXAMPLES["stock-d"])
    assert variants_file
    series = {name: read_catches(path) for name, path in files.items()}
    variants = read_variants(variants_file, GrowthLimits())
    periods = [*after_whaling(series), (1982, 1994)]
    seconds = best_time(
        lambda: (describe_variants(variants), solve_variants(variants, series, periods))
    )
    yield Measurement(f"The {len(variants)} variants of the recovery model", seconds, 2, "s")
