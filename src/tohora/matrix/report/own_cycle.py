"""The matrix section's account of a life cycle that the config spells out."""

from tohora.matrix.report.names import label
from tohora.matrix.tables import ENTRIES, FORMULAS, OWN_CYCLE
from tohora.report.blocks import Block, Finding, Heading, TextTable
from tohora.report.formats import signed, write
from tohora.report.results import Results
from tohora.report.text import code
from tohora.report.trend import trend
from tohora.summaries import MatrixSummary


def finding(results: Results) -> Finding:
    """The direction of growth that the life cycle implies."""
    key = "matrix.lambda", OWN_CYCLE
    return Finding(
        f"The population is {trend(results.estimate(*key))}.",
        f"The life cycle gives a change of {results.with_limits(*key, signed, 'a year')}, or λ = "
        f"{results.number(*key, '.4f')}. This is calculated, not counted.",
        rank=10,
    )


def blocks(results: Results) -> list[Block]:
    """The formulas, and the matrix that they make."""
    formulas = [
        (
            f"{label(row['from'])} to {row['to'].replace('_', ' ')}",
            "Births" if row["births"] else "Survival",
            code(row["formula"]),
        )
        for row in results.table(FORMULAS).to_dict("records")
    ]
    names = results.summary(MatrixSummary).own_cycle
    stages = names.stages if names else []
    matrix = results.table(ENTRIES)["entry"].to_numpy().reshape(len(stages), -1)
    return [
        Heading("The life cycle"),
        TextTable("The entries, as the config gives them.", ["Entry", "Kind", "Formula"], formulas),
        TextTable(
            "The matrix at the best values: the females in each row's stage next year, for each "
            "female in a column's stage now.",
            ["Stage", *map(label, stages)],
            [
                [label(stage), *(write(entry, ".4f") if entry else "0" for entry in row)]
                for stage, row in zip(stages, matrix, strict=True)
            ],
        ),
    ]
