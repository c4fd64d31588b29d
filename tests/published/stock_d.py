"""The variants of Brandão & Butterworth (2011), and what their Tables 2 and 3 print."""

from pathlib import Path

import pandas as pd

from tohora.examples.create import EXAMPLES
from tohora.growth_limits.reading.catch_tables import read_catches, read_variants
from tohora.growth_limits.settings import GrowthLimits

FOLDER = EXAMPLES["stock-d"] / "data/growth_limits"
VARIANTS = read_variants(FOLDER / "variants.csv", GrowthLimits())
SYNTHETIC_CATCHES = read_catches(FOLDER / "synthetic-catches.csv")
PRINTED = pd.read_csv(Path(__file__).with_name("stock-d-printed.csv"), index_col="variant")
PERIODS = [(1968, 1972), (1968, 1977), (1982, 1994)]
# From an independent implementation, on the synthetic catches: K, and the rate in each period.
COMPUTED = {
    "1": (21297, [0.074, 0.075, 0.065]),
    "3a": (15363, [0.099, 0.101, 0.097]),
    "4ai": (19007, [0.090, 0.093, 0.081]),
    "7bi": (14505, [0.098, 0.100, 0.085]),
}
