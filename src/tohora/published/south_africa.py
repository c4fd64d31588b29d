"""Southern right whales off South Africa, 1979-1998.

From Best, Brandão & Butterworth (2001), J. Cetacean Res. Manage., special issue 2.
"""

from importlib.resources import files

import pandas as pd


def _read(name: str) -> pd.DataFrame:
    with files("tohora.published").joinpath(name).open("rb") as file:
        return pd.read_csv(file)


def calving_pairs() -> pd.DataFrame:
    """Table 1: `females` recorded calving in both the `first` and the `second` season."""
    return _read("sa-calving-pairs.csv")


def calvings() -> pd.DataFrame:
    """Table 4a: `calvings` and `marked_female_calves` in each `season`."""
    return _read("sa-calvings.csv")
