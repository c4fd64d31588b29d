"""Grades of distinctiveness that all have IDs, though a faint mark may not last."""

import numpy as np
import pandas as pd

from tohora.identification.marking import unmarked_grades
from tohora.intake.cells.coded import among
from tohora.intake.findings import Findings, weigh
from tohora.intake.questions import ANSWER, Option, Question
from tohora.intake.values.codes import choices, count_codes

# In standard errors: how much less often a grade's IDs are seen again than the best grade's.
_CLEAR = 2.5


def _proposed(animals: pd.DataFrame) -> dict[str, str]:
    """A grade is proposed as unmarked if its IDs are seen in clearly fewer seasons."""
    grades = animals.groupby("grade", observed=True)["seasons"].agg(["mean", "size"])
    best = grades.loc[
        [(grades["mean"] - animals["seasons"].std() / np.sqrt(grades["size"])).idxmax()]
    ]
    error = animals["seasons"].std() * np.sqrt(1 / grades["size"] + 1 / best["size"].item())
    faint = best["mean"].item() - grades["mean"] > _CLEAR * error
    return {str(grade): "unmarked" if it else "marked" for grade, it in faint.items()}


def ask_of_grades(sightings: pd.DataFrame, unidentified: pd.DataFrame, findings: Findings) -> None:
    """Ask which grades are lasting marks, unless the records say who is unmarked."""
    graded = ~among(sightings["distinctiveness"], "", *choices("distinctiveness"))
    if (
        not graded.any()
        or unidentified["in_group"].any()
        or unmarked_grades(sightings, unidentified)
    ):
        return
    rows = sightings[graded]
    by_animal = rows.groupby("individual", observed=True)
    animals = pd.DataFrame(
        {"grade": by_animal["distinctiveness"].first(), "seasons": by_animal["season"].nunique()}
    )
    sizes, counts = animals["grade"].value_counts(), count_codes(rows["distinctiveness"])
    if (sizes > 0).sum() < 2:
        return
    meanings = dict.fromkeys(counts, "marked") | _proposed(animals)
    question = Question(
        "Which grades are lasting marks, by which an animal is always known again?",
        [Option("As grouped here:", {})],
        suggested=0,
        coded="distinctiveness",
        meanings={grade: meanings[grade] for grade in sorted(counts)},
        counts=counts,
    )
    findings.add_records(
        weigh(len(animals) - sizes.max(), len(animals)),
        rows.iloc[:1],
        "Animals of every grade have IDs. One whose faint marks change gets a new ID, and would "
        "count as a death and a birth.",
        f"{ANSWER} Under intake.codes.distinctiveness, each grade is marked or unmarked.",
        field="distinctiveness",
        question=question,
    )
