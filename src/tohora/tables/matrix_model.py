"""The matrix model, from the tables that its stage wrote."""

from collections.abc import Callable

import pandas as pd

from tohora.matrix.distributions import Distribution
from tohora.matrix.model import MatrixModel
from tohora.tables.matrix import JOINT, MODEL, PARAMETERS
from tohora.tables.table import Table


def read_model(read: Callable[[Table], pd.DataFrame]) -> MatrixModel:
    """The model. `read` is `job.read` in a script, and `results.table` in the report."""
    choices = read(MODEL).iloc[0]
    parameters = {
        row["parameter"]: Distribution(
            row["value"],
            row["shape"],
            *(None if pd.isna(row[n]) else row[n] for n in ("se", "logit_sd", "lower", "upper")),
        )
        for row in read(PARAMETERS).to_dict("records")
    }
    joint = {str(name): rows["value"].to_numpy() for name, rows in read(JOINT).groupby("parameter")}
    return MatrixModel(
        parameters, choices["cycle"], choices["method"], float(choices["start_lambda"]), joint
    )
