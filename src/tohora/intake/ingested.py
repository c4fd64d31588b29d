"""What reading the exports hands to their validation."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Ingested:
    """The tables of `tohora.intake.tables` that reading the exports gives."""

    records: pd.DataFrame
    lives: pd.DataFrame
    unidentified: pd.DataFrame
    calf_counts: pd.DataFrame
    unsurveyed: pd.DataFrame
    sheets: pd.DataFrame
    columns: pd.DataFrame
    set_aside: pd.DataFrame
    findings: pd.DataFrame

    @property
    def histories(self) -> list[str]:
        """The exports that hold capture histories, which capture-recapture reads for itself."""
        return self.sheets["file"][self.sheets["shape"] == "histories"].tolist()
