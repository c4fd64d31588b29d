"""The fits that one study supports."""

from dataclasses import dataclass, replace

from tohora.calving_cycle.fits import CycleFit, fit_cycle
from tohora.calving_cycle.records import CalvingRecords
from tohora.calving_cycle.selection import Selection, select_maximum
from tohora.calving_cycle.threshold import require_enough, require_known_ages
from tohora.errors import UnsupportedByData


@dataclass(frozen=True, eq=False)
class Analysis:
    """The `trend` fits and, at the chosen maximum, the `joint` fit or the reason for none."""

    selection: Selection
    joint: CycleFit | None
    why_no_joint: str = ""

    @property
    def fullest(self) -> CycleFit:
        """`joint` if there is one, and otherwise `trend`."""
        return self.joint or self.selection.trend


def analyse(
    records: CalvingRecords,
    min_interval: int = 2,
    max_interval: int | None = None,
    youngest_age: int | None = None,
    oldest_age: int | None = None,
) -> Analysis:
    """Check that the data are enough, choose the maximum interval, and fit `trend` and `joint`."""
    require_enough(records, min_interval)
    selection = select_maximum(records, min_interval, max_interval)
    _require_estimable(selection.trend, "mean_interval", "survival", "growth_rate")
    if records.known_ages:
        records = replace(records, known_ages=records.known_ages.between(youngest_age, oldest_age))
    try:
        require_known_ages(records)
        joint = fit_cycle(records, "joint", selection.chosen, min_interval)
        _require_estimable(joint, "age_at_first_calving", "first_year_survival")
    except UnsupportedByData as reason:
        return Analysis(selection, None, str(reason))
    return Analysis(selection, joint)


def _require_estimable(fit: CycleFit, *names: str) -> None:
    if unset := [name.replace("_", " ") for name in names if not fit.estimable(name)]:
        raise UnsupportedByData(
            f"In the {fit.model.kind} model of the calving cycle, these data do not set the "
            f"{' or the '.join(unset)}: other values fit equally well."
        )
