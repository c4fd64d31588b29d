"""Check every table against its schema, and gather the tables in one Excel workbook."""

from pathlib import Path

from tohora.document.workbook import write_workbook
from tohora.tables.catalogue import declared_tables
from tohora.tables.store import read_table, schema
from tohora.tables.table import Table
from tohora.workflow.job import Job


def run(job: Job) -> None:
    tables: dict[Table, Path] = {}
    for scenario, stages in job.scenarios.items():
        for given in (summary.provenance for summary in stages.values()):
            for path in map(Path, given.outputs):
                name = path.relative_to(Path(given.path).parents[1]).as_posix()
                if (table := declared_tables().get(name)) and path.stat().st_size > len(
                    table.header
                ):
                    schema(table).validate(read_table(table, path), lazy=True, inplace=True)
                    tables |= {} if scenario else {table: path}
    write_workbook(tables, job.output("tables.xlsx"))
